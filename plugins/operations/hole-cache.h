/* What is kept between the chunks of one input for filling its holes of missing pixels: the core's
 * overview of that input, and which results have been drawn from beyond their windows. */
#pragma once

#include <gegl.h>
#include <truegauss.h>

/* All that an overview depends on, besides the pixels. */
typedef struct {
  const Babl *format;
  GeglRectangle bounds;
  int level, weights_x, weights_y;
} TgOverviewKey;

/* All zeros is an empty cache. */
typedef struct {
  TgOverview *overview;
  TgOverviewKey key;
  int reach;              /* by which a narrow hole widens what a result depends on */
  GeglRectangle from_all; /* holds the results that may depend on all of the input */
} TgHoleCache;

/* Drops an overview that was made for another key. */
void tg_hole_cache_select(TgHoleCache *cache, const TgOverviewKey *key);

/* Notes that holes were filled for the result in `area`. */
void tg_hole_cache_note(TgHoleCache *cache, const GeglRectangle *area);

/* To be called when the input changes. `changed` is the result that would change with it if there
 * were no holes; returns the result that does. */
GeglRectangle tg_hole_cache_invalidate(TgHoleCache *cache, const GeglRectangle *changed);

void tg_hole_cache_clear(TgHoleCache *cache);
