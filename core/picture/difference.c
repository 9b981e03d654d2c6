#include "difference.h"

#include "base/samples.h"
#include "base/sizes.h"
#include "driver/plan.h"

#include <string.h>

/* The source is read in pieces of at most this size, which fit on the stack. */
#define PIECE_WIDTH 128
#define PIECE_BYTES 65536

/* Opacity is the same in both rows. */
#define DEFINE_COMBINE(name, Sample)                                                             \
  static void name(const TgDifferenceFilter *difference, void *source_row, void *result_row,     \
                   int width)                                                                    \
  {                                                                                              \
    typedef Sample Real;                                                                         \
    Real *restrict sources = source_row, *restrict results = result_row;                         \
    const Real gain = (Real)difference->gain, limit = (Real)TG_LARGEST_SAMPLE;                   \
    int channels = difference->picture.layout.channels, count = width * channels, missing = 0;   \
    for (int i = 0; i < count; i++)                                                              \
      missing += !((sources[i] <= limit) & (sources[i] >= -limit));                              \
    for (int i = 0; i < count && missing > 0; i++) {                                             \
      if (!(results[i] <= limit && results[i] >= -limit))                                        \
        results[i] = 0;                                                                          \
    }                                                                                            \
    for (int i = 0; i < count && missing > 0; i++)                                               \
      if (!(sources[i] <= limit && sources[i] >= -limit))                                        \
        memcpy(sources + i - i % channels, results + i - i % channels, channels * sizeof(Real)); \
                                                                                                 \
    int colors = channels - (difference->picture.alpha != TG_ALPHA_NONE);                        \
    for (int at = 0; at < count && colors < channels; at += channels)                            \
      if (!(sources[at + colors] > 0))                                                           \
        memcpy(results + at, sources + at, channels * sizeof(Real));                             \
                                                                                                 \
    for (int i = 0; i < count && difference->adds_source; i++)                                   \
      results[i] = sources[i] + gain * (sources[i] - results[i]);                                \
    for (int at = 0; at < count && !difference->adds_source; at += channels)                     \
      for (int i = at; i < at + colors; i++)                                                     \
        results[i] = (Real)0.5 + gain * (sources[i] - results[i]);                               \
  }

DEFINE_COMBINE(combine_floats, float)
DEFINE_COMBINE(combine_doubles, double)

static bool read_source(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgStream *stream = &((TgDifferenceFilter *)user)->picture.stream;
  return stream->read(stream->user, area, pixels, stride);
}

static bool combine_piece(TgDifferenceFilter *difference, const TgRect *piece, TgView result)
{
  union {
    float floats[PIECE_BYTES / sizeof(float)];
    double doubles[PIECE_BYTES / sizeof(double)];
  } room;
  const TgLayout *layout = &difference->picture.layout;
  TgView source = {&room, (ptrdiff_t)(piece->width * tg_pixel_size(layout))};
  if (!read_source(difference, piece, source.pixels, source.stride))
    return false;
  for (int y = 0; y < piece->height; y++)
    (layout->type == TG_FLOAT ? combine_floats : combine_doubles)(
        difference, tg_rows_from(source, y).pixels, tg_rows_from(result, y).pixels, piece->width);
  return true;
}

static bool write_difference(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  TgDifferenceFilter *difference = user;
  const TgPicture *picture = &difference->picture;
  size_t pixel_size = tg_pixel_size(&picture->layout);
  int rows = (int)(PIECE_BYTES / (PIECE_WIDTH * pixel_size));
  for (int y = 0; y < area->height; y += rows) {
    for (int x = 0; x < area->width; x += PIECE_WIDTH) {
      TgRect piece = {area->x + x, area->y + y, tg_min(PIECE_WIDTH, area->width - x),
                      tg_min(rows, area->height - y)};
      if (!combine_piece(difference, &piece,
                         tg_view_at((TgView){pixels, stride}, x, y, pixel_size)))
        return false;
    }
  }
  return picture->stream.write(picture->stream.user, area, pixels, stride);
}

TgPicture tg_picture_of_difference(TgDifferenceFilter *difference)
{
  TgPicture picture = difference->picture;
  picture.alpha = picture.alpha == TG_ALPHA_NONE ? TG_ALPHA_NONE : TG_ALPHA_KEEP;
  picture.stream = (TgStream){read_source, write_difference, difference};
  return picture;
}
