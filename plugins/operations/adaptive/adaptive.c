/* truegauss:adaptive */
#include "adaptive.h"

#include <gegl-plugin.h>

static const TgChoice *output_choices(void)
{
  static const TgChoice choices[] = {
      {TG_ADAPTIVE_IMAGE, "image", N_("Smoothed image")},
      {TG_ADAPTIVE_INDEX, "index", N_("Map of scales")},
      {TG_ADAPTIVE_SPARSE, "sparse", N_("Sparse features")},
      {0},
  };
  return choices;
}

static const TgChoice *mode_choices(void)
{
  static const TgChoice choices[] = {
      {TG_ADAPTIVE_BLEND, "blend", N_("Blend scales")},
      {TG_ADAPTIVE_SELECT, "select", N_("Select one scale")},
      {0},
  };
  return choices;
}

static void annotate_mode(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "sensitive", "result {image}");
}

static void annotate_median(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "sensitive", "mode {select} | result {index, sparse}");
}

static char *measured_to_text(const void *settings)
{
  return tg_measured_noise_to_text(&((const TgAdaptiveSettings *)settings)->measured);
}

static void measured_from_text(void *settings, const char *text)
{
  ((TgAdaptiveSettings *)settings)->measured = tg_measured_noise_from_text(text);
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgAdaptiveSettings, field)
#define STRENGTH                                                                   \
  0, 1 + TG_MAX_ADAPTIVE_BOOST, 1, .slider_maximum = 3, .step = 0.05, .digits = 2, \
      .is_appended = TRUE

static const TgParameter *const parameters[] = {
    &(const TgParameter){"output", N_("Out_put"),
                         N_("The smoothed image, the scale that is selected for each pixel, or the "
                            "features that are found at those scales"),
                         FIELD(CHOICE, output), .role = TG_ROLE_OUTPUT, .choices = output_choices,
                         .enum_name = "TrueGaussAdaptiveOutput"},
    &(const TgParameter){"mode", N_("_Mode"),
                         N_("Blending removes noise best; selecting flattens texture and keeps "
                            "edges"),
                         FIELD(CHOICE, mode), .choices = mode_choices,
                         .enum_name = "TrueGaussAdaptiveMode", .annotate = annotate_mode},
    &(const TgParameter){"max-scale", N_("_Largest scale"),
                         N_("How far flat areas are smoothed, in pixels; raise it for coarse "
                            "blotches"),
                         FIELD(DOUBLE, max_scale), 0, TG_MAX_ADAPTIVE_SCALE, 4, .slider_gamma = 2,
                         .step = 0.1, .digits = 2, .is_length = TRUE},
    &(const TgParameter){"levels", N_("Le_vels"),
                         N_("The number of scales up to the largest; about one for each doubling"),
                         FIELD(INT, levels), 1, TG_MAX_ADAPTIVE_LEVELS, .initial = 4},
    &(const TgParameter)TG_NOISE_PARAMETER(TgAdaptiveSettings, noise, NULL),
    &(const TgParameter){"threshold", N_("_Threshold"),
                         N_("Detail with less than this many times the noise’s energy is removed"),
                         FIELD(DOUBLE, threshold), 0, TG_MAX_ADAPTIVE_THRESHOLD, 2.2,
                         .slider_maximum = 20, .slider_gamma = 2, .step = 0.1, .digits = 2},
    &(const TgParameter){"median", N_("Clean up isolate_d scales"),
                         N_("Take the 3×3 median of the selected scales, which removes specks"),
                         FIELD(BOOLEAN, median), .initial = TRUE, .annotate = annotate_median},
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgAdaptiveSettings, boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgAdaptiveSettings, space, TG_SPACE_PERCEPTUAL),
    &(const TgParameter)TG_MEASURED_NOISE_PARAMETER(measured_to_text, measured_from_text, NULL),
    &(const TgParameter){"brightness-strength", N_("_Brightness strength"),
                         N_("How much grain is removed: 1 suits the noise, and 0 keeps it all"),
                         FIELD(DOUBLE, brightness_strength), STRENGTH},
    &(const TgParameter){"color-strength", N_("C_olor strength"),
                         N_("How much of the colored speckles and blotches is removed: 1 suits the "
                            "noise, and 0 keeps them"),
                         FIELD(DOUBLE, color_strength), STRENGTH},
    NULL,
};

TgAdaptiveParams tg_adaptive_params(const TgAdaptiveSettings *settings)
{
  TgAdaptiveParams params = TG_ADAPTIVE_PARAMS_INIT;
  params.output = settings->output;
  params.mode = settings->mode;
  params.max_scale = settings->max_scale;
  params.levels = settings->levels;
  params.noise = settings->noise;
  params.threshold = settings->threshold;
  params.median = settings->median;
  params.boundary = settings->boundary;
  params.profile = tg_measured_profile(&settings->measured, settings->space);
  params.brightness_boost = settings->brightness_strength - 1;
  params.color_boost = settings->color_strength - 1;
  params.shows_removed = settings->shows_removed;
  return params;
}

/* Unless the noise is known, it is estimated from all of the input. */
static TgFootprint footprint(const void *data)
{
  const TgAdaptiveSettings *settings = data;
  bool is_identity =
      settings->output == TG_ADAPTIVE_IMAGE && settings->max_scale == 0 && !settings->shows_removed;
  TgAdaptiveParams params = tg_adaptive_params(settings);
  int side = is_identity ? 0 : tg_adaptive_tile_side(&params);
  int reach = is_identity ? 0 : side > 0 ? side : TG_MAX_SIDE;
  bool blends = settings->output == TG_ADAPTIVE_IMAGE && settings->mode == TG_ADAPTIVE_BLEND;
  return (TgFootprint){reach,
                       reach,
                       .is_identity = is_identity,
                       .space = settings->space,
                       .tile_side = side,
                       .cost = blends ? 250 : 1250};
}

static void rescale(void *data, double scale)
{
  TgAdaptiveSettings *settings = data;
  tg_rescale_noise(&settings->noise, &settings->measured, scale);
}

static void suit_precision(void *data, const Babl *stored)
{
  tg_suit_measured_noise(&((TgAdaptiveSettings *)data)->measured, stored);
}

/* Measures even if the noise is given, since the user may later set that to 0 in the effect. */
static bool measure(void *data, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  TgAdaptiveSettings *settings = data;
  TgAdaptiveParams params = tg_adaptive_params(settings);
  params.noise = 0;
  params.profile = NULL;
  settings->measured = (TgMeasuredNoise){.space = settings->space};
  return tg_adaptive_profile(&params, picture, options, &settings->measured.profile, error);
}

static bool run(const void *settings, const TgPicture *picture, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  (void)place;
  TgAdaptiveParams params = tg_adaptive_params(settings);
  return tg_adaptive_picture(&params, picture, options, error);
}

const TgFilter tg_adaptive_filter = {
    .operation = "truegauss:adaptive",
    .title = N_("Scale-Adaptive Smoothing"),
    .description = N_("Remove noise by smoothing each place only as far as its detail allows"),
    .list = {parameters, sizeof(TgAdaptiveSettings)},
    .footprint = footprint,
    .rescale = rescale,
    .suit_precision = suit_precision,
    .run = run,
    .measure = measure,
};
