#include "map.h"

#include "formats.h"

#include <math.h>

/* GEGL averages a mipmap's pixels in the format that it is asked for. */
TgMapReader tg_map_reader(const TgMap *map, double scale, int x, int y)
{
  const Babl *stored = gegl_buffer_get_format(map->buffer);
  const Babl *floats = tg_format_with_curve(stored, stored, "float");
  return (TgMapReader){map->buffer, x + (int)floor(map->x * scale), y + (int)floor(map->y * scale),
                       scale, scale == 1 ? tg_decoding(stored, floats) : tg_no_conversion(floats)};
}

/* Colors count by their luminance. This form keeps a gray exactly. */
static void to_gray(const float *pixel, int count, const Babl *format, float *values)
{
  int channels = babl_format_get_n_components(format);
  double red = 0, blue = 0;
  if (channels > 2)
    babl_space_get_rgb_luminance(babl_format_get_space(format), &red, NULL, &blue);
  for (int i = 0; i < count; i++, pixel += channels) {
    float gray = channels > 2 ? pixel[1] + (float)red * (pixel[0] - pixel[1]) +
                                    (float)blue * (pixel[2] - pixel[1])
                              : pixel[0];
    values[i] = channels % 2 == 0 ? gray * pixel[channels - 1] : gray;
  }
}

bool tg_read_map(void *user, const TgRect *area, void *values, ptrdiff_t stride)
{
  const TgMapReader *reader = user;
  const Babl *format = reader->decoding.working_format;
  gboolean is_gray = babl_format_get_n_components(format) == 1;
  ptrdiff_t row = (ptrdiff_t)area->width * babl_format_get_bytes_per_pixel(format);
  TgView pixels =
      is_gray ? (TgView){values, stride} : (TgView){gegl_scratch_alloc(row * area->height), row};
  GeglRectangle on_map = {reader->x + area->x, reader->y + area->y, area->width, area->height};
  tg_read_decoded(&reader->decoding, reader->buffer, &on_map, reader->scale, GEGL_ABYSS_CLAMP,
                  &pixels);
  if (is_gray)
    return true;
  for (int y = 0; y < area->height; y++)
    to_gray((float *)((char *)pixels.pixels + y * row), area->width, format,
            (float *)((char *)values + y * stride));
  gegl_scratch_free(pixels.pixels);
  return true;
}
