/* What an operation keeps from chunk to chunk for filling holes of missing pixels: the core's
 * overview of the input, and which results depend on pixels outside their windows. */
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
  int reach;              /* how much further a result reads because of a narrow hole */
  GeglRectangle from_all; /* bounds the results that may depend on all of the input */
} TgHoleCache;

/* Drops an overview that was made for another key. */
void tg_hole_cache_select(TgHoleCache *cache, const TgOverviewKey *key);

/* Notes that holes were filled for the result in `area`. */
void tg_hole_cache_note(TgHoleCache *cache, const GeglRectangle *area);

/* To be called when the input changes. `changed` is the part of the output that this would change
 * if there were no holes. Returns the part that it does change. */
GeglRectangle tg_hole_cache_invalidate(TgHoleCache *cache, const GeglRectangle *changed);

void tg_hole_cache_clear(TgHoleCache *cache);
