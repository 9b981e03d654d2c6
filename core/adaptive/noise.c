/* In a band, Gaussian noise has an amplitude of Rayleigh's distribution, and so an energy whose
 * median is ln 2 times its mean. Detail is sparse in the finest band, and hardly moves the median.
 * Felsberg and Sommer 2001, section 4.
 *
 * A camera's color noise is blotchy, which the finest band does not show. Color has little detail
 * at any scale, so it is measured in every octave. */
#include "noise.h"

#include "base/arguments.h"
#include "squares.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>

#define SIDE 128
#define MARGIN 16

/* Only cells that are mostly visible and not flat are measured, since borders, clipped highlights
 * and painted backdrops have no noise. With hardly any of those, the picture is a clean drawing. */
#define CELL 8
#define MOST_OF_A_CELL (CELL * CELL * 3 / 4)
#define LEAST_VARYING_SHARE 0.05

/* Each round takes up to this many squares, spread over the picture, until there are enough cells.
 */
#define SQUARES_PER_ROUND 64
#define ENOUGH_CELLS 2048

/* The least noise that is assumed: below a step of 16 bits, and above a float's rounding. */
#define LEAST_SIGMA 1e-5F

/* A camera makes blotches by smoothing the color, which leaves the finest band with less noise in
 * color than in brightness. A coarser band's color noise is capped at this many times that
 * difference, or at the finest band's if that is more. Anything above is taken for detail. */
#define BLOTCHINESS 4

/* The histograms of energies have logarithmic bins. */
#define BINS_PER_OCTAVE 16
#define LOWEST_OCTAVE (-40)
#define BINS (64 * BINS_PER_OCTAVE)

typedef struct {
  TgSquares squares;
  /* A job's area is a block of spacing × spacing squares, of which each round measures one. */
  int spacing, round;
  size_t histogram; /* in the workspace */
  struct Counts {
    atomic_int visible, varying;
    atomic_int energies[TG_NOISE_OCTAVES][TG_MAX_COLORS][BINS];
  } *counts;
} Survey;

typedef struct {
  int count;
  struct {
    int x, y;
  } places[SIDE / CELL * SIDE / CELL];
} Cells;

static void find_varying_cells(const Survey *survey, const TgSquare *square, const TgRect *area,
                               Cells *cells)
{
  ptrdiff_t right = survey->squares.adaptive->picture.layout.channels, down = SIDE * right;
  cells->count = 0;
  for (int y = square->y; y < square->y + area->height; y += CELL) {
    for (int x = square->x; x < square->x + area->width; x += CELL) {
      int visible = 0, varying = 0;
      for (int i = 0; i < CELL * CELL; i++) {
        const float *pixel = square->samples + (y + i / CELL) * down + (x + i % CELL) * right;
        bool differs = false;
        for (int c = 0; c < survey->squares.adaptive->colors; c++)
          differs |= pixel[c] != pixel[c + right] || pixel[c] != pixel[c + down];
        visible += !isnan(*pixel);
        varying += !isnan(*pixel) && differs;
      }
      survey->counts->visible += visible >= MOST_OF_A_CELL;
      cells->places[cells->count].x = x;
      cells->places[cells->count].y = y;
      cells->count += varying >= MOST_OF_A_CELL;
    }
  }
  survey->counts->varying += cells->count;
}

static void count_energies(const TgSubband *band, const TgComplex *samples, const Cells *cells,
                           int *histogram)
{
  int step = SIDE / band->side, across = CELL / step;
  for (int cell = 0; cell < cells->count; cell++) {
    for (int i = 0; i < across * across; i++) {
      int x = cells->places[cell].x / step + i % across;
      int y = cells->places[cell].y / step + i / across;
      TgComplex z = samples[y * tg_fft_square_stride(band->side) + x];
      float bin = (log2f(z.re * z.re + z.im * z.im) - LOWEST_OCTAVE) * BINS_PER_OCTAVE;
      histogram[bin > 0 ? (int)fminf(bin, BINS - 1) : 0]++;
    }
  }
}

static void measure_band(const Survey *survey, const TgSquare *square, const Cells *cells,
                         int octave, int color, int *histogram)
{
  memset(histogram, 0, (size_t)BINS * sizeof *histogram);
  for (int orientation = 0; orientation < TG_ORIENTATIONS; orientation++) {
    TgSubband band = tg_subband(&survey->squares.bank, octave, orientation, square->gains);
    tg_subband_analyze(&band, square->spectra[color], band.noise, square->bands[0], square->spare);
    count_energies(&band, square->bands[0], cells, histogram);
  }
  for (int bin = 0; bin < BINS; bin++)
    if (histogram[bin] > 0)
      survey->counts->energies[octave][color][bin] += histogram[bin];
}

static bool survey_square(const void *context, const TgRect *block, char *workspace)
{
  const Survey *survey = context;
  /* The first round takes the square in the middle. */
  int inner = SIDE - 2 * MARGIN, spacing = survey->spacing;
  int x = (survey->round + spacing / 2) % spacing * inner;
  int y = (survey->round / spacing + spacing / 2) % spacing * inner;
  TgRect area = {block->x + x, block->y + y, tg_min(inner, block->width - x),
                 tg_min(inner, block->height - y)};
  if (area.width <= 0 || area.height <= 0)
    return true;

  TgSquare square;
  Cells cells;
  if (!tg_square_read(&survey->squares, &area, workspace, &square))
    return false;
  find_varying_cells(survey, &square, &area, &cells);
  if (cells.count == 0)
    return true;
  tg_square_transform(&survey->squares, &square);
  for (int c = 0; c < survey->squares.adaptive->colors; c++)
    for (int octave = 0; octave < (c == 0 ? 1 : TG_NOISE_OCTAVES); octave++)
      measure_band(survey, &square, &cells, octave, c, (int *)(workspace + survey->histogram));
  return true;
}

static float sigma_of(const atomic_int *histogram)
{
  double below = 0;
  for (int bin = 0; bin < BINS; bin++)
    below += histogram[bin] / 2.0;
  int bin = 0;
  for (; below > histogram[bin]; bin++)
    below -= histogram[bin];
  double median = exp2((bin + below / histogram[bin]) / BINS_PER_OCTAVE + LOWEST_OCTAVE);
  return fmaxf((float)sqrt(median / log(2)), LEAST_SIGMA);
}

static void noise_from_counts(const struct Counts *counts, int colors, TgNoise *noise)
{
  float *finest = noise->sigma[0];
  for (int c = 0; c < colors; c++)
    finest[c] = sigma_of(counts->energies[0][c]);
  for (int octave = 1; octave < TG_NOISE_OCTAVES; octave++) {
    noise->sigma[octave][0] = finest[0];
    for (int c = 1; c < colors; c++) {
      float most = fmaxf(finest[c], BLOTCHINESS * (finest[0] - finest[c]));
      noise->sigma[octave][c] = fminf(sigma_of(counts->energies[octave][c]), most);
    }
  }
}

static Survey plan_survey(const TgAdaptive *adaptive)
{
  Survey survey = {tg_squares(adaptive, SIDE, MARGIN), .spacing = 1};
  survey.histogram = tg_squares_reserve(&survey.squares, (size_t)BINS, sizeof(int));
  TgTiling *tiling = &survey.squares.tiling;
  for (; (int64_t)tg_ceil_div(tiling->width, tiling->tile_width) *
             tg_ceil_div(tiling->height, tiling->tile_height) >
         SQUARES_PER_ROUND;
       survey.spacing++)
    tiling->tile_width = tiling->tile_height += SIDE - 2 * MARGIN;
  tiling->func = survey_square;
  return survey;
}

static bool estimate(const TgAdaptive *adaptive, double share, TgNoise *noise, TgError *error)
{
  Survey survey = plan_survey(adaptive);
  survey.squares.tiling.context = &survey;
  TgAdaptiveLevels octaves = {.bands = TG_NOISE_OCTAVES};
  for (int i = 0; i < TG_NOISE_OCTAVES; i++)
    octaves.scales[i + 1] = TG_FINEST_SCALE * (1 << i);

  bool done = tg_squares_prepare(&survey.squares, &octaves, error);
  struct Counts *counts =
      done ? tg_arena_alloc(&survey.squares.bank.arena, 1, sizeof *counts) : NULL;
  survey.counts = counts;
  if (done && !counts)
    done = tg_fail_memory(error, tg_noise_memory(adaptive));

  int rounds = survey.spacing * survey.spacing;
  for (; done && survey.round < rounds && counts->varying < ENOUGH_CELLS; survey.round++)
    done = tg_tiling_run(&survey.squares.tiling, &adaptive->options, 0,
                         share * ((double)survey.round / rounds),
                         share * ((survey.round + 1.0) / rounds), error);
  if (done && counts->varying > LEAST_VARYING_SHARE * counts->visible)
    noise_from_counts(counts, adaptive->colors, noise);
  tg_arena_clear(&survey.squares.bank.arena);
  return done;
}

/* A profile lists the octaves from the finest, and in each the opponent colors. */
#define FIGURES (TG_NOISE_OCTAVES * TG_MAX_COLORS)

void tg_noise_to_profile(const TgNoise *noise, TgNoiseProfile *profile)
{
  *profile = (TgNoiseProfile){.count = FIGURES};
  memcpy(profile->figures, noise->sigma, sizeof noise->sigma);
}

bool tg_noise_profile_check(const TgNoiseProfile *profile, TgError *error)
{
  if (!profile || profile->count != FIGURES)
    return tg_fail(error, TG_ERROR_ARGUMENT, "a noise profile must have %d figures", FIGURES);
  for (int i = 0; i < FIGURES; i++)
    if (!tg_check_range("a figure of the noise profile", profile->figures[i], 0, FLT_MAX, error))
      return false;
  return true;
}

static bool is_given(const TgAdaptiveParams *params)
{
  return params->noise > 0 || params->profile;
}

bool tg_find_noise(const TgAdaptive *adaptive, double share, TgNoise *noise, TgError *error)
{
  const TgAdaptiveParams *params = &adaptive->params;
  const TgNoiseProfile *profile = params->noise > 0 ? NULL : params->profile;
  for (int i = 0; i < FIGURES; i++)
    noise->sigma[i / TG_MAX_COLORS][i % TG_MAX_COLORS] =
        fmaxf(profile ? profile->figures[i] : (float)params->noise, LEAST_SIGMA);
  if (!is_given(params) && !estimate(adaptive, share, noise, error))
    return false;
  /* The estimate stops as soon as it has enough cells, and given noise takes no work. */
  const TgRunOptions *options = &adaptive->options;
  return !options->progress || options->progress(options->user, share) ||
         tg_fail(error, TG_ERROR_CANCELLED, "cancelled");
}

size_t tg_noise_memory(const TgAdaptive *adaptive)
{
  Survey survey = plan_survey(adaptive);
  return is_given(&adaptive->params) ? 0
                                     : tg_squares_memory(&survey.squares) + sizeof *survey.counts;
}

const float *tg_noise_at(const TgNoise *noise, double fine)
{
  double octave = fine > 0 ? 1 + round(log2(fine / TG_FINEST_SCALE)) : 0;
  return noise->sigma[(int)fmin(fmax(octave, 0), TG_NOISE_OCTAVES - 1)];
}

double tg_noise_variance(const TgNoise *noise, double fine, int colors)
{
  const float *sigmas = tg_noise_at(noise, fine);
  double sum = 0;
  for (int c = 0; c < colors; c++)
    sum += (double)sigmas[c] * sigmas[c];
  return sum / colors;
}
