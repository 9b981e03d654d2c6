#include "cache.h"

#include "region.h"

#include <gegl-plugin.h>

void tg_cache_init(TgCache *cache)
{
  *cache = (TgCache){.stale = tg_region_new()};
  g_mutex_init(&cache->lock);
}

void tg_cache_clear(TgCache *cache)
{
  g_clear_pointer(&cache->render, tg_render_unref);
  g_array_unref(cache->stale);
  tg_intermediates_clear(&cache->intermediates);
  g_clear_object(&cache->result);
  g_mutex_clear(&cache->lock);
}

/* The lock is held. */
static void invalidate_all(TgCache *cache)
{
  cache->has_changed_all = TRUE;
  cache->has_failed = FALSE;
  g_array_set_size(cache->stale, 0);
  if (cache->render && cache->render->block_side > 0)
    tg_region_add(cache->stale, &cache->render->filtered);
}

/* Whether what was computed for one serves the other, given the same pixels. */
static gboolean are_alike(const TgRender *first, const TgRender *second)
{
  const TgRenderSpec *a = &first->spec, *b = &second->spec;
  return memcmp(a->settings, b->settings, a->filter->list.settings_size) == 0 &&
         a->stored == b->stored && a->source == b->source && first->format == second->format &&
         gegl_rectangle_equal(&a->input, &b->input) && gegl_rectangle_equal(&a->layer, &b->layer) &&
         gegl_rectangle_equal(&first->filtered, &second->filtered) && a->aux == b->aux &&
         gegl_rectangle_equal(&a->aux_bounds, &b->aux_bounds) && a->aux_x == b->aux_x &&
         a->aux_y == b->aux_y && (first->block_side > 0) == (second->block_side > 0);
}

/* Takes ownership of `render`. */
static void set_render(TgCache *cache, TgRender *render)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
  g_autoptr(TgRender) old = cache->render;
  cache->render = render;
  if (!old || !are_alike(old, render))
    invalidate_all(cache);
}

void tg_cache_configure(TgCache *cache, const TgRenderSpec *given)
{
  TgRenderSpec spec = *given;
  g_mutex_lock(&cache->lock);
  spec.has_missing = cache->has_missing;
  g_mutex_unlock(&cache->lock);
  set_render(cache, tg_render_new(&spec));
}

TgRender *tg_cache_render(TgCache *cache)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
  return cache->render ? tg_render_ref(cache->render) : NULL;
}

GeglRectangle tg_cache_invalidate(TgCache *cache, const GeglRectangle *area)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
  const TgRender *render = cache->render;
  cache->is_request_outdated = TRUE;
  if (!area || !render || gegl_rectangle_is_infinite_plane(area)) {
    cache->has_missing = FALSE;
    invalidate_all(cache);
    return render ? render->filtered : (GeglRectangle){0};
  }

  GeglRectangle inside, affected = tg_render_affected(render, area);
  if (gegl_rectangle_is_empty(&affected))
    return affected;
  int reach = cache->fill_reach;
  affected = (GeglRectangle){affected.x - reach, affected.y - reach, affected.width + 2 * reach,
                             affected.height + 2 * reach};
  /* It is not yet known whether the run that is under way fills a hole. */
  gegl_rectangle_bounding_box(&affected, &affected, &cache->running);
  gegl_rectangle_bounding_box(&affected, &affected, &cache->from_all);
  gegl_rectangle_intersect(&affected, &affected, &render->filtered);
  cache->from_all = (GeglRectangle){0};

  if (gegl_rectangle_intersect(&inside, area, &render->filtered))
    gegl_rectangle_bounding_box(&cache->changed, &cache->changed, &inside);
  if (render->block_side > 0)
    tg_region_add(cache->stale, &affected);
  cache->has_failed = FALSE;
  return affected;
}

static double pixels_read(const TgRender *render, const GeglRectangle *area)
{
  GeglRectangle window = tg_render_window(render, area);
  return (double)window.width * window.height;
}

/* The rectangles that have to be rendered for `area`. The lock is held. */
static GArray *work_for(const TgCache *cache, const GeglRectangle *area)
{
  const TgRender *render = cache->render;
  GeglRectangle blocks = tg_render_blocks(render, area);
  if (render->block_side == 0) {
    GArray *work = tg_region_new();
    tg_region_add(work, &blocks);
    return work;
  }
  GArray *work = tg_region_within(cache->stale, &blocks);
  GeglRectangle bounds = tg_region_bounds(work);
  double apart = 0;
  for (guint i = 0; i < work->len; i++)
    apart += pixels_read(render, &g_array_index(work, GeglRectangle, i));
  if (pixels_read(render, &bounds) <= apart)
    tg_region_add(work, &bounds);
  return work;
}

GeglRectangle tg_cache_request(TgCache *cache, const GeglRectangle *area)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
  g_autoptr(GArray) work = work_for(cache, area);
  GeglRectangle bounds = tg_region_bounds(work);
  cache->is_request_outdated = FALSE;
  return cache->has_failed ? (GeglRectangle){0} : tg_render_window(cache->render, &bounds);
}

gboolean tg_cache_is_request_outdated(TgCache *cache)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
  return cache->is_request_outdated;
}

/* Drops what the changes have outdated. The lock is held. */
static void apply_changes(TgCache *cache)
{
  TgIntermediates *kept = &cache->intermediates;
  const GeglRectangle *changed = &cache->changed, *filtered = &cache->render->filtered;
  if (cache->has_changed_all) {
    tg_blur_cache_forget(kept->coarse, NULL);
    /* A result that is kept again is overwritten, which spares allocating its tiles. */
    if (cache->render->block_side == 0)
      g_clear_object(&cache->result);
  } else if (!gegl_rectangle_is_empty(changed) && kept->coarse) {
    tg_blur_cache_forget(kept->coarse, &(TgRect){changed->x - filtered->x, changed->y - filtered->y,
                                                 changed->width, changed->height});
  }
  if (cache->has_changed_all || !gegl_rectangle_is_empty(changed))
    g_clear_pointer(&kept->overview, tg_overview_free);
  cache->changed = (GeglRectangle){0};
  cache->has_changed_all = FALSE;
}

static gboolean suits(GeglBuffer *result, const TgRender *render, const Babl *format)
{
  return gegl_buffer_get_format(result) == format &&
         gegl_rectangle_equal(gegl_buffer_get_extent(result), &render->filtered);
}

/* Returns what is to be rendered, which counts as valid from now on: a change that arrives during
 * the run makes it stale again. Returns NULL if the cache has given up. */
static GArray *begin_run(TgCache *cache, int level, const Babl *format, const GeglRectangle *area,
                         TgRender **render)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
  *render = tg_render_ref(cache->render);
  if (level != cache->level || (cache->result && !suits(cache->result, *render, format))) {
    invalidate_all(cache);
    g_clear_object(&cache->result);
    cache->level = level;
  }
  if (cache->has_failed)
    return NULL;
  apply_changes(cache);
  GArray *work = work_for(cache, area);
  for (guint i = 0; i < work->len; i++)
    tg_region_remove(cache->stale, &g_array_index(work, GeglRectangle, i));
  cache->running = tg_region_bounds(work);
  return work;
}

static void end_run(TgCache *cache, const TgRender *render, bool done)
{
  TgIntermediates *kept = &cache->intermediates;
  g_mutex_lock(&cache->lock);
  if (kept->has_filled)
    cache->fill_reach = MAX(cache->fill_reach, (TG_FILL_REACH + 1) << cache->level);
  if (kept->has_filled && kept->overview)
    gegl_rectangle_bounding_box(&cache->from_all, &cache->from_all, &cache->running);
  if (!done && render->block_side > 0)
    tg_region_add(cache->stale, &cache->running);
  cache->has_failed = !done && render->block_side == TG_MAX_SIDE;
  cache->has_missing |= kept->has_met_missing;
  cache->running = (GeglRectangle){0};
  gboolean changes_strategy = done && kept->has_met_missing && cache->render == render;
  g_mutex_unlock(&cache->lock);

  kept->has_filled = kept->has_met_missing = FALSE;
  if (changes_strategy)
    set_render(cache, tg_render_new_for_missing(render));
}

static GeglBuffer *output_for(TgCache *cache, const TgRender *render, int level, const Babl *format,
                              const GeglRectangle *area)
{
  if (render->block_side == 0)
    return level == 0 ? tg_render_new_output(render, format, area) : gegl_buffer_new(area, format);
  if (!cache->result) {
    cache->result = gegl_buffer_new(&render->filtered, format);
    /* Or the next operation might work in place. */
    gegl_object_set_has_forked(G_OBJECT(cache->result));
  }
  return g_object_ref(cache->result);
}

GeglBuffer *tg_cache_run(TgCache *cache, const TgRenderIo *given, const Babl *format,
                         const GeglRectangle *area, TgError *error)
{
  *error = (TgError){.status = TG_OK};
  g_autoptr(TgRender) render = NULL;
  g_autoptr(GArray) work = begin_run(cache, given->level, format, area, &render);
  if (!work)
    return NULL;
  TgRenderIo io = *given;
  io.intermediates = &cache->intermediates;
  g_autoptr(GeglBuffer) output = io.output = output_for(cache, render, io.level, format, area);
  bool done = true;
  for (guint i = 0; done && i < work->len; i++)
    done = tg_render_run(render, &io, &g_array_index(work, GeglRectangle, i), error);
  end_run(cache, render, done);
  return done ? g_steal_pointer(&output) : NULL;
}
