/* Scale-adaptive smoothing's public functions. */
#include "blend.h"
#include "select.h"
#include "stack.h"

#include "base/arguments.h"
#include "picture/difference.h"
#include "picture/picture.h"

#include <math.h>

#define GAIN_OF_REMOVED 4

static bool adopt_params(const TgAdaptiveParams *given, TgAdaptiveParams *params, TgError *error)
{
  *params = (TgAdaptiveParams)TG_ADAPTIVE_PARAMS_INIT;
  return tg_adopt(params, given, "TgAdaptiveParams", error) &&
         tg_check_range("output", params->output, 0, TG_ADAPTIVE_SPARSE, error) &&
         tg_check_range("mode", params->mode, 0, TG_ADAPTIVE_SELECT, error) &&
         tg_check_range("max_scale", params->max_scale, 0, TG_MAX_ADAPTIVE_SCALE, error) &&
         tg_check_range("levels", params->levels, 1, TG_MAX_ADAPTIVE_LEVELS, error) &&
         tg_check_range("noise", params->noise, 0, 1, error) &&
         tg_check_range("threshold", params->threshold, 0, TG_MAX_ADAPTIVE_THRESHOLD, error) &&
         tg_check_range("brightness_boost", params->brightness_boost, -1, TG_MAX_ADAPTIVE_BOOST,
                        error) &&
         tg_check_range("color_boost", params->color_boost, -1, TG_MAX_ADAPTIVE_BOOST, error) &&
         tg_check_range("boundary", params->boundary, 0, TG_BOUNDARY_ZERO, error) &&
         (!params->profile || tg_noise_profile_check(params->profile, error));
}

/* The scales rise by a constant ratio, as in Felsberg and Sommer's eq. 9. */
static TgAdaptiveLevels levels_of(const TgAdaptiveParams *params)
{
  TgAdaptiveLevels levels = {.bands = params->levels};
  double span = fmax(params->max_scale / TG_FINEST_SCALE, 2);
  for (int k = 1; k <= levels.bands; k++)
    levels.scales[k] =
        params->max_scale / pow(span, (double)(levels.bands - k) / tg_max(levels.bands - 1, 1));
  return levels;
}

/* Checks the arguments and fills in `adaptive`, whose picture the caller has already set. */
static bool adopt(TgAdaptive *adaptive, const TgAdaptiveParams *params, TgError *error)
{
  const TgPicture *picture = &adaptive->picture;
  bool has_alpha = picture->alpha != TG_ALPHA_NONE;
  if (!adopt_params(params, &adaptive->params, error))
    return false;
  adaptive->colors = picture->layout.channels - has_alpha;
  if (adaptive->colors != 1 && adaptive->colors != TG_MAX_COLORS)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the picture must have 1 or 3 colors, not %d",
                   adaptive->colors);
  if (picture->read_weights)
    return tg_fail(error, TG_ERROR_ARGUMENT, "adaptive smoothing takes no read_weights");

  /* Transparency beyond the edge is a gap, to be filled with what lies inside. */
  if (has_alpha && adaptive->params.boundary == TG_BOUNDARY_ZERO)
    adaptive->params.boundary = TG_BOUNDARY_MIRROR;
  adaptive->levels = levels_of(&adaptive->params);
  return true;
}

static bool is_empty(const TgAdaptive *adaptive)
{
  return adaptive->picture.layout.width == 0 || adaptive->picture.layout.height == 0;
}

static bool is_identity(const TgAdaptive *adaptive)
{
  return adaptive->params.output == TG_ADAPTIVE_IMAGE && adaptive->params.max_scale == 0;
}

static bool blends(const TgAdaptive *adaptive)
{
  return adaptive->params.output == TG_ADAPTIVE_IMAGE && adaptive->params.mode == TG_ADAPTIVE_BLEND;
}

typedef struct {
  const TgAdaptive *adaptive;
  const TgNoise *noise;
} Smoothing;

/* The picture's holes may be filled by now. Its noise was measured before, as a fill has none. */
static bool smooth(const void *data, const TgPicture *picture, TgPhase phase)
{
  const Smoothing *smoothing = data;
  TgAdaptive adaptive = *smoothing->adaptive;
  adaptive.picture = *picture;
  return (blends(&adaptive) ? tg_blend : tg_select)(&adaptive, smoothing->noise, phase);
}

static size_t memory(const void *data, const TgPicture *picture, const TgRunOptions *options)
{
  const TgAdaptive *adaptive = data;
  if (is_identity(adaptive))
    return tg_smoothing_memory(&(TgConvolution){0}, picture, options);
  size_t own = (blends(adaptive) ? tg_blend_memory : tg_stack_memory)(adaptive, options->threads);
  return tg_size_max(tg_noise_memory(adaptive, options->threads),
                     tg_filled_memory(picture, own, options));
}

static bool run(const void *data, const TgPicture *picture, TgPhase phase)
{
  const TgAdaptive *adaptive = data;
  if (is_identity(adaptive))
    return tg_smooth(&(TgConvolution){0}, picture, phase);
  TgNoise noise;
  if (!tg_check_memory(memory, adaptive, picture, phase.context) ||
      !tg_find_noise(adaptive, &noise, tg_phase_part(phase, TG_NOISE_SHARE)))
    return false;
  tg_boost_noise(&adaptive->params, &noise);
  return tg_filter_filled(smooth, &(Smoothing){adaptive, &noise}, picture, phase);
}

bool tg_adaptive_picture(const TgAdaptiveParams *params, const TgPicture *picture,
                         const TgRunOptions *options, TgError *error)
{
  TgAdaptive adaptive;
  if (!tg_picture_adopt(picture, &adaptive.picture, error) || !adopt(&adaptive, params, error))
    return false;
  TgDifferenceFilter removed = {adaptive.picture, .gain = GAIN_OF_REMOVED};
  if (adaptive.params.shows_removed && adaptive.params.output == TG_ADAPTIVE_IMAGE)
    adaptive.picture = tg_picture_of_difference(&removed);
  return tg_run_filter(run, memory, &adaptive, &adaptive.picture, options, error);
}

size_t tg_adaptive_memory(const TgAdaptiveParams *params, const TgLayout *layout,
                          const TgRunOptions *given)
{
  TgAdaptive adaptive;
  TgRunOptions options;
  return tg_adopt_for_counting(layout, given, &adaptive.picture, &options) &&
                 adopt(&adaptive, params, NULL)
             ? memory(&adaptive, &adaptive.picture, &options)
             : 0;
}

typedef struct {
  TgAdaptive adaptive;
  TgNoise *noise; /* before any boost */
  double *kept;   /* optional */
} Measurement;

static bool measure(const void *data, const TgPicture *picture, TgPhase phase)
{
  (void)picture;
  const Measurement *measurement = data;
  const TgAdaptive *adaptive = &measurement->adaptive;
  if (!tg_find_noise(adaptive, measurement->noise,
                     tg_phase_part(phase, measurement->kept ? TG_NOISE_SHARE : 1)))
    return false;
  TgNoise boosted = *measurement->noise;
  tg_boost_noise(&adaptive->params, &boosted);
  return measurement->kept ? tg_measure_kept(adaptive, &boosted, measurement->kept, phase)
                           : tg_phase_finish(phase);
}

static size_t measuring_memory(const void *data, const TgPicture *picture,
                               const TgRunOptions *options)
{
  (void)picture;
  const Measurement *measurement = data;
  const TgAdaptive *adaptive = &measurement->adaptive;
  return tg_size_max(tg_noise_memory(adaptive, options->threads),
                     measurement->kept ? tg_stack_memory(adaptive, options->threads) : 0);
}

static bool adopt_for_measuring(TgAdaptive *adaptive, const TgAdaptiveParams *params,
                                const TgPicture *picture, TgError *error)
{
  return tg_picture_adopt(picture, &adaptive->picture, error) && adopt(adaptive, params, error) &&
         (!is_empty(adaptive) ||
          tg_fail(error, TG_ERROR_ARGUMENT, "an empty picture cannot be measured"));
}

bool tg_adaptive_measure(const TgAdaptiveParams *params, const TgPicture *picture,
                         const TgRunOptions *options, double *noise, double *kept, TgError *error)
{
  TgNoise found;
  Measurement measurement = {.noise = &found, .kept = kept};
  TgAdaptive *adaptive = &measurement.adaptive;
  if (!adopt_for_measuring(adaptive, params, picture, error))
    return false;
  if (!noise)
    return tg_fail(error, TG_ERROR_ARGUMENT, "noise is NULL");
  adaptive->params.output = TG_ADAPTIVE_SPARSE;
  if (!tg_run_filter(measure, measuring_memory, &measurement, &adaptive->picture, options, error))
    return false;
  *noise = sqrt(tg_noise_variance(&found, 0, adaptive->colors));
  return true;
}

bool tg_adaptive_profile(const TgAdaptiveParams *params, const TgPicture *picture,
                         const TgRunOptions *options, TgNoiseProfile *profile, TgError *error)
{
  TgNoise found;
  Measurement measurement = {.noise = &found};
  TgAdaptive *adaptive = &measurement.adaptive;
  if (!adopt_for_measuring(adaptive, params, picture, error))
    return false;
  if (!profile)
    return tg_fail(error, TG_ERROR_ARGUMENT, "profile is NULL");
  if (!tg_run_filter(measure, measuring_memory, &measurement, &adaptive->picture, options, error))
    return false;
  tg_noise_to_profile(&found, profile);
  return true;
}

int tg_adaptive_tile_side(const TgAdaptiveParams *params)
{
  TgAdaptive adaptive = {.picture.layout = {TG_MAX_SIDE, TG_MAX_SIDE, 1, TG_FLOAT}};
  if (!adopt(&adaptive, params, NULL) || !blends(&adaptive) ||
      adaptive.params.boundary == TG_BOUNDARY_WRAP ||
      (adaptive.params.noise == 0 && !adaptive.params.profile))
    return 0;
  return tg_blend_tile_side(&adaptive);
}
