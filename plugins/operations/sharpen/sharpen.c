/* truegauss:sharpen */
#include "sharpen.h"

#include "../tolerance.h"

#include <gegl-plugin.h>

static const TgChoice *method_choices(void)
{
  static const TgChoice choices[] = {
      {TG_SHARPEN_RESTORE, "restore", N_("Restore")},
      {TG_SHARPEN_UNSHARP, "unsharp", N_("Unsharp mask")},
      {TG_SHARPEN_INVERSE, "inverse", N_("Exact inverse")},
      {0},
  };
  return choices;
}

static void annotate_k(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "visible", "method {inverse}");
}

static char *measured_to_text(const void *settings)
{
  return tg_measured_noise_to_text(&((const TgSharpenSettings *)settings)->measured);
}

static void measured_from_text(void *settings, const char *text)
{
  ((TgSharpenSettings *)settings)->measured = tg_measured_noise_from_text(text);
}

static void annotate_noise(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "visible", "method {restore}");
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgSharpenSettings, field)

static const TgParameter *const parameters[] = {
    &(const TgParameter){
        "sigma", N_("B_lur to undo (σ)"),
        N_("Standard deviation of the blur, in pixels; only the unsharp mask goes beyond 10"),
        FIELD(DOUBLE, sigma), 0, TG_MAX_SIGMA, 0.8, .slider_maximum = TG_MAX_UNDONE_SIGMA,
        .slider_gamma = 2, .step = 0.05, .digits = 2, .is_length = TRUE},
    &(const TgParameter){"method", N_("_Method"), N_("How the blur is undone"),
                         FIELD(CHOICE, method), .choices = method_choices,
                         .enum_name = "TrueGaussSharpenMethod"},
    &(const TgParameter){"amount", N_("Am_ount"),
                         N_("The factor on what the method changes; 0 changes nothing"),
                         FIELD(DOUBLE, amount), 0, TG_MAX_SHARPEN_AMOUNT, 1, .slider_maximum = 3,
                         .step = 0.05, .digits = 2},
    &(const TgParameter)TG_NOISE_PARAMETER(TgSharpenSettings, noise, annotate_noise),
    &(const TgParameter){
        "k", N_("Order (_K)"),
        N_("The order of the recursive blur that is inverted, from 3 to 5; 0 takes 5"),
        FIELD(INT, k), 0, 5, .annotate = annotate_k},
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgSharpenSettings, boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgSharpenSettings, space, TG_SPACE_LINEAR),
    &(const TgParameter)TG_MEASURED_NOISE_PARAMETER(measured_to_text, measured_from_text,
                                                    annotate_noise),
    NULL,
};

double tg_largest_sharpen_sigma(TgSharpenMethod method)
{
  return method == TG_SHARPEN_UNSHARP ? TG_MAX_SIGMA : TG_MAX_UNDONE_SIGMA;
}

/* An effect keeps its σ and K when its method is changed, so the nearest that apply are taken. */
static TgSharpenParams params_of(const TgSharpenSettings *settings)
{
  TgSharpenParams params = TG_SHARPEN_PARAMS_INIT;
  params.method = settings->method;
  params.sigma = MIN(settings->sigma, tg_largest_sharpen_sigma(settings->method));
  params.amount = settings->amount;
  params.boundary = settings->boundary;
  params.is_light = settings->space == TG_SPACE_LINEAR;
  params.noise = settings->noise;
  params.profile = tg_measured_profile(&settings->measured, settings->space);
  params.tolerance = settings->tolerance > 0 ? settings->tolerance : TG_DEFAULT_TOLERANCE;
  params.k = tg_nearest_k(TG_METHOD_VYV, settings->k);
  return params;
}

static TgFootprint footprint(const void *data)
{
  static const double costs[] = {
      [TG_SHARPEN_RESTORE] = 400, [TG_SHARPEN_UNSHARP] = 20, [TG_SHARPEN_INVERSE] = 100};
  const TgSharpenSettings *settings = data;
  TgSharpenParams params = params_of(settings);
  int side = tg_sharpen_tile_side(&params), reach = side > 0 ? side : tg_sharpen_reach(&params);
  return (TgFootprint){reach,
                       reach,
                       .wraps = params.boundary == TG_BOUNDARY_WRAP,
                       .is_identity = reach == 0,
                       .space = settings->space,
                       .tile_side = side,
                       .cost = costs[settings->method]};
}

static bool run(const void *settings, const TgPicture *picture, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  TgSharpenParams params = params_of(settings);
  params.whole = place->whole;
  return tg_sharpen_picture(&params, picture, options, error);
}

static void rescale(void *data, double scale)
{
  TgSharpenSettings *settings = data;
  tg_rescale_noise(&settings->noise, &settings->measured, scale);
}

static void suit_precision(void *data, const Babl *stored)
{
  TgSharpenSettings *settings = data;
  settings->tolerance = tg_tolerance_for(stored, settings->space, FALSE);
  tg_suit_measured_noise(&settings->measured, stored);
}

/* Measures for any method and noise, since the user may later change those in the effect. */
static bool measure(void *data, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  TgSharpenSettings *settings = data;
  TgSharpenParams params = params_of(settings);
  settings->measured = (TgMeasuredNoise){.space = settings->space};
  return tg_sharpen_profile(&params, picture, options, &settings->measured.profile, error);
}

const TgFilter tg_sharpen_filter = {
    .operation = "truegauss:sharpen",
    .title = N_("True Gaussian Sharpen"),
    .description = N_("Undo a Gaussian blur, without halos or amplified noise"),
    .list = {parameters, sizeof(TgSharpenSettings)},
    .footprint = footprint,
    .run = run,
    .rescale = rescale,
    .suit_precision = suit_precision,
    .measure = measure,
};
