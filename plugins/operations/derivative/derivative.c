/* truegauss:derivative */
#include "derivative.h"

#include "../analytic.h"

#include <gegl-plugin.h>
#include <math.h>

static const TgChoice *output_choices(void)
{
  static const TgChoice choices[] = {
      {TG_DERIVATIVE_GRADIENT, "gradient", N_("Gradient magnitude")},
      {TG_DERIVATIVE_DIRECTION, "direction", N_("Gradient direction")},
      {TG_DERIVATIVE_DX, "dx", N_("Slope across (dx)")},
      {TG_DERIVATIVE_DY, "dy", N_("Slope down (dy)")},
      {TG_DERIVATIVE_DXX, "dxx", N_("Curvature across (dxx)")},
      {TG_DERIVATIVE_DXY, "dxy", N_("Twist (dxy)")},
      {TG_DERIVATIVE_DYY, "dyy", N_("Curvature down (dyy)")},
      {TG_DERIVATIVE_LAPLACIAN, "laplacian", N_("Laplacian")},
      {0},
  };
  return choices;
}

/* The blur's methods, less those that the core cannot differentiate. */
static const TgChoice *method_choices(void)
{
  static TgChoice *choices;
  if (g_once_init_enter(&choices)) {
    TgChoice *valid = g_new0(TgChoice, tg_method_count() + 1), *next = valid;
    TgDerivativeParams params = TG_DERIVATIVE_PARAMS_INIT;
    for (const TgChoice *choice = tg_method_choices(); choice->nick; choice++) {
      params.method = choice->value;
      if (tg_derivative_check(&params, NULL))
        *next++ = *choice;
    }
    g_once_init_leave(&choices, valid);
  }
  return choices;
}

static void annotate_k(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "sensitive", "method {vyv}");
}

static void annotate_gamma(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "sensitive", "method {discrete}");
}

static void annotate_scale_normalized(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "sensitive", "! result {direction}");
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgDerivativeSettings, field)

static const TgParameter *const parameters[] = {
    &(const TgParameter){"output", N_("Out_put"), N_("What is measured, in each color channel"),
                         FIELD(CHOICE, output), .role = TG_ROLE_OUTPUT, .choices = output_choices,
                         .enum_name = "TrueGaussDerivativeOutput"},
    &(const TgParameter){
        "sigma", N_("Sca_le (σ)"),
        N_("Standard deviation of the Gaussian, in pixels; finer detail is ignored"),
        FIELD(DOUBLE, sigma), 0, TG_MAX_SIGMA, 2, .slider_maximum = 100, .slider_gamma = 3,
        .step = 0.1, .digits = 2, .is_length = TRUE},
    &(const TgParameter){"method", N_("_Method"), N_("The algorithm that computes the derivative"),
                         FIELD(CHOICE, method), .role = TG_ROLE_METHOD, .choices = method_choices,
                         .enum_name = "TrueGaussDerivativeMethod"},
    &(const TgParameter){"k", N_("Order (_K)"),
                         N_("The order of the recursive filter; 0 takes 4 for first derivatives "
                            "and 5 for second ones"),
                         FIELD(INT, k), 0, TG_LARGEST_K, .role = TG_ROLE_K, .annotate = annotate_k},
    &(const TgParameter)TG_GAMMA_PARAMETER(TgDerivativeSettings, gamma, annotate_gamma),
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgDerivativeSettings, boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgDerivativeSettings, space, TG_SPACE_LINEAR),
    &(const TgParameter){"scale-normalized", N_("_Normalize for scale"),
                         N_("Multiply by σ to the derivative’s order, so that an edge is as strong "
                            "at every scale"),
                         FIELD(BOOLEAN, scale_normalized), .initial = TRUE,
                         .annotate = annotate_scale_normalized},
    &(const TgParameter)TG_GAIN_PARAMETER(TgDerivativeSettings, gain),
    &(const TgParameter)TG_CENTERED_PARAMETER(TgDerivativeSettings, centered),
    NULL,
};

static TgDerivativeParams params_of(const TgDerivativeSettings *settings)
{
  TgDerivativeParams params = TG_DERIVATIVE_PARAMS_INIT;
  params.output = settings->output;
  params.sigma = settings->sigma;
  params.method = settings->method;
  params.k = tg_nearest_k(settings->method, settings->k);
  params.gamma = settings->gamma;
  params.boundary = settings->boundary;
  params.scale_normalized = settings->scale_normalized;
  params.gain = settings->gain;
  params.centered = settings->centered;
  return params;
}

static TgFootprint footprint(const void *data)
{
  const TgDerivativeSettings *settings = data;
  TgDerivativeParams params = params_of(settings);
  int reach = tg_derivative_reach(&params);
  return (TgFootprint){reach, reach, .wraps = params.boundary == TG_BOUNDARY_WRAP,
                       .space = settings->space,
                       .cost = params.method == TG_METHOD_AUTO ? 25 : 200};
}

static bool run(const void *settings, const TgPicture *picture, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  TgDerivativeParams params = params_of(settings);
  params.whole = place->whole;
  return tg_derivative_picture(&params, picture, options, error);
}

/* On a reduced picture, derivatives are still to be per pixel of the full size. */
static void rescale(void *data, double scale)
{
  TgDerivativeSettings *settings = data;
  if (!settings->scale_normalized)
    settings->gain *= pow(scale, tg_derivative_order(settings->output));
}

const TgFilter tg_derivative_filter = {
    .operation = "truegauss:derivative",
    .title = N_("Gaussian Derivatives"),
    .description = N_("Measure edges, slopes and curvature at the scale that you choose"),
    .list = {parameters, sizeof(TgDerivativeSettings)},
    .footprint = footprint,
    .run = run,
    .rescale = rescale,
};
