#include "filter.h"

#include <math.h>

/* GIMP asks for a result in chunks. Beyond this reach their margins cost more than one run over
 * everything does. */
#define MAX_LOCAL_REACH 256

void *tg_settings_at_scale(const TgFilter *filter, const void *settings, double scale)
{
  void *scaled = g_memdup2(settings, filter->list.settings_size);
  for (const TgParameter *const *p = filter->list.parameters; *p; p++)
    if ((*p)->is_length)
      tg_parameter_set(*p, scaled, tg_parameter_get(*p, scaled) * scale);
  if (filter->rescale)
    filter->rescale(scaled, scale);
  return scaled;
}

void *tg_settings_for_format(const TgFilter *filter, const void *settings, const Babl *stored)
{
  void *suited = g_memdup2(settings, filter->list.settings_size);
  if (filter->suit_precision)
    filter->suit_precision(suited, stored);
  return suited;
}

gboolean tg_footprint_is_global(const TgFootprint *footprint)
{
  gboolean reaches_far = MAX(footprint->reach_x, footprint->reach_y) > MAX_LOCAL_REACH &&
                         !footprint->is_cached && footprint->tile_side == 0;
  return !footprint->is_identity && (footprint->wraps || reaches_far);
}

static GeglRectangle grown(const GeglRectangle *area, int x, int y)
{
  if (gegl_rectangle_is_empty(area) || gegl_rectangle_is_infinite_plane(area))
    return *area;
  return (GeglRectangle){area->x - x, area->y - y, area->width + 2 * x, area->height + 2 * y};
}

GeglRectangle tg_footprint_bounds(const TgFootprint *footprint, const GeglRectangle *input)
{
  double limit = footprint->growth_per_area > 0
                     ? ceil(cbrt(footprint->growth_per_area * input->width * input->height))
                     : G_MAXINT;
  return grown(input, (int)MIN(footprint->growth_x, limit), (int)MIN(footprint->growth_y, limit));
}

/* The part of `area` within `bounds`, widened to a grid that begins at their corner. */
static GeglRectangle on_grid(const GeglRectangle *area, const GeglRectangle *bounds, int side)
{
  GeglRectangle result;
  if (gegl_rectangle_intersect(&result, area, bounds)) {
    gegl_rectangle_align(&result, &result, GEGL_RECTANGLE(bounds->x, bounds->y, side, side),
                         GEGL_RECTANGLE_ALIGNMENT_SUPERSET);
    gegl_rectangle_intersect(&result, &result, bounds);
  }
  return result;
}

GeglRectangle tg_footprint_tiles(const TgFootprint *footprint, const GeglRectangle *bounds,
                                 const GeglRectangle *area)
{
  if (footprint->tile_side == 0)
    return *area;
  GeglRectangle tiles = on_grid(area, bounds, footprint->tile_side);
  gegl_rectangle_bounding_box(&tiles, &tiles, area);
  return tiles;
}

/* A last tile that is cut short also depends on the tile two before it. So a range that comes
 * within a tile of the end takes one more tile on both sides. */
static void join_last_tiles(int *start, int *length, int whole_start, int whole_length, int side)
{
  if (whole_length % side != 0 && *start + *length + side > whole_start + whole_length) {
    *start -= side;
    *length += 2 * side;
  }
}

GeglRectangle tg_footprint_affected(const TgFootprint *footprint, const GeglRectangle *bounds,
                                    const GeglRectangle *area)
{
  GeglRectangle tiles = tg_footprint_tiles(footprint, bounds, area);
  GeglRectangle window = grown(&tiles, footprint->reach_x, footprint->reach_y);
  if (gegl_rectangle_is_infinite_plane(bounds))
    return window;
  if (footprint->tile_side > 0) {
    join_last_tiles(&window.x, &window.width, bounds->x, bounds->width, footprint->tile_side);
    join_last_tiles(&window.y, &window.height, bounds->y, bounds->height, footprint->tile_side);
  }

  GeglRectangle inside;
  if (!gegl_rectangle_intersect(&inside, &window, bounds) || !footprint->wraps)
    return inside;
  if (inside.width < window.width) {
    inside.x = bounds->x;
    inside.width = bounds->width;
  }
  if (inside.height < window.height) {
    inside.y = bounds->y;
    inside.height = bounds->height;
  }
  return inside;
}

GeglRectangle tg_footprint_window(const TgFootprint *footprint, const GeglRectangle *bounds,
                                  const GeglRectangle *area)
{
  GeglRectangle window = tg_footprint_affected(footprint, bounds, area);
  return footprint->is_cached ? on_grid(&window, bounds, TG_CACHE_BLOCK) : window;
}
