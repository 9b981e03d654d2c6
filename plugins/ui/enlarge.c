#include "enlarge.h"

#include "pixels.h"

#include <math.h>

/* Where the center of a large pixel lies between those of two small ones. */
typedef struct {
  int index;
  float share;
} Place;

static Place place_of(int position, double factor, int origin)
{
  double center = (position + 0.5) / factor - 0.5 - origin;
  return (Place){(int)center, (float)(center - floor(center))};
}

static void interpolate(const float *first, const float *second, float share, int count, float *out)
{
  for (int i = 0; i < count; i++)
    out[i] = first[i] + share * (second[i] - first[i]);
}

GeglBuffer *tg_enlarged_copy(GeglBuffer *small, const GeglRectangle *area, double factor)
{
  const Babl *format = tg_format_like(gegl_buffer_get_format(small), "Y'A float", "R'G'B'A float");
  int components = babl_format_get_n_components(format);
  GeglRectangle part = tg_padded(tg_scale_outward(area, 1 / factor), 1);
  float *samples = g_new(float, (gsize)part.width *part.height *components);
  gegl_buffer_get(small, &part, 1, format, samples, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_CLAMP);

  int stride = area->width * components;
  float *wide = g_new(float, (gsize)part.height *stride);
  for (int x = 0; x < area->width; x++) {
    Place place = place_of(area->x + x, factor, part.x);
    for (gsize y = 0; y < (gsize)part.height; y++) {
      const float *left = samples + (y * part.width + place.index) * components;
      interpolate(left, left + components, place.share, components,
                  wide + y * stride + (gsize)x * components);
    }
  }
  g_free(samples);

  GeglBuffer *large = gegl_buffer_new(area, gegl_buffer_get_format(small));
  GeglBufferIterator *iterator =
      gegl_buffer_iterator_new(large, area, 0, format, GEGL_ACCESS_WRITE, GEGL_ABYSS_NONE, 1);
  while (gegl_buffer_iterator_next(iterator)) {
    const GeglRectangle *tile = &iterator->items[0].roi;
    int count = tile->width * components;
    float *row = iterator->items[0].data;
    for (int y = 0; y < tile->height; y++, row += count) {
      Place place = place_of(tile->y + y, factor, part.y);
      const float *above =
          wide + (gsize)place.index * stride + (gsize)(tile->x - area->x) * components;
      interpolate(above, above + stride, place.share, count, row);
    }
  }
  g_free(wide);
  return large;
}
