/* The blur's public functions: parameters in, a plan out. */
#include "blur.h"

#include "base/arguments.h"
#include "base/samples.h"
#include "engines/route.h"
#include "methods/methods.h"
#include "picture/picture.h"

/* The weight that tg_blur_reach() leaves out. */
#define BEYOND_REACH 1e-6

static bool check_k(const TgMethodInfo *method, int k, TgError *error)
{
  return k == 0 || method->k_meaning == TG_K_UNUSED || (k >= method->k_min && k <= method->k_max) ||
         tg_fail(error, TG_ERROR_ARGUMENT, "k must be from %d to %d for %s, not %d", method->k_min,
                 method->k_max, method->name, k);
}

bool tg_blur_adopt(const TgBlurParams *given, TgBlurParams *params, TgError *error)
{
  *params = (TgBlurParams)TG_BLUR_PARAMS_INIT;
  return tg_adopt(params, given, "TgBlurParams", error) &&
         tg_check_range("sigma_x", params->sigma_x, 0, TG_MAX_SIGMA, error) &&
         tg_check_range("sigma_y", params->sigma_y, 0, TG_MAX_SIGMA, error) &&
         tg_check_range("method", params->method, 0, tg_method_count() - 1, error) &&
         check_k(tg_method_info(params->method), params->k, error) &&
         tg_check_range("gamma", params->gamma, 0, TG_MAX_GAMMA, error) &&
         tg_check_range("boundary", params->boundary, 0, TG_BOUNDARY_ZERO, error) &&
         tg_check_range("tolerance", params->tolerance, TG_MIN_TOLERANCE, TG_MAX_TOLERANCE, error);
}

bool tg_blur_check(const TgBlurParams *params, TgError *error)
{
  TgBlurParams adopted;
  return tg_blur_adopt(params, &adopted, error);
}

static TgDesign design_or_identity(const TgBlurParams *given, double negligible)
{
  TgBlurParams params;
  TgDesign design = {0};
  if (tg_blur_adopt(given, &params, NULL))
    tg_design(&params, negligible, &design);
  return design;
}

void tg_blur_reach(const TgBlurParams *params, int *reach_x, int *reach_y)
{
  TgDesign design = design_or_identity(params, BEYOND_REACH);
  *reach_x = tg_kernel_reach(&design.x);
  *reach_y = tg_kernel_reach(&design.y);
}

void tg_blur_route(const TgBlurParams *params, TgRoute *route_x, TgRoute *route_y)
{
  TgDesign design = design_or_identity(params, tg_negligible(TG_FLOAT));
  *route_x = tg_route_of(&design, &design.x);
  *route_y = tg_route_of(&design, &design.y);
}

TgConvolution tg_blur_convolution(const TgBlurParams *params, const TgLayout *layout)
{
  TgConvolution blur = {.boundary = params->boundary, .whole = params->whole, .layout = *layout};
  tg_design(params, tg_negligible(layout->type), &blur.design);
  return blur;
}

TgPlan *tg_blur_plan(const TgBlurParams *given, const TgLayout *layout, TgError *error)
{
  TgBlurParams params;
  if (!tg_blur_adopt(given, &params, error) || !tg_check_layout(layout, error))
    return NULL;
  TgConvolution blur = tg_blur_convolution(&params, layout);
  TgPlan *plan = tg_alloc(sizeof *plan);
  if (plan && tg_plan_init(plan, &blur, true))
    return plan;
  tg_fail_memory(error, sizeof *plan + (plan ? plan->arena.bytes : 0));
  tg_plan_free(plan);
  return NULL;
}

bool tg_blur_picture(const TgBlurParams *given_params, const TgPicture *given_picture,
                     const TgRunOptions *options, TgError *error)
{
  TgBlurParams params;
  TgPicture picture;
  if (!tg_blur_adopt(given_params, &params, error) ||
      !tg_picture_adopt(given_picture, &picture, error))
    return false;

  TgConvolution blur = tg_blur_convolution(&params, &picture.layout);
  return tg_run_filter(tg_smooth, tg_smoothing_memory, &blur, &picture, options, error);
}
