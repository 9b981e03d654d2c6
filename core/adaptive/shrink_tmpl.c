/* Goes down a subband once, with the five rows of moments that its average needs. */
#include "shrink.h"
#include "simd/vector.h"

extern const TgShrinkRoutines VARIANT(tg_shrink_routines);

/* Brightness has to have about this much energy, in units of the noise's, to explain any color. */
#define GUIDE_ENERGY 3

/* The products of a subband's samples that are averaged: the energies of brightness and of color,
 * and the covariance of each color difference with brightness. */
enum {
  BRIGHTNESS,
  COLOR,
  FIRST_WITH_BRIGHTNESS,
  SECOND_WITH_BRIGHTNESS,
  MOMENTS
};

#define TAPS 5

_Static_assert(TG_MOMENT_ROWS == MOMENTS * TAPS, "a row for each moment and tap");

ALWAYS_INLINE Vec lost_share(Vec energy, float threshold)
{
  Vec ratio = threshold / greater(energy, zero + threshold);
  return ratio * ratio;
}

ALWAYS_INLINE Vec binomial(Vec a, Vec b, Vec c, Vec d, Vec e)
{
  return 0.375F * c + 0.25F * (b + d) + 0.0625F * (a + e);
}

ALWAYS_INLINE Vec dot(const float *a, const float *b, int side)
{
  return load(a) * load(b) + load(a + side) * load(b + side);
}

ALWAYS_INLINE Vec product(float *const *z, int moment, int x, int side)
{
  if (moment == COLOR)
    return dot(z[1] + x, z[1] + x, side) + dot(z[2] + x, z[2] + x, side);
  return dot(z[moment == BRIGHTNESS ? 0 : moment - 1] + x, z[0] + x, side);
}

#define SHIFTED(lane, by) ((lane) + (by))
#define FROM_LANE(a, b, lane) __builtin_shufflevector(a, b, EACH_LANE(SHIFTED, lane))

/* Writes the moments of a row, averaged along it. */
ALWAYS_INLINE void measure_row(const TgComplexGrid *samples, int colors, int y, float *moments)
{
  int side = samples->side;
  float *z[TG_MAX_COLORS] = {0};
  for (int c = 0; c < colors; c++)
    z[c] = tg_grid_row(samples[c], y);
  UNROLLED
  for (int moment = 0; moment < (colors == 1 ? 1 : MOMENTS); moment++) {
    Vec before = product(z, moment, side - LANES, side), here = product(z, moment, 0, side);
    for (int x = 0; x < side; x += LANES) {
      Vec after = product(z, moment, (x + LANES) & (side - 1), side);
      store(moments + (ptrdiff_t)moment * side + x,
            binomial(FROM_LANE(before, here, LANES - 2), FROM_LANE(before, here, LANES - 1), here,
                     FROM_LANE(here, after, 1), FROM_LANE(here, after, 2)));
      before = here;
      here = after;
    }
  }
}

/* Replaces the color differences by what they lose. Regression splits them into b × z0, which
 * varies with the brightness z0, and a rest. The rest is shrunk by its own energy; b × z0 stays if
 * either the brightness or the color is strong. */
ALWAYS_INLINE void lose_color(float *const *z, int side, const Vec *moments, float threshold)
{
  Vec brightness = moments[BRIGHTNESS], color = moments[COLOR];
  Vec c1 = moments[FIRST_WITH_BRIGHTNESS], c2 = moments[SECOND_WITH_BRIGHTNESS];
  Vec per_brightness = 1 / (brightness + GUIDE_ENERGY);
  Vec b1 = c1 * per_brightness, b2 = c2 * per_brightness;
  Vec rest = color - 2 * (b1 * c1 + b2 * c2) + (b1 * b1 + b2 * b2) * brightness;

  Vec own = lost_share(0.5F * rest, threshold);
  Vec extra = lost_share(greater(brightness, 0.5F * color), threshold) - own;
  UNROLLED
  for (int part = 0; part < 2; part++) {
    ptrdiff_t at = (ptrdiff_t)part * side;
    store(z[1] + at, own * load(z[1] + at) + extra * b1 * load(z[0] + at));
    store(z[2] + at, own * load(z[2] + at) + extra * b2 * load(z[0] + at));
  }
}

ALWAYS_INLINE void shrink_row(const TgComplexGrid *samples, int colors, int y, float *const *rows,
                              const float *weights, float threshold)
{
  int side = samples->side;
  for (int x = 0; x < side; x += LANES) {
    Vec moments[MOMENTS] = {0};
    UNROLLED
    for (int moment = 0; moment < (colors == 1 ? 1 : MOMENTS); moment++) {
      ptrdiff_t at = (ptrdiff_t)moment * side + x;
      moments[moment] =
          load(weights + x) * binomial(load(rows[0] + at), load(rows[1] + at), load(rows[2] + at),
                                       load(rows[3] + at), load(rows[4] + at));
    }
    float *z[TG_MAX_COLORS] = {0};
    for (int c = 0; c < colors; c++)
      z[c] = tg_grid_row(samples[c], y) + x;
    if (colors > 1)
      lose_color(z, side, moments, threshold);
    Vec share = lost_share(moments[BRIGHTNESS], threshold);
    store(z[0], share * load(z[0]));
    store(z[0] + side, share * load(z[0] + side));
  }
}

/* The average repeats the first and the last row, which lie in the window's margin. */
ALWAYS_INLINE void shrink_colors(const TgComplexGrid *samples, int colors, const float *weights,
                                 float threshold, float *moments)
{
  int side = samples->side;
  ptrdiff_t row_size = (ptrdiff_t)MOMENTS * side;
  for (int ahead = 0, y = -TAPS / 2; y < side; ahead++, y++) {
    if (ahead < side)
      measure_row(samples, colors, ahead, moments + ahead % TAPS * row_size);
    float *rows[TAPS];
    for (int tap = 0; tap < TAPS; tap++)
      rows[tap] = moments + tg_fold(ahead - tap, side, TG_BOUNDARY_CLAMP) % TAPS * row_size;
    if (y >= 0)
      shrink_row(samples, colors, y, rows, weights + (ptrdiff_t)y * side, threshold);
  }
}

static void shrink(const TgComplexGrid *samples, int colors, const float *weights, float threshold,
                   float *moments)
{
  if (colors == 1)
    shrink_colors(samples, 1, weights, threshold, moments);
  else
    shrink_colors(samples, TG_MAX_COLORS, weights, threshold, moments);
}

const TgShrinkRoutines VARIANT(tg_shrink_routines) = {shrink};
