#include "analytic.h"
#include "simd/vector.h"

/* A sample beyond this is missing, as in a blur. A value is kept within it. */
#define LARGEST ((Real)TG_LARGEST_SAMPLE)

/* Samples are converted between float and double this many at a time. */
#define RUN 256

static bool changes_type(const TgAnalytic *analytic)
{
  return TG_REAL_BYTES == 8 && analytic->picture.layout.type == TG_FLOAT;
}

/* Converts floats to doubles in place. Works from the end, since the row grows. */
static void widen(void *row, int count)
{
  for (int end = count; end > 0; end -= RUN) {
    float narrow[RUN];
    int start = tg_max(end - RUN, 0);
    memcpy(narrow, (float *)row + start, (end - start) * sizeof(float));
    for (int i = start; i < end; i++)
      ((Real *)row)[i] = narrow[i - start];
  }
}

static void narrow(void *row, int count)
{
  for (int start = 0; start < count; start += RUN) {
    float narrow[RUN];
    int length = tg_min(RUN, count - start);
    for (int i = 0; i < length; i++)
      narrow[i] = (float)((Real *)row)[start + i];
    memcpy((float *)row + start, narrow, length * sizeof(float));
  }
}

/* `alpha_mask` is one less than the number of channels, which is 2 or 4; or 0 without alpha. */
ALWAYS_INLINE RealBits is_alpha(int sample, int alpha_mask)
{
  return (alpha_mask != 0) & ((sample & alpha_mask) == alpha_mask);
}

/* Whether all the samples are present and, unless `alpha_mask` is 0, all the pixels are opaque. */
ALWAYS_INLINE bool is_plain(const Real *samples, int count, int alpha_mask)
{
  RealBits flawed = 0;
  for (int i = 0; i < count; i++)
    flawed |= !(samples[i] >= -LARGEST) | !(samples[i] <= LARGEST) |
              (is_alpha(i, alpha_mask) & (samples[i] != 1));
  return !flawed;
}

/* Works from the end, since the row may grow. Returns whether all pixels were present. */
ALWAYS_INLINE bool weigh(Real *row, int count, int colors, bool has_alpha, Real outside_weight)
{
  int channels = colors + has_alpha;
  bool complete = is_plain(row, count * channels, 0);
  for (ptrdiff_t x = count - 1; x >= 0; x--) {
    Real pixel[TG_MAX_PLANES] = {0}, *planes = row + x * (colors + 1);
    if (complete || is_plain(row + x * channels, channels, 0)) {
      pixel[colors] = 1;
      memcpy(pixel, row + x * channels, channels * sizeof(Real));
    }
    Real weight = pixel[colors] > 0 ? pixel[colors] : 0;
    weight = weight < 1 ? weight : 1;
    for (int c = 0; c < colors; c++)
      planes[c] = weight * pixel[c];
    planes[colors] = weight - outside_weight;
  }
  return complete;
}

static TgFlaw to_planes(const TgAnalytic *analytic, void *row, int count)
{
  int channels = analytic->picture.layout.channels;
  bool has_alpha = analytic->picture.alpha != TG_ALPHA_NONE;
  if (changes_type(analytic))
    widen(row, count * channels);
  if (!analytic->weighted) {
    if (is_plain(row, count * channels, has_alpha ? channels - 1 : 0))
      return TG_FLAW_NONE;
    return is_plain(row, count * channels, 0) ? TG_FLAW_TRANSLUCENT : TG_FLAW_MISSING;
  }

  bool complete = has_alpha && channels == 4 ? weigh(row, count, 3, true, 0)
                                             : weigh(row, count, channels - has_alpha, has_alpha,
                                                     (Real)analytic->outside_weight);
  return complete || analytic->allows_missing ? TG_FLAW_NONE : TG_FLAW_MISSING;
}

static void to_pixels(const TgAnalytic *analytic, void *row, int count)
{
  ptrdiff_t channels = analytic->picture.layout.channels;
  bool has_alpha = analytic->picture.alpha != TG_ALPHA_NONE;
  Real *samples = row, gain = (Real)analytic->gain, offset = (Real)analytic->offset;
  for (ptrdiff_t x = 1; x < count && analytic->weighted && !has_alpha; x++)
    memmove(samples + x * channels, samples + x * (channels + 1), channels * sizeof(Real));

  int length = count * (int)channels, alpha_mask = has_alpha ? (int)channels - 1 : 0;
  for (int i = 0; i < length; i++) {
    Real value = gain * samples[i] + offset;
    value = value > -LARGEST ? value : -LARGEST;
    value = value < LARGEST ? value : LARGEST;
    samples[i] = is_alpha(i, alpha_mask) ? 1 : value;
  }
  if (changes_type(analytic))
    narrow(row, length);
}

extern const TgAnalyticRoutines VARIANT(tg_analytic_routines);
const TgAnalyticRoutines VARIANT(tg_analytic_routines) = {to_planes, to_pixels};
