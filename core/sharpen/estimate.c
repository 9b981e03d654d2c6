/* The power of sharp edges and lines falls with the frequency ρ as about ρ^−2.6. A Gaussian blur
 * multiplies it by exp(−σ²ρ²), and noise adds a floor. That curve is fitted to the mean spectrum of
 * the windows with the most detail. The Gaussian soon outweighs any error in the exponent. */
#include "estimate.h"

#include "adaptive/windows.h"
#include "base/samples.h"
#include "engines/kernel.h"

#include <math.h>

#define SIDE 64
#define MARGIN 16
#define RADII 44 /* whole frequencies, out to near the corner */

#define EXPONENT 2.6

/* Below ρ = this / σ, a spectrum says more of the scene than of the blur. Below the frequency
 * FIRST_RADIUS it is mostly the taper's own. */
#define LOWEST_RHO 0.3
#define FIRST_RADIUS 2

/* The spectra of this share of the windows are averaged, but of no fewer and no more than these. */
#define SHARPEST_SHARE 0.2
#define FEWEST 3
#define MOST 256

/* A clipped highlight has a steeper edge than the blur gives, and a border or a caption one that
 * was never blurred. Their windows come last. */
#define SUSPECT_WORTH 1e-4

/* Text or a frame that was added later shows as a run of equal pixels that ends in a step, at many
 * places of a window. A blurred edge differs: its first step from a flat area is below its second.
 */
#define PAINTED_RUN 4
#define PAINTED_STEP 0.04F
#define PAINTED_PLACES 16

/* The σ that are tried, each a step times the one before. Beyond the largest, a window is too small
 * to tell a blurred edge from a smooth slope. */
#define SMALLEST_SIGMA 0.3
#define LARGEST_SIGMA 5.5
#define SIGMA_STEP 1.02
#define SIGMA_STEPS 180
#define FIRST_GUESS 1.5
#define FITTING_ROUNDS 16

/* There is something to measure if at ρ = 1.5 / σ the detail is this many times the noise, and
 * if the power at the lowest frequency is more than chance gives a few windows of noise. */
#define LEAST_DETAIL 3
#define LEAST_PEAK 12

/* The noise counts as at least this, so that the steps of a rounded gradient are no edges. */
#define LEAST_NOISE (1.0 / 255)

/* The sum of the taper's squared values, by which it multiplies the power of white noise. */
#define TAPER_POWER (SIDE * SIDE * 9.0 / 64)

typedef struct {
  float power[RADII]; /* all 0 for a window with gaps */
  float worth;
  double score;
} Spectrum;

typedef struct {
  TgWindows windows;
  Spectrum *spectra; /* one for each tile */
  int across, count;
  float taper[SIDE];
  uint8_t radii[SIDE][SIDE]; /* RADII for the rest */
  int counts[RADII + 1];
} Spectra;

static double rho_at(int radius)
{
  return 2 * TG_PI * radius / SIDE;
}

static bool has_clipping(const TgWindow *window, int channels, int colors)
{
  for (int y = 0; y < SIDE; y++) {
    const float *row = tg_rows_from(window->samples, y).pixels;
    for (int c = 0; c < colors; c++)
      for (int x = 0; x < SIDE; x++)
        if (fabsf(row[x * channels + c] - 1) < 1e-4F)
          return true;
  }
  return false;
}

static int count_painted_steps(const float *line, ptrdiff_t step, float least)
{
  int places = 0;
  for (int i = 1, run = 1; i < SIDE - 1; i++) {
    float change = fabsf(line[i * step] - line[(i - 1) * step]);
    places +=
        run >= PAINTED_RUN && change > fmaxf(least, fabsf(line[(i + 1) * step] - line[i * step]));
    run = change == 0 ? run + 1 : 1;
  }
  return places;
}

static bool has_paint(TgComplexGrid grid, int colors)
{
  float least = PAINTED_STEP * sqrtf((float)colors);
  ptrdiff_t down = tg_grid_stride(SIDE);
  int places = 0;
  for (int i = 0; i < SIDE; i++) {
    const float *row = tg_grid_row(grid, i), *column = grid.samples + i;
    places += count_painted_steps(row, 1, least) + count_painted_steps(row + SIDE - 1, -1, least) +
              count_painted_steps(column, down, least) +
              count_painted_steps(column + (SIDE - 1) * down, -down, least);
  }
  return places >= PAINTED_PLACES;
}

/* Takes away the mean, and fades the rest to 0 at the edges. */
static void apply_taper(const float *taper, TgComplexGrid grid)
{
  float mean = 0;
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++)
      mean += taper[y] * taper[x] * tg_grid_row(grid, y)[x] * (4.0F / SIDE / SIDE);
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++)
      tg_grid_row(grid, y)[x] = taper[y] * taper[x] * (tg_grid_row(grid, y)[x] - mean);
}

static bool measure_window(const void *data, const TgRect *area, char *workspace)
{
  const Spectra *all = data;
  const TgAdaptive *adaptive = all->windows.adaptive;
  TgWindow window;
  if (!tg_window_read(&all->windows, area, workspace, &window))
    return false;
  if (window.has_gaps)
    return true;
  tg_window_mend(&all->windows, &window);
  tg_window_split(&all->windows, &window);
  TgComplexGrid grid = window.planes[0];
  bool is_suspect = has_paint(grid, adaptive->colors) ||
                    has_clipping(&window, adaptive->picture.layout.channels, adaptive->colors);
  apply_taper(all->taper, grid);
  tg_transform(&all->windows.bank, grid, false, window.scratch);

  float sums[RADII + 1] = {0};
  for (int v = 0; v < SIDE; v++) {
    const float *re = tg_grid_row(grid, v), *im = re + SIDE;
    for (int u = 0; u < SIDE; u++)
      sums[all->radii[v][u]] += re[u] * re[u] + im[u] * im[u];
  }
  int inner = SIDE - 2 * MARGIN;
  Spectrum *spectrum = &all->spectra[(ptrdiff_t)area->y / inner * all->across + area->x / inner];
  for (int radius = 0; radius < RADII; radius++)
    spectrum->power[radius] = sums[radius] / (float)all->counts[radius];
  spectrum->worth = is_suspect ? SUSPECT_WORTH : 1;
  return true;
}

/* The logarithms of the mean power of the windows that have the most around ρ = 1.7 / σ. */
static void pool_sharpest(const Spectra *all, double sigma, double *logarithms)
{
  double weights[RADII], sums[RADII] = {0}, worth = 0;
  for (int radius = 0; radius < RADII; radius++)
    weights[radius] = pow(rho_at(radius), 4) * exp(-0.7 * pow(sigma * rho_at(radius), 2));
  for (Spectrum *spectrum = all->spectra; spectrum < all->spectra + all->count; spectrum++) {
    spectrum->score = 0;
    for (int radius = 0; radius < RADII; radius++)
      spectrum->score += spectrum->worth * weights[radius] * spectrum->power[radius];
  }

  int wanted = tg_min(tg_max((int)(SHARPEST_SHARE * all->count), FEWEST), tg_min(MOST, all->count));
  for (int taken = 0; taken < wanted; taken++) {
    Spectrum *best = all->spectra;
    for (Spectrum *spectrum = best; spectrum < all->spectra + all->count; spectrum++)
      best = spectrum->score > best->score ? spectrum : best;
    for (int radius = 0; radius < RADII; radius++)
      sums[radius] += best->worth * best->power[radius];
    worth += best->worth;
    best->score = -1;
  }
  /* The floor is above what rounding leaves of a flat window. */
  for (int radius = 0; radius < RADII; radius++)
    logarithms[radius] = log(sums[radius] / fmax(worth, SUSPECT_WORTH) + 1e-12);
}

/* `detail`, `noise` and `peak` are logarithms of power. */
typedef struct {
  double sigma, detail, noise, peak, misfit;
} Fit;

static double detail_at(const Fit *fit, double rho)
{
  return fit->detail - EXPONENT * log(rho) - pow(fit->sigma * rho, 2);
}

/* Least squares on the logarithms, by damped steps of Gauss and Newton's. */
static Fit fit_at(const double *logarithms, int first, double sigma)
{
  Fit fit = {sigma, .noise = INFINITY, .peak = logarithms[FIRST_RADIUS]};
  fit.detail = logarithms[first] - detail_at(&fit, rho_at(first));
  for (int radius = first; radius < RADII; radius++)
    fit.noise = fmin(fit.noise, logarithms[radius]);
  for (int round = 0; round < FITTING_ROUNDS; round++) {
    double pulls[2] = {0}, weights[2] = {0.5, 1};
    fit.misfit = 0;
    for (int radius = first; radius < RADII; radius++) {
      double ratio = exp(fmin(detail_at(&fit, rho_at(radius)) - fit.noise, 100));
      double miss = logarithms[radius] - fit.noise - log1p(ratio);
      const double shares[2] = {ratio / (1 + ratio), 1 / (1 + ratio)};
      for (int i = 0; i < 2; i++) {
        pulls[i] += miss * shares[i];
        weights[i] += shares[i] * shares[i];
      }
      fit.misfit += miss * miss;
    }
    fit.detail += pulls[0] / weights[0];
    fit.noise += pulls[1] / weights[1];
  }
  return fit;
}

static Fit best_fit(const Spectra *all, double guess)
{
  double logarithms[RADII];
  pool_sharpest(all, guess, logarithms);
  int first = tg_max((int)ceil(LOWEST_RHO / guess / rho_at(1)), FIRST_RADIUS);
  Fit best = {.misfit = INFINITY};
  for (int step = 0; step < SIGMA_STEPS; step++) {
    Fit fit = fit_at(logarithms, first, SMALLEST_SIGMA * pow(SIGMA_STEP, step));
    best = fit.misfit < best.misfit ? fit : best;
  }
  return best;
}

static double sigma_of(const Spectra *all)
{
  Fit fit = best_fit(all, fmax(best_fit(all, FIRST_GUESS).sigma, SMALLEST_SIGMA));
  double least = all->windows.adaptive->colors * TAPER_POWER * LEAST_NOISE * LEAST_NOISE;
  bool has_detail =
      detail_at(&fit, 1.5 / fmax(fit.sigma, 1)) - fmax(fit.noise, log(least)) > log(LEAST_DETAIL);
  return has_detail && fit.peak - fit.noise > log(LEAST_PEAK) && fit.sigma <= LARGEST_SIGMA
             ? fit.sigma
             : 0;
}

static void fill_tables(Spectra *all)
{
  for (int v = 0; v < SIDE; v++) {
    all->taper[v] = (float)pow(sin(TG_PI * (v + 0.5) / SIDE), 2);
    for (int u = 0; u < SIDE; u++) {
      int radius = tg_min((int)lround(hypot(tg_min(u, SIDE - u), tg_min(v, SIDE - v))), RADII);
      all->radii[v][u] = (uint8_t)radius;
      all->counts[radius]++;
    }
  }
}

typedef struct {
  TgAdaptive adaptive;
  double *sigma;
} Request;

static bool run(const void *data, const TgPicture *picture, TgPhase phase)
{
  const Request *request = data;
  Spectra all = {.windows = tg_windows(&request->adaptive, SIDE, MARGIN)};
  TgTiling *tiling = &all.windows.tiling;
  tiling->func = measure_window;
  tiling->data = &all;
  all.across = tg_ceil_div(tiling->width, tiling->tile_width);
  all.count = tg_tile_count(tiling);
  fill_tables(&all);
  all.spectra = tg_context_calloc(phase.context, all.count, sizeof *all.spectra);
  if (!all.spectra || !tg_windows_prepare(&all.windows, &request->adaptive.levels, phase.context) ||
      !tg_tiling_run(tiling, phase))
    return false;
  *request->sigma =
      tg_min(picture->layout.width, picture->layout.height) < MARGIN ? 0 : sigma_of(&all);
  return true;
}

static size_t memory(const void *data, const TgPicture *picture, const TgRunOptions *options)
{
  (void)picture;
  TgWindows windows = tg_windows(&((const Request *)data)->adaptive, SIDE, MARGIN);
  return tg_tile_count(&windows.tiling) * sizeof(Spectrum) +
         tg_windows_memory(&windows, options->threads);
}

bool tg_find_sigma(const TgSharpening *sharpening, const TgRunOptions *options, double *sigma,
                   TgError *error)
{
  Request request = {tg_as_adaptive(sharpening), sigma};
  return tg_run_filter(run, memory, &request, &sharpening->picture, options, error);
}
