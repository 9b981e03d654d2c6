/* The arithmetic of bands that add up to an image exactly. truegauss-bands.h has the formulas. */
#include "truegauss-bands.h"

#include <math.h>
#include <stdint.h>

/* The value that stands for 1, for each TgBandType. */
static const double ones[] = {UINT8_MAX, UINT16_MAX, UINT32_MAX, 1, 1};

static inline double get(TgBandType type, const void *samples, size_t index)
{
  switch (type) {
  case TG_BAND_U8:
    return ((const uint8_t *)samples)[index];
  case TG_BAND_U16:
    return ((const uint16_t *)samples)[index];
  case TG_BAND_U32:
    return ((const uint32_t *)samples)[index];
  case TG_BAND_FLOAT:
    return ((const float *)samples)[index];
  default:
    return ((const double *)samples)[index];
  }
}

/* For an integer type, `value` must be in range and a multiple of ½. Halves round up. */
static inline void set(TgBandType type, void *samples, size_t index, double value)
{
  switch (type) {
  case TG_BAND_U8:
    ((uint8_t *)samples)[index] = (uint8_t)((int64_t)(2 * value + 1) / 2);
    break;
  case TG_BAND_U16:
    ((uint16_t *)samples)[index] = (uint16_t)((int64_t)(2 * value + 1) / 2);
    break;
  case TG_BAND_U32:
    ((uint32_t *)samples)[index] = (uint32_t)((int64_t)(2 * value + 1) / 2);
    break;
  case TG_BAND_FLOAT:
    ((float *)samples)[index] = (float)value;
    break;
  default:
    ((double *)samples)[index] = value;
  }
}

/* Moves `blur` by at most 1, so that blur − image is odd at odd levels and even at even ones. It
 * moves toward the image, which keeps it in range and adds no bias. */
static int64_t with_parity(int64_t blur, int64_t image, int level)
{
  int64_t step = ((blur < image) | (blur == 0)) ? 1 : -1;
  return blur + ((blur + image + level) & 1) * step;
}

void tg_band_settle(const TgBandFormat *format, int level, const void *image, void *blur,
                    size_t count)
{
  TgBandType type = format->type;
  size_t colors = format->colors, channels = colors + format->has_alpha;
  for (size_t at = 0; at < count * channels; at += channels) {
    for (size_t i = at; i < at + colors && type < TG_BAND_FLOAT; i++)
      set(type, blur, i,
          (double)with_parity((int64_t)get(type, blur, i), (int64_t)get(type, image, i), level));
    if (channels > colors && fabs(get(type, image, at + colors)) <= TG_LARGEST_SAMPLE)
      set(type, blur, at + colors, get(type, image, at + colors));
  }
}

/* Writes offset + scale × (a − b), and returns the largest |a − b|. */
static double subtract(const TgBandFormat *format, const void *a, const void *b, double scale,
                       double offset, void *out, size_t count)
{
  TgBandType type = format->type;
  size_t colors = format->colors, channels = colors + format->has_alpha;
  double largest = 0;
  for (size_t pixel = 0; pixel < count; pixel++) {
    size_t from = pixel * channels, to = pixel * (colors + 1);
    bool is_visible = channels == colors || get(type, b, from + colors) > 0;
    for (size_t c = 0; c < colors; c++) {
      double difference = get(type, a, from + c) - get(type, b, from + c);
      difference = is_visible && fabs(difference) <= TG_LARGEST_SAMPLE ? difference : 0;
      largest = fabs(difference) > largest ? fabs(difference) : largest;
      set(type, out, to + c, offset + scale * difference);
    }
    set(type, out, to + colors, is_visible ? ones[type] : 0);
  }
  return largest;
}

void tg_band_between(const TgBandFormat *format, const void *finer, const void *coarser, void *band,
                     size_t count)
{
  subtract(format, finer, coarser, 0.5, ones[format->type] / 2, band, count);
}

void tg_band_add(const TgBandFormat *format, const void *band, void *sum, size_t count)
{
  TgBandType type = format->type;
  size_t colors = format->colors, channels = colors + format->has_alpha;
  for (size_t pixel = 0; pixel < count; pixel++) {
    for (size_t c = 0; c < colors; c++) {
      float below = (float)get(type, sum, pixel * channels + c);
      float own = (float)get(type, band, pixel * (colors + 1) + c);
      set(type, sum, pixel * channels + c,
          own <= 0.5F ? below + 2 * own - 1 : below + 2 * (own - 0.5F));
    }
  }
}

double tg_band_remainder(const TgBandFormat *format, const void *image, const void *sum,
                         void *remainder, size_t count)
{
  return subtract(format, image, sum, 1, 0, remainder, count);
}
