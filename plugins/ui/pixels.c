#include "pixels.h"

#include <math.h>

/* Keeps a product that should be whole from rounding the wrong way. */
#define SLACK 1e-6

GeglRectangle tg_scale_outward(const GeglRectangle *area, double scale)
{
  if (gegl_rectangle_is_empty(area))
    return (GeglRectangle){0};
  int x = (int)floor(area->x * scale + SLACK), y = (int)floor(area->y * scale + SLACK);
  return (GeglRectangle){x, y, (int)ceil((area->x + area->width) * scale - SLACK) - x,
                         (int)ceil((area->y + area->height) * scale - SLACK) - y};
}

GeglRectangle tg_scale_inward(const GeglRectangle *area, double scale)
{
  if (gegl_rectangle_is_empty(area))
    return (GeglRectangle){0};
  int x = (int)ceil(area->x * scale - SLACK), y = (int)ceil(area->y * scale - SLACK);
  int right = (int)floor((area->x + area->width) * scale + SLACK);
  int bottom = (int)floor((area->y + area->height) * scale + SLACK);
  return (GeglRectangle){x, y, MAX(right - x, 1), MAX(bottom - y, 1)};
}

GeglRectangle tg_intersection(GeglRectangle a, GeglRectangle b)
{
  GeglRectangle both;
  gegl_rectangle_intersect(&both, &a, &b);
  return both;
}

GeglRectangle tg_padded(GeglRectangle area, int margin)
{
  return (GeglRectangle){area.x - margin, area.y - margin, area.width + 2 * margin,
                         area.height + 2 * margin};
}

const Babl *tg_format_like(const Babl *stored, const char *if_gray, const char *if_color)
{
  gboolean is_gray = (babl_get_model_flags(stored) & BABL_MODEL_FLAG_GRAY) != 0;
  return babl_format_with_space(is_gray ? if_gray : if_color, stored);
}

static GeglBuffer *reduced_copy(GeglBuffer *buffer, const GeglRectangle *area, double scale)
{
  const Babl *format = gegl_buffer_get_format(buffer);
  GeglBuffer *copy = gegl_buffer_new(area, format);
  GeglBufferIterator *iterator =
      gegl_buffer_iterator_new(copy, area, 0, format, GEGL_ACCESS_WRITE, GEGL_ABYSS_NONE, 1);
  while (gegl_buffer_iterator_next(iterator))
    gegl_buffer_get(buffer, &iterator->items[0].roi, scale, format, iterator->items[0].data,
                    GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_CLAMP);
  return copy;
}

TgPixels tg_pixels_share(const TgPixels *pixels)
{
  g_object_ref(pixels->buffer);
  if (pixels->selection)
    g_object_ref(pixels->selection);
  return *pixels;
}

TgPixels tg_pixels_reduce(const TgPixels *pixels, const GeglRectangle *area, double scale)
{
  TgPixels reduced = scale == 1 ? tg_pixels_share(pixels) : *pixels;
  reduced.full = pixels;
  if (scale == 1)
    return reduced;
  reduced.scale = scale;
  reduced.bounds = tg_scale_inward(&pixels->bounds, scale);
  reduced.selected = tg_intersection(tg_scale_outward(&pixels->selected, scale), reduced.bounds);
  GeglRectangle part = tg_intersection(tg_scale_outward(area, scale), reduced.bounds);
  reduced.buffer = reduced_copy(pixels->buffer, &part, scale);
  reduced.selection = pixels->selection ? reduced_copy(pixels->selection, &part, scale) : NULL;
  return reduced;
}

void tg_pixels_clear(TgPixels *pixels)
{
  g_clear_object(&pixels->buffer);
  g_clear_object(&pixels->selection);
}
