#include "route.h"

#include "tile.h"

/* Measured: beyond this radius a transform gives the same result sooner. */
#define MAX_DIRECT_RADIUS 160

TgEngine tg_engine_for(const TgFactor *factor)
{
  bool is_long = factor->engine == TG_ENGINE_TAPS && factor->taps.radius > MAX_DIRECT_RADIUS;
  return is_long ? TG_ENGINE_SPECTRUM : factor->engine;
}

TgRoute tg_route_of(const TgDesign *design, const TgKernel *kernel)
{
  static const TgRoute routes[TG_ENGINE_COUNT] = {
      [TG_ENGINE_TAPS] = TG_ROUTE_DIRECT,        [TG_ENGINE_MULTIRATE] = TG_ROUTE_MULTIRATE,
      [TG_ENGINE_BOXES] = TG_ROUTE_RUNNING_SUMS, [TG_ENGINE_POLES] = TG_ROUTE_RECURSIVE,
      [TG_ENGINE_SPECTRUM] = TG_ROUTE_TRANSFORM,
  };
  if (kernel->count == 0)
    return TG_ROUTE_NONE;
  if (!tg_design_separates(design))
    return tg_suits_tiles(design) ? TG_ROUTE_EULER_STEPS : TG_ROUTE_TRANSFORM;
  return routes[tg_engine_for(kernel->factors)];
}

bool tg_design_is_noisy(const TgDesign *design)
{
  TgRoute x = tg_route_of(design, &design->x), y = tg_route_of(design, &design->y);
  return x == TG_ROUTE_RECURSIVE || x == TG_ROUTE_TRANSFORM || y == TG_ROUTE_RECURSIVE ||
         y == TG_ROUTE_TRANSFORM;
}
