#include "region.h"

#define MAX_RECTANGLES 256

GArray *tg_region_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(GeglRectangle));
}

void tg_region_add(GArray *region, const GeglRectangle *area)
{
  GeglRectangle added = *area;
  if (gegl_rectangle_is_empty(&added))
    return;
  for (guint i = 0; i < region->len; i++) {
    const GeglRectangle *old = &g_array_index(region, GeglRectangle, i);
    if (gegl_rectangle_contains(old, &added))
      return;
    if (region->len > MAX_RECTANGLES)
      gegl_rectangle_bounding_box(&added, &added, old);
  }
  tg_region_remove(region, &added);
  g_array_append_val(region, added);
}

void tg_region_remove(GArray *region, const GeglRectangle *area)
{
  /* Backward, so that what is appended or moved into a gap has been looked at already. */
  for (guint i = region->len; i-- > 0;) {
    GeglRectangle old = g_array_index(region, GeglRectangle, i), rest[4];
    if (!gegl_rectangle_intersect(NULL, &old, area))
      continue;
    g_array_remove_index_fast(region, i);
    g_array_append_vals(region, rest, gegl_rectangle_subtract(rest, &old, area));
  }
}

GArray *tg_region_within(const GArray *region, const GeglRectangle *area)
{
  GArray *within = tg_region_new();
  for (guint i = 0; i < region->len; i++) {
    GeglRectangle part;
    if (gegl_rectangle_intersect(&part, &g_array_index(region, GeglRectangle, i), area))
      g_array_append_val(within, part);
  }
  return within;
}

GeglRectangle tg_region_bounds(const GArray *region)
{
  GeglRectangle bounds = {0};
  for (guint i = 0; i < region->len; i++)
    gegl_rectangle_bounding_box(&bounds, &bounds, &g_array_index(region, GeglRectangle, i));
  return bounds;
}
