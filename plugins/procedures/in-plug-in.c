#include "in-plug-in.h"

#include "drawables.h"
#include "in-gimp.h"
#include "module.h"
#include "operations/cache.h"
#include "operations/errors.h"

/* The result is sent in bands of this height. A local filter then has only one in memory. */
#define BAND_ROWS 512

/* Sending one byte of a pixel to or from GIMP, in the units of a footprint's cost. */
#define COST_PER_BYTE_SENT 4

/* The three steps alternate, so the bar shows the sum of how far each has come. */
typedef enum {
  LOADING,
  RENDERING,
  STORING,
  STEP_COUNT
} Step;

typedef struct {
  GeglBuffer *input, *aux; /* in GIMP */
  GeglRectangle window;    /* all that is expected to be read */
  gboolean sends;          /* the target is in GIMP too */
  TgProgress bar;
  double weights[STEP_COUNT], done[STEP_COUNT];
  TgProgress rendering; /* the part of that step which the present band takes */
} Run;

/* Returns the part of the bar over which the step comes to `fraction`, and counts it as done. */
static TgProgress advance(Run *run, Step step, double fraction)
{
  double before = 0, gained = MAX(MIN(fraction, 1) - run->done[step], 0), total = 0;
  for (Step i = 0; i < STEP_COUNT; i++) {
    before += run->weights[i] * run->done[i];
    total += run->weights[i];
  }
  run->done[step] += gained;
  return tg_progress_part(run->bar, before / total, (before + run->weights[step] * gained) / total);
}

static double share_down_to(const GeglRectangle *whole, const GeglRectangle *part)
{
  return (double)(part->y + part->height - whole->y) / whole->height;
}

/* The core's threads read a copy, since they must not talk to GIMP while this one does. */
static GeglBuffer *fetch(void *user, gboolean aux, const GeglRectangle *wanted)
{
  Run *run = user;
  GeglBuffer *remote = aux ? run->aux : run->input;
  GeglRectangle area;
  gegl_rectangle_intersect(&area, wanted, gegl_buffer_get_extent(remote));
  GeglBuffer *copy = gegl_buffer_new(&area, gegl_buffer_get_format(remote));
  tg_copy_with_progress(remote, copy, &area,
                        advance(run, LOADING, aux ? 0 : share_down_to(&run->window, &area)));
  return copy;
}

static bool show_rendering(void *user, double fraction)
{
  Run *run = user;
  TgProgress bar = advance(run, RENDERING, tg_progress_part(run->rendering, 0, fraction).to);
  return tg_show_progress(&bar, 1);
}

/* GIMP would mix a shadow buffer by the selection slowly, and only after its values have been
 * clipped and rounded. Mixing here takes the render's aux buffer, which weights or a map would
 * need, and the module to merge the outcome. */
static gboolean is_mixed_here(const TgTask *task)
{
  return !task->as_layer && !task->weighted && !task->map && tg_has_selection(task->drawable) &&
         tg_gimp_has_module(task->drawable);
}

static GeglBuffer *aux_of(const TgTask *task, TgAuxRole role)
{
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(task->drawable));
  if (role == TG_AUX_NONE)
    return NULL;
  return gimp_drawable_get_buffer(
      role == TG_AUX_MAP ? task->map : GIMP_DRAWABLE(gimp_image_get_selection(image)));
}

static gboolean render_bands(TgCache *cache, Run *run, const GeglRectangle *area,
                             const Babl *format, GeglBuffer *target, GError **error)
{
  TgRenderIo io = {.fetch = fetch, .progress = show_rendering, .user = run};
  for (int y = area->y, end = area->y + area->height; y < end;) {
    GeglRectangle band = {area->x, y, area->width, MIN(BAND_ROWS - y % BAND_ROWS, end - y)};
    g_autoptr(TgRender) render = tg_cache_render(cache);
    GeglRectangle blocks = tg_render_blocks(render, &band);
    run->rendering = (TgProgress){run->done[RENDERING], MIN(share_down_to(area, &blocks), 1)};
    TgError cause;
    g_autoptr(GeglBuffer) result = tg_cache_run(cache, &io, format, &band, &cause);
    if (!result)
      return tg_propagate_failure(&cause, error);
    (run->sends ? tg_send_with_progress : tg_copy_with_progress)(
        result, target, &band, advance(run, STORING, share_down_to(area, &band)));
    /* Unless the next band would have to fetch most of them again. */
    if (2 * render->footprint.reach_y < BAND_ROWS) {
      tg_forget_tiles(run->input);
      if (run->aux)
        tg_forget_tiles(run->aux);
    }
    y += band.height;
  }
  return TRUE;
}

gboolean tg_render_in_plug_in(const TgTask *task, GeglBuffer *target, TgProgress progress,
                              GError **error)
{
  TgRenderSpec spec = tg_task_spec(task);
  spec.demand = TG_DEMAND_MERGE;
  spec.merged = tg_task_area(task);
  if (is_mixed_here(task)) {
    spec.aux = TG_AUX_SELECTION;
    gimp_drawable_get_offsets(task->drawable, &spec.aux_x, &spec.aux_y);
  }
  TgCache cache;
  tg_cache_init(&cache);
  tg_cache_configure(&cache, &spec);
  g_autoptr(TgRender) render = tg_cache_render(&cache);

  g_autoptr(GeglBuffer) input = gimp_drawable_get_buffer(task->drawable);
  g_autoptr(GeglBuffer) aux = aux_of(task, spec.aux);
  double sending = COST_PER_BYTE_SENT * babl_format_get_bytes_per_pixel(spec.stored);
  GeglRectangle blocks = tg_render_blocks(render, &spec.merged);
  Run run = {input,
             aux,
             tg_render_window(render, &blocks),
             !task->as_layer && !tg_task_grows(task),
             progress,
             .weights = {sending, render->footprint.cost, sending}};
  /* Where GIMP mixes by a selection it rounds by babl, whose ties differ from a codec's. */
  gboolean gimp_mixes =
      !task->as_layer && tg_has_selection(task->drawable) && spec.aux != TG_AUX_SELECTION;
  const Babl *format = gimp_mixes ? render->format : spec.stored;
  gboolean done = render_bands(&cache, &run, &spec.merged, format, target, error);
  tg_cache_clear(&cache);
  return done;
}

/* A drawable of the task's format and of at least this size, which is not in the image. */
static GimpDrawable *holder_new(const TgTask *task, const GeglRectangle *area)
{
  if (gimp_item_is_layer_mask(GIMP_ITEM(task->drawable)))
    return GIMP_DRAWABLE(gimp_layer_create_mask(
        gimp_layer_from_mask(GIMP_LAYER_MASK(task->drawable)), GIMP_ADD_MASK_BLACK));
  if (!gimp_item_is_layer(GIMP_ITEM(task->drawable)))
    return GIMP_DRAWABLE(gimp_channel_copy(GIMP_CHANNEL(task->drawable)));
  return GIMP_DRAWABLE(gimp_layer_new(task->image, "", area->width, area->height,
                                      gimp_drawable_type(task->drawable), 100,
                                      GIMP_LAYER_MODE_NORMAL));
}

/* A shadow buffer is taken where it serves, since GIMP frees it if the plug-in is ended. */
static GeglBuffer *stage_for(TgTask *task)
{
  GeglRectangle area = tg_task_area(task);
  if (tg_task_grows(task))
    return gegl_buffer_new(&area, gimp_drawable_get_format(task->drawable));
  if (!is_mixed_here(task))
    return gimp_drawable_get_shadow_buffer(task->drawable);
  task->uninserted = holder_new(task, &area);
  g_autoptr(GeglBuffer) pixels = gimp_drawable_get_buffer(task->uninserted);
  return g_object_new(GEGL_TYPE_BUFFER, "source", pixels, "shift-x", -area.x, "shift-y", -area.y,
                      "x", area.x, "y", area.y, "width", area.width, "height", area.height, NULL);
}

gboolean tg_stage_result(TgTask *task, TgProgress progress, GError **error)
{
  gegl_init(NULL, NULL);
  task->staged = stage_for(task);
  return tg_render_in_plug_in(task, task->staged, progress, error);
}

void tg_commit_result(const TgTask *task)
{
  if (task->uninserted) {
    tg_merge_mixed(task, task->uninserted);
    return;
  }
  GeglRectangle area = tg_task_area(task);
  if (tg_task_grows(task)) {
    gimp_layer_resize(GIMP_LAYER(task->drawable), area.width, area.height, -area.x, -area.y);
    g_autoptr(GeglBuffer) shadow = gimp_drawable_get_shadow_buffer(task->drawable);
    gegl_buffer_copy(task->staged, &area, GEGL_ABYSS_NONE, shadow, gegl_buffer_get_extent(shadow));
    gegl_buffer_flush(shadow);
    area.x = area.y = 0;
  }
  tg_merge_shadow(task->drawable, &area);
}

void tg_merge_shadow(GimpDrawable *drawable, const GeglRectangle *area)
{
  gimp_drawable_merge_shadow(drawable, TRUE);
  gimp_drawable_free_shadow(drawable);
  gimp_drawable_update(drawable, area->x, area->y, area->width, area->height);
}
