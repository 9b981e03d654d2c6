#include "hole-cache.h"

void tg_hole_cache_select(TgHoleCache *cache, const TgOverviewKey *key)
{
  const TgOverviewKey *old = &cache->key;
  if (old->format != key->format || !gegl_rectangle_equal(&old->bounds, &key->bounds) ||
      old->level != key->level || old->weights_x != key->weights_x ||
      old->weights_y != key->weights_y)
    g_clear_pointer(&cache->overview, tg_overview_free);
  cache->key = *key;
}

void tg_hole_cache_note(TgHoleCache *cache, const GeglRectangle *area)
{
  cache->reach = MAX(cache->reach, (TG_FILL_REACH + 1) << cache->key.level);
  if (cache->overview)
    gegl_rectangle_bounding_box(&cache->from_all, &cache->from_all, area);
}

/* `reach` is kept, since results that stay valid may still depend on it. `from_all` is cleared,
 * since its results are all rendered again, and noted again then. */
GeglRectangle tg_hole_cache_invalidate(TgHoleCache *cache, const GeglRectangle *changed)
{
  /* GEGL reports a change on the thread that has made it, and GIMP writes on several. */
  static GMutex lock;
  g_mutex_lock(&lock);
  GeglRectangle result = *changed;
  int reach = cache->reach;
  if (!gegl_rectangle_is_empty(changed) && !gegl_rectangle_is_infinite_plane(changed))
    result = (GeglRectangle){changed->x - reach, changed->y - reach, changed->width + 2 * reach,
                             changed->height + 2 * reach};
  gegl_rectangle_bounding_box(&result, &result, &cache->from_all);
  cache->from_all = (GeglRectangle){0};
  g_clear_pointer(&cache->overview, tg_overview_free);
  g_mutex_unlock(&lock);
  return result;
}

void tg_hole_cache_clear(TgHoleCache *cache)
{
  tg_overview_free(cache->overview);
  *cache = (TgHoleCache){0};
}
