#include "tile.h"

#include "base/samples.h"

/* Measured: with a longer radius or more steps, separate passes over the image are faster. */
#define MAX_RADIUS 16
#define MAX_STEPS 20

static bool is_short(const TgKernel *kernel)
{
  return kernel->count == 0 || (kernel->count == 1 && kernel->factors[0].engine == TG_ENGINE_TAPS &&
                                kernel->factors[0].reach <= MAX_RADIUS);
}

bool tg_suits_tiles(const TgDesign *design)
{
  const TgJoint *joint = &design->joint;
  if (!tg_design_separates(design))
    return joint->kind == TG_JOINT_HEAT && joint->heat.steps > 0 && joint->heat.steps <= MAX_STEPS;
  return design->x.count + design->y.count > 0 && is_short(&design->x) && is_short(&design->y);
}

static void impulse(double sigma, int radius, double *weights)
{
  (void)sigma;
  weights[radius] = 1;
}

static bool prepare_axis(const TgKernel *kernel, TgArena *arena, TgSampleType type,
                         TgTapsState *state)
{
  TgTaps identity = {.shape = impulse};
  return tg_taps_state(kernel->count ? &kernel->factors[0].taps : &identity, arena, type, state);
}

bool tg_prepare_tiles(const TgDesign *design, TgArena *arena, TgSampleType type,
                      TgTileFilter *filter)
{
  if (!tg_design_separates(design)) {
    TgHeat heat = design->joint.heat;
    *filter = (TgTileFilter){heat.steps, heat.steps, .heat = heat};
    return true;
  }
  *filter = (TgTileFilter){.margin_x = tg_kernel_reach(&design->x),
                           .margin_y = tg_kernel_reach(&design->y)};
  TgTapsState down;
  int radius = filter->margin_y;
  filter->down.weights =
      tg_arena_alloc(arena, 2 * radius + TG_PATCH_OUTPUTS, TG_PATCH_OUTPUTS * tg_sample_size(type));
  if (!filter->down.weights || !prepare_axis(&design->y, arena, type, &down))
    return false;
  for (int out = 0; out < TG_PATCH_OUTPUTS; out++)
    for (int n = -radius; n <= radius; n++)
      tg_set_sample(filter->down.weights, type, (size_t)(out + radius + n) * TG_PATCH_OUTPUTS + out,
                    tg_get_sample(down.weights, type, n < 0 ? -n : n));
  return prepare_axis(&design->x, arena, type, &filter->across);
}
