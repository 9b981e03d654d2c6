#include "shadow.h"

#include "drawables.h"
#include "map.h"
#include "operations/render.h"
#include "ui/snapshot.h"

typedef struct {
  double from, to;
} Share;

static bool report_progress(void *user, double fraction)
{
  const Share *share = user;
  gimp_progress_update(share->from + fraction * (share->to - share->from));
  return true;
}

/* `area` and the copy are in the drawable's coordinates. */
static GeglBuffer *copy_of_selection(GimpDrawable *drawable, const GeglRectangle *area)
{
  int x, y;
  gimp_drawable_get_offsets(drawable, &x, &y);
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(drawable));
  return tg_copy_of_area(GIMP_DRAWABLE(gimp_image_get_selection(image)), area, x, y);
}

void tg_write_through_shadow(GeglBuffer *pixels, const GeglRectangle *from, GimpDrawable *drawable,
                             int x, int y)
{
  GeglRectangle area = {x, y, from->width, from->height};
  GeglBuffer *shadow = gimp_drawable_get_shadow_buffer(drawable);
  gegl_buffer_copy(pixels, from, GEGL_ABYSS_NONE, shadow, &area);
  g_object_unref(shadow);
  gimp_drawable_merge_shadow(drawable, TRUE);
  gimp_drawable_free_shadow(drawable);
  gimp_drawable_update(drawable, area.x, area.y, area.width, area.height);
}

bool tg_merge_through_shadow(const TgTask *task, double from, double to, TgError *error)
{
  gegl_init(NULL, NULL);
  GimpDrawable *drawable = task->drawable;
  const Babl *stored = gimp_drawable_get_format(drawable);
  g_autofree void *settings = tg_settings_for_format(task->filter, task->settings, stored);
  TgRender render = {
      .filter = task->filter,
      .settings = settings,
      .footprint = task->filter->footprint(settings),
      .stored = stored,
      .layer = {0, 0, gimp_drawable_get_width(drawable), gimp_drawable_get_height(drawable)},
      .input_bounds = task->input,
      .progress = report_progress,
      .user = &(Share){from, to}};
  if (render.footprint.is_identity)
    return true;
  render.format = tg_working_format(stored, render.footprint.space);
  render.bounds = tg_footprint_bounds(&render.footprint, &task->input);
  gboolean grows = !gegl_rectangle_equal(&render.bounds, &task->input);
  GeglRectangle area = grows ? render.bounds : task->selected, filtered;
  gegl_rectangle_intersect(&filtered, &area, &render.bounds);

  /* The filter reads copies, since its threads must not talk to GIMP while this one is reporting
   * progress. */
  g_autoptr(GeglBuffer) source = render.input = tg_copy_of_area(drawable, &task->input, 0, 0);
  g_autoptr(GeglBuffer) weights = render.weights =
      task->weighted ? copy_of_selection(drawable, &task->selected) : NULL;
  g_autoptr(GeglBuffer) map = task->map ? tg_copy_of_map(task->map) : NULL;
  render.map = (TgMap){map, task->map_x, task->map_y};
  /* Where GIMP mixes by a selection it rounds by babl, whose ties differ from a codec's. */
  const Babl *format = tg_has_selection(drawable) ? render.format : stored;
  g_autoptr(GeglBuffer) result = render.output = gegl_rectangle_equal(&filtered, &area)
                                                     ? gegl_buffer_new(&area, format)
                                                     : tg_copy_of_area(drawable, &area, 0, 0);
  if (!tg_render(&render, &filtered, error))
    return false;
  if (grows)
    gimp_layer_resize(GIMP_LAYER(drawable), area.width, area.height, -area.x, -area.y);
  tg_write_through_shadow(result, &area, drawable, task->selected.x, task->selected.y);
  return true;
}
