/* Restores a picture in the denoiser's windows, each in four steps (steps.h):
 *
 * 1. A pilot estimate of the gray, which treats the blur of light exactly and does not ring.
 * 2. What that leaves unexplained goes through Wiener's filter H / (H² + α n² ρ²), for a blur H,
 * noise n and a picture whose power falls as 1/ρ². The amplified noise is shrunk away in the bands.
 * 3. The same in color, with a larger α and a lower threshold.
 * 4. Halos are cut off, and what no blur by σ explains is left as it was.
 *
 * This file works out what all windows share. */
#include "noise.h"
#include "steps.h"

#include "blur/methods/methods.h"
#include "simd/cpu.h"

#include <stdlib.h>
#include <string.h>

#define MARGIN_IN_SIGMAS 10
#define MIN_MARGIN 16
#define LEAST_SIDE 256

/* Where the first band ends. The third begins at twice this, which is the finest scale at which a
 * band fits a grid of a quarter of the window's side. */
#define FINEST_SCALE 0.73

/* Above this σ, the scales of the bands grow in proportion to it. */
#define SIGMA_OF_BANDS 2

/* Below this σ the change fades out. Otherwise a σ near 0 would still remove grain. */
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

/* The misfit of the pilot that is tolerated: the peaks of the noise, and a least amount that its
 * few rounds leave in any picture. */
#define MISFIT_IN_NOISES 4
#define LEAST_MISFIT (6.0 / 255)

/* A band is left alone if the filter lets less than this share of the noise into it. */
#define FAINTEST_GAIN 0.6

TG_DEFINE_FLOAT_VARIANTS(TgImageRoutines, tg_image_routines);
TG_DEFINE_FLOAT_VARIANTS(TgStepRoutines, tg_step_routines);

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

/* Tabulates Wiener's filter. With `replaces` the result is that filter of the picture alone, and
 * not a correction to the estimate. Color needs that, since its first estimate has all the noise.
 */
static void fill_tables(const TgRestoration *restoration, double alpha_noise, bool replaces,
                        float *of_residual, float *of_estimate)
{
  int side = restoration->windows.side;
  double transfer[TG_MAX_WINDOW];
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
  TgBank *bank = &restoration->windows.bank;
  const TgAdaptiveLevels *levels = &restoration->windows.adaptive->levels;
  for (int kind = 0; kind < tg_min(step->shrinking.colors, 2); kind++) {
    float *tables =
        tg_context_calloc(restoration->windows.context, 2 * table_size(bank->side), sizeof(float));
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
  int side = restoration->windows.side;
  restoration->taper = tg_context_calloc(restoration->windows.context, side, sizeof(float));
  for (int x = 0; x < side && restoration->taper; x++) {
    double share = fmin((tg_min(x, side - 1 - x) + 0.5) / (0.5 * restoration->windows.margin), 1);
    restoration->taper[x] = (float)(1 - cos(TG_PI * share)) / 2;
  }
  return restoration->taper != NULL;
}

static bool design(TgRestoration *restoration, const TgSharpenParams *params)
{
  int colors = restoration->windows.adaptive->colors, variant = restoration->windows.variant;
  double sigma = params->sigma, per_color = 1 / sqrt(colors);
  double gray_noise = per_color * deciding_noise(restoration->noise, sigma, 0);
  restoration->filters = tg_image_routines_variants[variant];
  restoration->loops = tg_step_routines_variants[variant];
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

static void find_losses(const void *restoration, TgWindow *window, TgComplexGrid *losses)
{
  tg_restore_window(restoration, window);
  memcpy(losses, window->planes, sizeof window->planes);
}

static bool restore_tile(const void *data, const TgRect *area, char *workspace)
{
  const TgRestoration *restoration = data;
  return tg_window_filter(&restoration->windows, area, workspace, find_losses, restoration);
}

/* The result points to `adaptive`, which this fills in. */
static TgRestoration plan_restoration(const TgSharpening *sharpening, TgAdaptive *adaptive)
{
  double sigma = sharpening->params.sigma, unit = fmax(sigma / SIGMA_OF_BANDS, 1);
  *adaptive = tg_as_adaptive(sharpening);
  adaptive->levels =
      (TgAdaptiveLevels){3, {0, FINEST_SCALE * unit, 2 * FINEST_SCALE * unit, 4 * unit}};
  int margin = tg_max((int)ceil(MARGIN_IN_SIGMAS * sigma), MIN_MARGIN);
  TgRestoration restoration = {.windows = tg_windows_for_margin(adaptive, margin, LEAST_SIDE)};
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
  TgWindows *windows = &restoration.windows;
  restoration.noise = &request->noise;
  windows->tiling.func = restore_tile;
  windows->tiling.data = &restoration;
  return tg_windows_prepare(windows, &adaptive.levels, phase.context) &&
         design(&restoration, &sharpening.params) && tg_tiling_run(&windows->tiling, phase);
}

static bool knows_noise(const TgSharpenParams *params)
{
  return params->noise > 0 || params->profile;
}

static size_t memory(const void *data, const TgPicture *picture, const TgRunOptions *options)
{
  const TgSharpening *sharpening = data;
  TgAdaptive adaptive;
  TgWindows windows = plan_restoration(sharpening, &adaptive).windows;
  /* Two tables for the gray step, two or four for the step in color, and the taper. */
  size_t tables =
      ((adaptive.colors > 1 ? 6 : 4) * table_size(windows.side) + windows.side) * sizeof(float);
  size_t own =
      tg_filled_memory(picture, tg_windows_memory(&windows, options->threads) + tables, options);
  return knows_noise(&sharpening->params)
             ? own
             : tg_size_max(own, tg_statistics_memory(&adaptive, options->threads));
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

/* The windows that a picture gets if it is larger than one of them. */
static TgWindows usual_windows(const TgSharpenParams *params, TgAdaptive *adaptive)
{
  TgSharpening endless = {*params, .picture.layout = {TG_MAX_SIDE, TG_MAX_SIDE, 1, TG_FLOAT},
                          .colors = 1};
  return plan_restoration(&endless, adaptive).windows;
}

int tg_restore_tile_side(const TgSharpenParams *params)
{
  TgAdaptive adaptive;
  return knows_noise(params) && params->boundary != TG_BOUNDARY_WRAP
             ? usual_windows(params, &adaptive).tiling.tile_width
             : 0;
}

static int reach(const TgSharpenParams *params)
{
  TgAdaptive adaptive;
  int side = tg_restore_tile_side(params);
  return side > 0 ? side + usual_windows(params, &adaptive).margin : TG_MAX_SIDE;
}

const TgSharpener tg_restorer = {run, memory, reach};
