/* What an operation keeps from chunk to chunk for a wide blur: the core's TgBlurCache, and what has
 * changed in the input since that was last used. */
#pragma once

#include <gegl.h>
#include <truegauss.h>

/* All that the cached pixels depend on, and that the core cannot see. */
typedef struct {
  const Babl *format;
  GeglRectangle bounds, input_bounds;
  int weights_x, weights_y;
} TgCoarseKey;

/* All zeros is an empty cache. */
typedef struct {
  TgBlurCache *blur;
  TgCoarseKey key;
  GeglRectangle changed;
  gboolean has_changed_everywhere;
  gboolean has_met_hole; /* so the cache is of no use until the input changes */
} TgCoarseCache;

/* Notes a change of the input, or with NULL of all of it. Any thread may call this. */
void tg_coarse_cache_invalidate(TgCoarseCache *cache, const GeglRectangle *area);

/* Clears `has_met_hole` if the input has changed since. That changes which window a chunk needs, so
 * call it only between chunks. */
void tg_coarse_cache_reconsider(TgCoarseCache *cache);

/* Returns the core's cache, which has forgotten what has changed; NULL if there is no memory. */
TgBlurCache *tg_coarse_cache_select(TgCoarseCache *cache, const TgCoarseKey *key);

void tg_coarse_cache_clear(TgCoarseCache *cache);
