#include "coarse-cache.h"

/* GEGL reports a change on the thread that has made it, and GIMP writes on several. */
static GMutex lock;

void tg_coarse_cache_invalidate(TgCoarseCache *cache, const GeglRectangle *area)
{
  g_mutex_lock(&lock);
  GeglRectangle inside;
  if (!area)
    cache->has_changed_everywhere = TRUE;
  else if (gegl_rectangle_intersect(&inside, area, &cache->key.bounds))
    gegl_rectangle_bounding_box(&cache->changed, &cache->changed, &inside);
  g_mutex_unlock(&lock);
}

void tg_coarse_cache_reconsider(TgCoarseCache *cache)
{
  g_mutex_lock(&lock);
  if (cache->has_changed_everywhere || !gegl_rectangle_is_empty(&cache->changed))
    cache->has_met_hole = FALSE;
  g_mutex_unlock(&lock);
}

static gboolean are_equal(const TgCoarseKey *a, const TgCoarseKey *b)
{
  return a->format == b->format && gegl_rectangle_equal(&a->bounds, &b->bounds) &&
         gegl_rectangle_equal(&a->input_bounds, &b->input_bounds) && a->weights_x == b->weights_x &&
         a->weights_y == b->weights_y;
}

TgBlurCache *tg_coarse_cache_select(TgCoarseCache *cache, const TgCoarseKey *key)
{
  g_mutex_lock(&lock);
  const GeglRectangle *changed = &cache->changed;
  if (cache->has_changed_everywhere || !are_equal(&cache->key, key))
    tg_blur_cache_forget(cache->blur, NULL);
  else if (!gegl_rectangle_is_empty(changed))
    tg_blur_cache_forget(cache->blur,
                         &(TgRect){changed->x - key->bounds.x, changed->y - key->bounds.y,
                                   changed->width, changed->height});
  cache->key = *key;
  cache->changed = (GeglRectangle){0};
  cache->has_changed_everywhere = FALSE;
  g_mutex_unlock(&lock);

  if (!cache->blur)
    cache->blur = tg_blur_cache_new();
  return cache->blur;
}

void tg_coarse_cache_clear(TgCoarseCache *cache)
{
  g_clear_pointer(&cache->blur, tg_blur_cache_free);
}
