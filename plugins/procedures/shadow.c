#include "shadow.h"

#include "operations/render.h"

typedef struct {
  double from, to;
} Share;

static bool report_progress(void *user, double fraction)
{
  const Share *share = user;
  gimp_progress_update(share->from + fraction * (share->to - share->from));
  return true;
}

/* A copy, since the filter's threads may not talk to GIMP while this one reports progress. Its
 * origin is the corner of `area`. */
static GeglBuffer *fetch(GimpDrawable *drawable, const GeglRectangle *area)
{
  g_autoptr(GeglBuffer) remote = gimp_drawable_get_buffer(drawable);
  GeglRectangle extent = {0, 0, area->width, area->height};
  GeglBuffer *local = gegl_buffer_new(&extent, gegl_buffer_get_format(remote));
  gegl_buffer_copy(remote, area, GEGL_ABYSS_NONE, local, &extent);
  return local;
}

static GeglBuffer *fetch_selection(GimpDrawable *drawable, GeglRectangle area)
{
  int x, y;
  gimp_drawable_get_offsets(drawable, &x, &y);
  area.x += x;
  area.y += y;
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(drawable));
  return fetch(GIMP_DRAWABLE(gimp_image_get_selection(image)), &area);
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

bool tg_merge_through_shadow(const TgFilter *filter, const void *given, GimpDrawable *drawable,
                             const GeglRectangle *input, gboolean weighted, double from, double to,
                             TgError *error)
{
  gegl_init(NULL, NULL);
  g_autoptr(GeglBuffer) source = fetch(drawable, input);
  g_autoptr(GeglBuffer) weights = weighted ? fetch_selection(drawable, *input) : NULL;
  g_autofree void *settings = tg_settings_for_format(filter, given, gegl_buffer_get_format(source));
  TgRender render = {.filter = filter,
                     .settings = settings,
                     .footprint = filter->footprint(settings),
                     .input = source,
                     .input_bounds = *gegl_buffer_get_extent(source),
                     .weights = weights,
                     .progress = report_progress,
                     .user = &(Share){from, to}};
  render.format = tg_working_format(gegl_buffer_get_format(source), render.footprint.space);
  render.bounds = tg_footprint_bounds(&render.footprint, &render.input_bounds);

  g_autoptr(GeglBuffer) result = gegl_buffer_new(&render.bounds, gegl_buffer_get_format(source));
  render.output = result;
  if (!tg_render(&render, &render.bounds, error))
    return false;
  const GeglRectangle *bounds = &render.bounds;
  if (bounds->width > input->width || bounds->height > input->height)
    gimp_layer_resize(GIMP_LAYER(drawable), bounds->width, bounds->height, -bounds->x, -bounds->y);
  tg_write_through_shadow(result, bounds, drawable, input->x, input->y);
  return true;
}
