/* Each filter goes down the columns into a line, and then along that line. */
#include "images.h"
#include "simd/vector.h"

extern const TgImageRoutines VARIANT(tg_image_routines);

/* Vectors at once, to hide the latency of their sums. A row has a multiple of 64 samples. */
#define GROUP 4

typedef enum {
  SUM,
  LEAST,
  GREATEST
} Way;

/* A sum is of the differences from the middle, so that a flat image stays exactly as it is. */
ALWAYS_INLINE Vec take_pair(Way way, Vec result, Vec middle, float weight, Vec a, Vec b)
{
  if (way == SUM)
    return result + weight * (a + b - 2 * middle);
  return way == LEAST ? lesser(result, lesser(a, b)) : greater(result, greater(a, b));
}

/* `before` and `after` have the samples at each distance. */
ALWAYS_INLINE void filter_line(Way way, const float *const *before, const float *const *after,
                               const float *weights, int radius, int count, float *to)
{
  for (ptrdiff_t x = 0; x < count; x += (ptrdiff_t)GROUP * LANES) {
    Vec middles[GROUP], results[GROUP];
    UNROLLED
    for (ptrdiff_t i = 0; i < GROUP; i++)
      results[i] = middles[i] = load(before[0] + x + i * LANES);
    for (int distance = 1; distance <= radius; distance++) {
      UNROLLED
      for (ptrdiff_t i = 0; i < GROUP; i++)
        results[i] = take_pair(way, results[i], middles[i], way == SUM ? weights[distance] : 0,
                               load(before[distance] + x + i * LANES),
                               load(after[distance] + x + i * LANES));
    }
    UNROLLED
    for (ptrdiff_t i = 0; i < GROUP; i++)
      store(to + x + i * LANES, results[i]);
  }
}

ALWAYS_INLINE void filter_row(Way way, TgFloatImage image, const float *weights, int radius, int y,
                              float *line, float *row)
{
  const float *before[TG_MAX_RESTORE_RADIUS + 1], *after[TG_MAX_RESTORE_RADIUS + 1];
  ptrdiff_t step = image.channels;
  int count = tg_image_row_size(image);
  float *middle = line + TG_MAX_RESTORE_RADIUS * step;
  before[0] = tg_image_row(image, y);
  for (int distance = 1; distance <= radius; distance++) {
    before[distance] = tg_image_row(image, tg_max(y - distance, 0));
    after[distance] = tg_image_row(image, tg_min(y + distance, image.side - 1));
  }
  filter_line(way, before, after, weights, radius, count, middle);

  for (ptrdiff_t i = 0; i < radius * step; i++) {
    middle[-1 - i] = middle[step - 1 - i];
    middle[count + i] = middle[count + i - step];
  }
  for (int distance = 0; distance <= radius; distance++) {
    before[distance] = middle - distance * step;
    after[distance] = middle + distance * step;
  }
  filter_line(way, before, after, weights, radius, count, row);
}

static void blur(TgFloatImage image, const TgBlurTaps *taps, int y, float *line, float *row)
{
  filter_row(SUM, image, taps->weights, taps->radius, y, line, row);
}

static void least(TgFloatImage image, int radius, int y, float *line, float *row)
{
  filter_row(LEAST, image, NULL, radius, y, line, row);
}

static void greatest(TgFloatImage image, int radius, int y, float *line, float *row)
{
  filter_row(GREATEST, image, NULL, radius, y, line, row);
}

const TgImageRoutines VARIANT(tg_image_routines) = {blur, least, greatest};
