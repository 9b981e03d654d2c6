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

/* The text is the nick of the color space and then the figures, separated by blanks. */
static char *measured_to_text(const void *data)
{
  const TgAdaptiveSettings *settings = data;
  if (settings->measured.count == 0)
    return g_strdup("");
  GString *text = g_string_new(tg_space_choices()[settings->measured_space].nick);
  for (int i = 0; i < settings->measured.count; i++) {
    char figure[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(figure, sizeof figure, "%.9g", settings->measured.figures[i]);
    g_string_append_printf(text, " %s", figure);
  }
  return g_string_free(text, FALSE);
}

/* Text that is not of that form means that nothing was measured. */
static void measured_from_text(void *data, const char *text)
{
  TgAdaptiveSettings *settings = data;
  settings->measured = (TgNoiseProfile){0};
  const TgChoice *space = tg_space_choices();
  while (space->nick && !g_str_has_prefix(text, space->nick))
    space++;
  if (!space->nick)
    return;

  TgNoiseProfile profile = {0};
  const char *rest = text + strlen(space->nick);
  while (profile.count < TG_MAX_NOISE_FIGURES) {
    char *end;
    double figure = g_ascii_strtod(rest, &end);
    if (end == rest)
      break;
    profile.figures[profile.count++] = (float)figure;
    rest = end;
  }
  if (tg_noise_profile_check(&profile, NULL)) {
    settings->measured = profile;
    settings->measured_space = space->value;
  }
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgAdaptiveSettings, field)

static const TgParameter *const parameters[] = {
    &(const TgParameter){"output", N_("Out_put"),
                         N_("The smoothed image, the scale that is selected for each pixel, or the "
                            "features that are found at those scales"),
                         FIELD(CHOICE, output), .choices = output_choices,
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
    &(const TgParameter){"noise", N_("_Noise"),
                         N_("Standard deviation of the noise, where white is 1; 0 estimates it"),
                         FIELD(DOUBLE, noise), 0, 1, 0, .slider_maximum = 0.25, .slider_gamma = 2,
                         .step = 0.001, .digits = 4},
    &(const TgParameter){"threshold", N_("_Threshold"),
                         N_("Detail with less than this many times the noise’s energy is removed"),
                         FIELD(DOUBLE, threshold), 0, TG_MAX_ADAPTIVE_THRESHOLD, 2.2,
                         .slider_maximum = 20, .slider_gamma = 2, .step = 0.1, .digits = 2},
    &(const TgParameter){"median", N_("Clean up isolate_d scales"),
                         N_("Take the 3×3 median of the selected scales, which removes specks"),
                         FIELD(BOOLEAN, median), .initial = TRUE, .annotate = annotate_median},
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgAdaptiveSettings, boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgAdaptiveSettings, space, TG_SPACE_PERCEPTUAL),
    &(const TgParameter){"measured-noise", N_("Measured noise"),
                         N_("The estimate that was made when the effect was added. It holds while "
                            "Noise is 0; clear it to estimate from the layer as it is"),
                         FIELD(TEXT, measured), .to_text = measured_to_text,
                         .from_text = measured_from_text, .is_appended = TRUE},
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
  if (settings->measured.count > 0 && settings->measured_space == settings->space)
    params.profile = &settings->measured;
  return params;
}

/* Unless the noise is known, it is estimated from all of the input. */
static TgFootprint footprint(const void *data)
{
  const TgAdaptiveSettings *settings = data;
  bool is_identity = settings->output == TG_ADAPTIVE_IMAGE && settings->max_scale == 0;
  TgAdaptiveParams params = tg_adaptive_params(settings);
  int side = is_identity ? 0 : tg_adaptive_tile_side(&params);
  int reach = is_identity ? 0 : side > 0 ? side : TG_MAX_SIDE;
  return (TgFootprint){reach, reach, .is_identity = is_identity, .space = settings->space,
                       .tile_side = side};
}

/* A reduced pixel is the mean of 1 / scale² others, so its noise is `scale` times theirs. */
static void rescale(void *data, double scale)
{
  TgAdaptiveSettings *settings = data;
  settings->noise *= scale;
  for (int i = 0; i < settings->measured.count; i++)
    settings->measured.figures[i] *= (float)scale;
}

/* Measures even if the noise is given, since the user may later set that to 0 in the effect. */
static bool measure(void *data, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  TgAdaptiveSettings *settings = data;
  TgAdaptiveParams params = tg_adaptive_params(settings);
  params.noise = 0;
  params.profile = NULL;
  settings->measured_space = settings->space;
  return tg_adaptive_profile(&params, picture, options, &settings->measured, error);
}

static bool run(const void *settings, const TgPicture *picture, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  (void)place;
  TgAdaptiveParams params = tg_adaptive_params(settings);
  return tg_adaptive_picture(&params, picture, options, error);
}

static size_t memory(const void *settings, const TgLayout *layout, const TgRunOptions *options)
{
  TgAdaptiveParams params = tg_adaptive_params(settings);
  return tg_adaptive_memory(&params, layout, options);
}

const TgFilter tg_adaptive_filter = {
    .operation = "truegauss:adaptive",
    .title = N_("Scale-Adaptive Smoothing"),
    .description = N_("Remove noise by smoothing each place only as far as its detail allows"),
    .list = {parameters, sizeof(TgAdaptiveSettings)},
    .footprint = footprint,
    .rescale = rescale,
    .run = run,
    .memory = memory,
    .measure = measure,
};
