/* truegauss:poisson */
#include "poisson.h"

#include "../analytic.h"

#include <gegl-plugin.h>
#include <math.h>

/* With `expand`, the layer grows by this many times the scale, up to a limit. The glow has no end,
 * but out there even that of a long straight edge is down to 1 / (π × 96), under a level of 255. */
#define GROWTH_IN_SCALES 96
#define MAX_GROWTH 2048
/* A small layer grows less. At a distance r its glow is at most area × scale / 2πr³, and may be cut
 * where it is down to this: a third of a level on black. */
#define FAINTEST_GLOW 1e-4

static const TgChoice *output_choices(void)
{
  static const TgChoice choices[] = {
      {TG_POISSON_LOWPASS, "lowpass", N_("Blur (low-pass)")},
      {TG_POISSON_BANDPASS, "bandpass", N_("Band-pass")},
      {TG_POISSON_RIESZ_X, "riesz-x", N_("Riesz transform X")},
      {TG_POISSON_RIESZ_Y, "riesz-y", N_("Riesz transform Y")},
      {TG_POISSON_AMPLITUDE, "amplitude", N_("Local amplitude")},
      {TG_POISSON_PHASE, "phase", N_("Local phase")},
      {TG_POISSON_ORIENTATION, "orientation", N_("Local orientation")},
      {0},
  };
  return choices;
}

static void annotate_ratio(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "sensitive", "! result {lowpass}");
}

static void annotate_expand(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "sensitive", "boundary {zero} & result {lowpass}");
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgPoissonSettings, field)

static const TgParameter *const parameters[] = {
    &(const TgParameter){"output", N_("Out_put"),
                         N_("The blur itself, or a measurement of the detail at its scale"),
                         FIELD(CHOICE, output), .role = TG_ROLE_OUTPUT, .choices = output_choices,
                         .enum_name = "TrueGaussPoissonOutput"},
    &(const TgParameter){"scale", N_("Sca_le"),
                         N_("Size of the blur’s core, in pixels; its glow reaches much further"),
                         FIELD(DOUBLE, scale), 0, TG_MAX_POISSON_SCALE, 2, .slider_maximum = 100,
                         .slider_gamma = 3, .step = 0.1, .digits = 2, .is_length = TRUE},
    &(const TgParameter){"ratio", N_("Band ra_tio"),
                         N_("The band lies between this share of the scale and the scale itself; "
                            "0 takes all finer detail"),
                         FIELD(DOUBLE, ratio), 0, 1, 0.5, .step = 0.01, .digits = 2,
                         .annotate = annotate_ratio},
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgPoissonSettings, boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgPoissonSettings, space, TG_SPACE_LINEAR),
    &(const TgParameter)TG_GAIN_PARAMETER(TgPoissonSettings, gain),
    &(const TgParameter)TG_CENTERED_PARAMETER(TgPoissonSettings, centered),
    &(const TgParameter)TG_EXPAND_PARAMETER(TgPoissonSettings, expand, TRUE, annotate_expand),
    &(const TgParameter)TG_DITHER_PARAMETER(TgPoissonSettings, dither, TRUE),
    NULL,
};

static TgPoissonParams params_of(const TgPoissonSettings *settings)
{
  TgPoissonParams params = TG_POISSON_PARAMS_INIT;
  params.output = settings->output;
  params.scale = settings->scale;
  params.ratio = settings->ratio;
  params.boundary = settings->boundary;
  params.gain = settings->gain;
  params.centered = settings->centered;
  return params;
}

/* The kernel's tail is too heavy to cut off, so every pixel depends on the whole input. */
static TgFootprint footprint(const void *data)
{
  const TgPoissonSettings *settings = data;
  bool is_identity = settings->output == TG_POISSON_LOWPASS && settings->scale == 0;
  int reach = is_identity ? 0 : TG_MAX_SIDE;
  TgFootprint result = {reach,
                        reach,
                        .is_identity = is_identity,
                        .space = settings->space,
                        .dithers = settings->dither && settings->output == TG_POISSON_LOWPASS,
                        .cost = 200};
  if (settings->expand && settings->boundary == TG_BOUNDARY_ZERO &&
      settings->output == TG_POISSON_LOWPASS) {
    result.growth_per_area = settings->scale / (2 * G_PI * FAINTEST_GLOW);
    result.growth_x = result.growth_y =
        MIN((int)ceil(GROWTH_IN_SCALES * settings->scale), MAX_GROWTH);
  }
  return result;
}

static bool run(const void *settings, const TgPicture *picture, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  (void)place;
  TgPoissonParams params = params_of(settings);
  return tg_poisson_picture(&params, picture, options, error);
}

const TgFilter tg_poisson_filter = {
    .operation = "truegauss:poisson",
    .title = N_("Poisson Blur"),
    .description = N_("Blur with a sharp core and a long glow, or measure local amplitude, phase "
                      "and orientation"),
    .list = {parameters, sizeof(TgPoissonSettings)},
    .footprint = footprint,
    .run = run,
};
