/* Restores a picture in the denoiser's squares, each in four steps (steps.h):
 *
 * 1. A pilot estimate of the gray, which treats the blur of light exactly and does not ring.
 * 2. What that leaves unexplained goes through Wiener's filter H / (H² + α n² ρ²), for a blur H,
 * noise n and a picture whose power falls as 1/ρ². The amplified noise is shrunk away in the bands.
 * 3. The same in color, with a larger α and a lower threshold.
 * 4. Halos are cut off, and what no blur by σ explains is left as it was.
 *
 * This file works out what all squares share. */
#include "noise.h"
#include "steps.h"

#include "blur/methods/methods.h"
#include "simd/cpu.h"

#include <stdlib.h>
#include <string.h>

#define MARGIN_IN_SIGMAS 10
#define MIN_MARGIN 16
#define LEAST_SIDE 256

/* Twice this is the finest scale at which a band fits a grid of a quarter of the square's side. */
#define FINEST_SCALE 0.73

/* The bands grow with σ beyond this. */
#define SIGMA_OF_BANDS 2

/* Below this σ the change fades out, so that no blur to undo does not mean removing grain. */
#define FULL_SIGMA 0.4

/* α and the threshold in steps 2 and 3. Color is fainter, so its α is larger by a factor. */
#define GRAY_ALPHA 11
#define GRAY_THRESHOLD 5.5F
#define ALPHA 70
#define THRESHOLD 2.1F
#define COLOR_FACTOR 2.5

/* The pilot's flow at the usual noise, as a share of that noise. It grows as noise^1.5. */
#define FLOW 0.25
#define USUAL_NOISE (2.0 / 255)

/* The pilot gains more from its rounds where the blur is one of light. */
#define ROUNDS_IN_SIGMAS(is_light) ((is_light) ? 14 : 6)
#define FEWEST_ROUNDS 6
#define MOST_ROUNDS 20

/* How far a pixel looks for the bounds of its value, and for a misfit. */
#define HALO_IN_SIGMAS 3
#define MISFIT_IN_SIGMAS 4.5

/* What the pilot may leave unexplained: the peaks of the noise, and what its rounds do not reach.
 */
#define MISFIT_IN_NOISES 4
#define LEAST_MISFIT (6.0 / 255)

/* A band is left alone if the filter lets less than this share of the noise into it. */
#define FAINTEST_GAIN 0.6

TG_DEFINE_VARIANTS(TgImageRoutines, tg_image_routines);
TG_DEFINE_VARIANTS(TgStepRoutines, tg_step_routines);

/* The samples of the Gaussian, or for a small σ the blur's kernel of exactly that variance. */
static TgBlurTaps taps_for(double sigma)
{
  TgTaps design = {(int)ceil(3 * sigma), sigma, tg_gaussian_samples};
  if (sigma < 1) {
    TgKernel kernel = {0};
    tg_design_auto(&(TgRequest){sigma, .tolerance = 1e-3, .sigma_max = sigma}, &kernel);
    design = kernel.count > 0 ? kernel.factors[0].taps : design;
  }
  double weights[TG_MAX_RESTORE_RADIUS + 1], sum = 0;
  design.shape(design.sigma, design.radius, weights);
  for (int n = -design.radius; n <= design.radius; n++)
    sum += weights[abs(n)];
  TgBlurTaps taps = {.radius = design.radius};
  for (int n = 0; n <= design.radius; n++)
    taps.weights[n] = (float)(weights[n] / sum);
  return taps;
}

static double rho_of(int frequency, int side)
{
  return 2 * TG_PI * tg_min(frequency, side - frequency) / side;
}

static size_t table_size(int side)
{
  return (size_t)side * (side / 2 + 1);
}

/* The first estimate of the color has all its noise, so with `replaces` none of it is kept beyond
 * what the filter passes. */
static void fill_tables(const TgRestoration *restoration, double alpha_noise, bool replaces,
                        float *of_residual, float *of_estimate)
{
  int side = restoration->squares.side;
  double transfer[TG_MAX_SQUARE];
  for (int u = 0; u < side; u++) {
    transfer[u] = restoration->taps.weights[0];
    for (int n = 1; n <= restoration->taps.radius; n++)
      transfer[u] += 2 * restoration->taps.weights[n] * cos(n * rho_of(u, side));
  }
  for (int v = 0, at = 0; v <= side / 2; v++) {
    for (int u = 0; u < side; u++, at++) {
      double h = transfer[u] * transfer[v], across = rho_of(u, side), down = rho_of(v, side);
      double wiener = h / (h * h + alpha_noise * (across * across + down * down));
      of_residual[at] = (float)wiener;
      of_estimate[at] = replaces ? (float)(wiener * h) : 1;
    }
  }
}

/* The factor by which a filter amplifies white noise in a band. */
static double gain_in_band(const TgBank *bank, int band, const float *filter)
{
  double passed = 0, all = 0;
  for (int v = 0; v <= bank->side / 2; v += 2) {
    for (int u = 0; u <= bank->side / 2; u += 2) {
      double gain = tg_ring_gain(bank, band, u, v), factor = filter[v * bank->side + u];
      passed += gain * gain * factor * factor;
      all += gain * gain;
    }
  }
  return sqrt(passed / all);
}

/* The noise around ρ = 2 / σ, where the filter's gain is at its highest. */
static double deciding_noise(const TgNoise *noise, double sigma, int color)
{
  return tg_noise_at(noise, sigma / 2)[color];
}

/* `scale` turns the noise of an opponent color into that of the step's plane. */
static bool design_step(TgRestoration *restoration, TgDeconvolution *step, double sigma,
                        double alpha, double scale)
{
  TgBank *bank = &restoration->squares.bank;
  const TgAdaptiveLevels *levels = &restoration->squares.adaptive->levels;
  for (int kind = 0; kind < tg_min(step->shrinking.colors, 2); kind++) {
    float *tables =
        tg_context_calloc(restoration->squares.context, 2 * table_size(bank->side), sizeof(float));
    if (!tables)
      return false;
    step->of_residual[kind] = tables;
    step->of_estimate[kind] = tables + table_size(bank->side);
    double noise = deciding_noise(restoration->noise, sigma, kind);
    fill_tables(restoration, alpha * (kind ? COLOR_FACTOR : 1) * noise * noise, kind > 0, tables,
                step->of_estimate[kind]);
  }
  for (int band = 0; band < levels->bands; band++) {
    const float *sigmas = tg_noise_at(restoration->noise, levels->scales[band]);
    for (int c = 0; c < step->shrinking.colors; c++) {
      double gain = gain_in_band(bank, band, step->of_residual[c > 0]);
      if (c == 0 && gain < FAINTEST_GAIN)
        break;
      step->shrinking.sigmas[band][c] = fmaxf((float)(scale * gain * sigmas[c]), TG_LEAST_SIGMA);
    }
  }
  return true;
}

static bool fill_taper(TgRestoration *restoration)
{
  int side = restoration->squares.side;
  restoration->taper = tg_context_calloc(restoration->squares.context, side, sizeof(float));
  for (int x = 0; x < side && restoration->taper; x++) {
    double share = fmin((tg_min(x, side - 1 - x) + 0.5) / (0.5 * restoration->squares.margin), 1);
    restoration->taper[x] = (float)(1 - cos(TG_PI * share)) / 2;
  }
  return restoration->taper != NULL;
}

static bool design(TgRestoration *restoration, const TgSharpenParams *params)
{
  int colors = restoration->squares.adaptive->colors, variant = restoration->squares.variant;
  double sigma = params->sigma, per_color = 1 / sqrt(colors);
  double gray_noise = per_color * deciding_noise(restoration->noise, sigma, 0);
  restoration->filters = tg_image_routines_variants[variant][TG_FLOAT];
  restoration->loops = tg_step_routines_variants[variant][TG_FLOAT];
  restoration->is_light = params->is_light;
  restoration->amount = (float)(fmin(params->amount, 1) * fmin(pow(sigma / FULL_SIGMA, 2), 1));
  restoration->excess = (float)fmax(params->amount - 1, 0);
  restoration->taps = taps_for(sigma);
  restoration->rounds =
      (int)fmin(fmax(ROUNDS_IN_SIGMAS(params->is_light) * sigma, FEWEST_ROUNDS), MOST_ROUNDS);
  restoration->flow = (float)(FLOW * USUAL_NOISE * pow(gray_noise / USUAL_NOISE, 1.5));
  restoration->halo_radius = (int)ceil(HALO_IN_SIGMAS * sigma);
  restoration->misfit_radius = (int)ceil(MISFIT_IN_SIGMAS * sigma);
  restoration->tolerated_misfit = (float)(MISFIT_IN_NOISES * gray_noise + LEAST_MISFIT);
  restoration->of_gray.shrinking = (TgShrinking){1, .threshold = GRAY_THRESHOLD};
  restoration->of_colors.shrinking = (TgShrinking){colors, .threshold = THRESHOLD};
  return fill_taper(restoration) &&
         design_step(restoration, &restoration->of_gray, sigma, GRAY_ALPHA, per_color) &&
         design_step(restoration, &restoration->of_colors, sigma, ALPHA, 1);
}

static void find_losses(const void *restoration, TgSquare *square, TgGrid *losses)
{
  tg_restore_square(restoration, square);
  memcpy(losses, square->planes, sizeof square->planes);
}

static bool restore_tile(const void *data, const TgRect *area, char *workspace)
{
  const TgRestoration *restoration = data;
  return tg_square_filter(&restoration->squares, area, workspace, find_losses, restoration);
}

/* The result points to `adaptive`, which this fills in. */
static TgRestoration plan_restoration(const TgSharpening *sharpening, TgAdaptive *adaptive)
{
  double sigma = sharpening->params.sigma, unit = fmax(sigma / SIGMA_OF_BANDS, 1);
  *adaptive = tg_as_adaptive(sharpening);
  adaptive->levels =
      (TgAdaptiveLevels){3, {0, FINEST_SCALE * unit, 2 * FINEST_SCALE * unit, 4 * unit}};
  int margin = tg_max((int)ceil(MARGIN_IN_SIGMAS * sigma), MIN_MARGIN);
  TgRestoration restoration = {.squares = tg_squares_for_margin(adaptive, margin, LEAST_SIDE)};
  tg_steps_reserve(&restoration);
  return restoration;
}

typedef struct {
  const TgSharpening *sharpening;
  TgNoise noise;
} Request;

/* The picture's holes may be filled by now. Its noise was measured before, as a fill has none. */
static bool restore(const void *data, const TgPicture *picture, TgPhase phase)
{
  const Request *request = data;
  TgSharpening sharpening = *request->sharpening;
  sharpening.picture = *picture;
  TgAdaptive adaptive;
  TgRestoration restoration = plan_restoration(&sharpening, &adaptive);
  TgSquares *squares = &restoration.squares;
  restoration.noise = &request->noise;
  squares->tiling.func = restore_tile;
  squares->tiling.data = &restoration;
  return tg_squares_prepare(squares, &adaptive.levels, phase.context) &&
         design(&restoration, &sharpening.params) && tg_tiling_run(&squares->tiling, phase);
}

static bool knows_noise(const TgSharpenParams *params)
{
  return params->noise > 0 || params->profile;
}

static size_t memory(const void *data, const TgPicture *picture, const TgRunOptions *options)
{
  const TgSharpening *sharpening = data;
  TgAdaptive adaptive;
  TgSquares squares = plan_restoration(sharpening, &adaptive).squares;
  /* Two tables for the gray step, two or four for the step in color, and the taper. */
  size_t tables =
      ((adaptive.colors > 1 ? 6 : 4) * table_size(squares.side) + squares.side) * sizeof(float);
  size_t own =
      tg_filled_memory(picture, tg_squares_memory(&squares, options->threads) + tables, options);
  return knows_noise(&sharpening->params)
             ? own
             : tg_size_max(own, tg_noise_survey_memory(&adaptive, options->threads));
}

static bool run(const void *data, const TgPicture *picture, TgPhase phase)
{
  const TgSharpening *sharpening = data;
  const TgSharpenParams *params = &sharpening->params;
  Request request = {sharpening, tg_given_noise(params->noise, params->profile)};
  return tg_check_memory(memory, sharpening, picture, phase.context) &&
         (knows_noise(params) || tg_estimate_blurred_noise(sharpening, &request.noise,
                                                           tg_phase_part(phase, TG_NOISE_SHARE))) &&
         tg_filter_filled(restore, &request, picture, phase);
}

/* Those of a large picture. */
static TgSquares usual_squares(const TgSharpenParams *params, TgAdaptive *adaptive)
{
  TgSharpening endless = {*params, .picture.layout = {TG_MAX_SIDE, TG_MAX_SIDE, 1, TG_FLOAT},
                          .colors = 1};
  return plan_restoration(&endless, adaptive).squares;
}

int tg_restore_tile_side(const TgSharpenParams *params)
{
  TgAdaptive adaptive;
  return knows_noise(params) && params->boundary != TG_BOUNDARY_WRAP
             ? usual_squares(params, &adaptive).tiling.tile_width
             : 0;
}

static int reach(const TgSharpenParams *params)
{
  TgAdaptive adaptive;
  int side = tg_restore_tile_side(params);
  return side > 0 ? side + usual_squares(params, &adaptive).margin : TG_MAX_SIDE;
}

const TgSharpener tg_restorer = {run, memory, reach};
