/* The derivative's public functions. They check the parameters, and choose a route (task.h). */
#include "base/arguments.h"
#include "blur/blur.h"
#include "kernels.h"
#include "picture/picture.h"
#include "simd/cpu.h"

#include <math.h>

#define MAX_GAIN 1e20

TG_DEFINE_VARIANTS(TgDerivativeRoutines, tg_derivative_routines);

static bool check_method(TgMethod method, TgError *error)
{
  return method == TG_METHOD_AUTO || method == TG_METHOD_FIR || method == TG_METHOD_DCT ||
         method == TG_METHOD_VYV || method == TG_METHOD_DISCRETE ||
         tg_fail(error, TG_ERROR_ARGUMENT, "method must be auto, fir, dct, vyv or discrete");
}

static bool adopt(const TgDerivativeParams *given, TgDerivativeParams *params, TgError *error)
{
  *params = (TgDerivativeParams)TG_DERIVATIVE_PARAMS_INIT;
  if (!tg_adopt(params, given, "TgDerivativeParams", error))
    return false;
  TgBlurParams blur = TG_BLUR_PARAMS_INIT;
  blur.method = params->method;
  blur.k = params->k;
  blur.gamma = params->gamma;
  blur.boundary = params->boundary;
  return tg_check_range("output", params->output, 0, TG_DERIVATIVE_LAPLACIAN, error) &&
         tg_check_range("sigma", params->sigma, 0, TG_MAX_SIGMA, error) &&
         check_method(params->method, error) && tg_blur_check(&blur, error) &&
         tg_check_range("gain", params->gain, -MAX_GAIN, MAX_GAIN, error);
}

bool tg_derivative_check(const TgDerivativeParams *params, TgError *error)
{
  TgDerivativeParams adopted;
  return adopt(params, &adopted, error);
}

static const TgDerivativeRoute *route_of(const TgDerivativeParams *params)
{
  if (params->method == TG_METHOD_AUTO)
    return params->sigma < TG_MIN_COARSE_SIGMA ? &tg_direct_route : &tg_coarse_route;
  bool is_short =
      params->method == TG_METHOD_FIR && tg_kernel_radius(params) <= TG_MAX_STENCIL_RADIUS;
  return is_short ? &tg_direct_route : &tg_difference_route;
}

int tg_derivative_reach(const TgDerivativeParams *given)
{
  TgDerivativeParams params;
  return adopt(given, &params, NULL) ? route_of(&params)->reach(&params) : 0;
}

/* A weighted color is a quotient, whose derivative needs all the lower derivatives too. */
static bool needs_partial(TgPartial term, TgPartial partial, bool weighted)
{
  return weighted ? partial.x <= term.x && partial.y <= term.y
                  : partial.x == term.x && partial.y == term.y;
}

static TgDerivativeTask task_for(TgAnalytic *analytic)
{
  const TgDerivativeParams *params = analytic->params;
  /* The quotient rule's terms cancel wherever the color is flat, and floats would leave noise. */
  bool in_double = analytic->weighted || route_of(params)->needs_double;
  analytic->type = in_double ? TG_DOUBLE : analytic->picture.layout.type;
  TgDerivativeTask task = {params,
                           analytic,
                           tg_analytic_stream(analytic),
                           tg_analytic_layout(analytic),
                           tg_analytic_pixel_size(analytic),
                           .routines =
                               tg_derivative_routines_variants[analytic->variant][analytic->type]};

  const TgPartial *own = tg_output_partials(params->output);
  for (int i = 0; i < TG_ORDERS * TG_ORDERS; i++) {
    TgPartial partial = {i % TG_ORDERS, i / TG_ORDERS};
    if (needs_partial(own[0], partial, analytic->weighted) ||
        needs_partial(own[1], partial, analytic->weighted))
      task.partials[task.partial_count++] = partial;
  }
  return task;
}

static bool attempt(TgAnalytic *analytic, TgPhase phase)
{
  TgDerivativeTask task = task_for(analytic);
  return route_of(task.params)->run(&task, phase);
}

static size_t memory(TgAnalytic *analytic, int threads)
{
  TgDerivativeTask task = task_for(analytic);
  return route_of(task.params)->memory(&task, threads);
}

static TgConvolution smoothing(const void *data)
{
  const TgDerivativeParams *params = data;
  TgBlurParams blur = TG_BLUR_PARAMS_INIT;
  blur.sigma_x = blur.sigma_y = params->sigma;
  blur.method = params->method;
  bool takes_default = params->k == 0 && params->method == TG_METHOD_VYV;
  blur.k = takes_default ? tg_derivative_default_k(params->output) : params->k;
  blur.gamma = params->gamma;
  blur.boundary = params->boundary;
  blur.whole = params->whole;
  return tg_blur_convolution(&blur, &(TgLayout){.type = TG_FLOAT});
}

static TgAnalytic analytic_of(const TgDerivativeParams *params)
{
  static const TgAnalyticFilter filter = {attempt, memory, smoothing};
  int power = params->scale_normalized ? tg_derivative_order(params->output) : 0;
  return (TgAnalytic){
      .boundary = params->boundary,
      .gain = params->gain * pow(params->sigma, power),
      .offset = tg_analytic_offset(tg_derivative_is_signed(params->output), params->centered),
      .period = params->output == TG_DERIVATIVE_DIRECTION ? 1 : 0,
      .filter = &filter,
      .params = params,
  };
}

bool tg_derivative_picture(const TgDerivativeParams *given, const TgPicture *picture,
                           const TgRunOptions *options, TgError *error)
{
  TgDerivativeParams params;
  if (!adopt(given, &params, error))
    return false;
  TgAnalytic analytic = analytic_of(&params);
  return tg_picture_adopt(picture, &analytic.picture, error) &&
         tg_analytic_run(&analytic, options, error);
}

size_t tg_derivative_memory(const TgDerivativeParams *given, const TgLayout *layout,
                            const TgRunOptions *options)
{
  TgDerivativeParams params;
  if (!adopt(given, &params, NULL))
    return 0;
  TgAnalytic analytic = analytic_of(&params);
  return tg_analytic_memory(&analytic, layout, options);
}
