/* The blur's public functions: parameters in, a plan out. */
#include "blur.h"

#include "driver/plan.h"
#include "methods/methods.h"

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

static TgRoute route_of(const TgDesign *design, const TgKernel *kernel)
{
  if (kernel->count == 0)
    return TG_ROUTE_NONE;
  if (design->is_heat)
    return tg_suits_tiles(design) ? TG_ROUTE_EULER_STEPS : TG_ROUTE_TRANSFORM;
  switch (kernel->factors[0].engine) {
  case TG_ENGINE_TAPS:
    return kernel->factors[0].reach > TG_MAX_DIRECT_RADIUS ? TG_ROUTE_TRANSFORM : TG_ROUTE_DIRECT;
  case TG_ENGINE_MULTIRATE:
    return TG_ROUTE_MULTIRATE;
  case TG_ENGINE_BOXES:
    return TG_ROUTE_RUNNING_SUMS;
  case TG_ENGINE_POLES:
    return TG_ROUTE_RECURSIVE;
  default:
    return TG_ROUTE_TRANSFORM;
  }
}

void tg_blur_route(const TgBlurParams *params, TgRoute *route_x, TgRoute *route_y)
{
  TgDesign design = design_or_identity(params, tg_negligible(TG_FLOAT));
  *route_x = route_of(&design, &design.x);
  *route_y = route_of(&design, &design.y);
}

bool tg_design_is_noisy(const TgDesign *design)
{
  TgRoute x = route_of(design, &design->x), y = route_of(design, &design->y);
  return x == TG_ROUTE_RECURSIVE || x == TG_ROUTE_TRANSFORM || y == TG_ROUTE_RECURSIVE ||
         y == TG_ROUTE_TRANSFORM;
}

TgPlan *tg_blur_plan(const TgBlurParams *given, const TgLayout *layout, TgError *error)
{
  TgBlurParams params;
  if (!tg_blur_adopt(given, &params, error) || !tg_check_layout(layout, error))
    return NULL;
  TgDesign design;
  tg_design(&params, tg_negligible(layout->type), &design);
  return tg_plan_new(&design, layout, params.boundary, &params.whole, error);
}
