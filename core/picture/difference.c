#include "difference.h"

#include "base/samples.h"
#include "base/sizes.h"
#include "driver/plan.h"

/* Opacity is the same in both rows. */
#define DEFINE_COMBINE(name, Sample)                                                         \
  static void name(const TgDifference *difference, const void *source_row, void *result_row, \
                   int width)                                                                \
  {                                                                                          \
    const Sample *restrict sources = source_row, gain = (Sample)difference->gain;            \
    Sample *restrict results = (Sample *)result_row, limit = (Sample)TG_LARGEST_SAMPLE;      \
    int channels = difference->picture.layout.channels, count = width * channels;            \
    if (difference->adds_source) {                                                           \
      for (int i = 0; i < count; i++) {                                                      \
        Sample sum = sources[i] + gain * (sources[i] - results[i]);                          \
        results[i] = (sum <= limit) & (sum >= -limit) ? sum : results[i];                    \
      }                                                                                      \
      return;                                                                                \
    }                                                                                        \
    int colors = channels - (difference->picture.alpha != TG_ALPHA_NONE);                    \
    for (int at = 0; at < count; at += channels) {                                           \
      for (int i = at; i < at + colors; i++) {                                               \
        Sample change = gain * (sources[i] - results[i]);                                    \
        results[i] = (Sample)0.5 + (change <= limit && change >= -limit ? change : 0);       \
      }                                                                                      \
    }                                                                                        \
  }

DEFINE_COMBINE(combine_floats, float)
DEFINE_COMBINE(combine_doubles, double)

static bool read_source(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgStream *stream = &((TgDifference *)user)->picture.stream;
  return stream->read(stream->user, area, pixels, stride);
}

static bool write_difference(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  TgDifference *difference = user;
  const TgPicture *picture = &difference->picture;
  size_t row_size = area->width * tg_pixel_size(&picture->layout);
  TgView source = {tg_alloc(row_size * area->height), (ptrdiff_t)row_size};
  if (!source.pixels) {
    difference->refused_bytes = row_size * area->height;
    return false;
  }
  bool was_read = read_source(difference, area, source.pixels, source.stride);
  for (int y = 0; y < area->height && was_read; y++)
    (picture->layout.type == TG_FLOAT ? combine_floats : combine_doubles)(
        difference, tg_rows_from(source, y).pixels, (char *)pixels + y * stride, area->width);
  tg_free(source.pixels);
  return was_read && picture->stream.write(picture->stream.user, area, pixels, stride);
}

TgPicture tg_picture_of_difference(TgDifference *difference)
{
  TgPicture picture = difference->picture;
  picture.alpha = picture.alpha == TG_ALPHA_NONE ? TG_ALPHA_NONE : TG_ALPHA_KEEP;
  picture.stream = (TgStream){read_source, write_difference, difference};
  return picture;
}
