#include "pixels.h"
#include "simd/vector.h"

#include <math.h>

#define LARGEST ((Real)TG_LARGEST_SAMPLE)

/* A filter's gain is 1 only up to rounding. An opacity this close to 1 is opaque. */
#define ALMOST_OPAQUE ((Real)(TG_REAL_BYTES == 4 ? 1 - 7e-6 : 1 - 1e-11))

ALWAYS_INLINE bool all_present(const Real *samples, int count)
{
  RealBits missing = 0;
  for (int i = 0; i < count; i++)
    missing |= !(samples[i] >= -LARGEST) | !(samples[i] <= LARGEST);
  return !missing;
}

static inline Real to_opacity(Real value)
{
  return value > ALMOST_OPAQUE ? 1 : value > 0 ? value : 0;
}

ALWAYS_INLINE void premultiply(Real *pixel, int count, int channels)
{
  for (int x = 0; x < count; x++, pixel += channels) {
    Real opacity = pixel[channels - 1];
    opacity = opacity > 0 ? opacity : 0;
    opacity = opacity < 1 ? opacity : 1;
    UNROLLED
    for (int c = 0; c < channels - 1; c++)
      pixel[c] *= opacity;
    pixel[channels - 1] = opacity;
  }
}

ALWAYS_INLINE void unpremultiply(Real *pixel, int count, int channels, Real least)
{
  for (int x = 0; x < count; x++, pixel += channels) {
    Real opacity = pixel[channels - 1];
    Real visible = opacity > least ? 1 : 0;
    Real scale = visible / (opacity > least ? opacity : 1);
    UNROLLED
    for (int c = 0; c < channels - 1; c++)
      pixel[c] *= scale;
    pixel[channels - 1] = visible * to_opacity(opacity);
  }
}

/* The two functions above again, on vectors of whole pixels. The compiler would instead separate
 * the channels and interleave them again, which takes twice as long. */
#define OPACITY_OF(lane, channels) (((lane) | ((channels) - 1)) % LANES)
#define IS_OPACITY(lane, channels) (-((lane) % (channels) == (channels) - 1))

/* Each pixel's opacity, in all its lanes. */
ALWAYS_INLINE Vec opacities_of(Vec pixels, int channels)
{
  return channels == 4 ? __builtin_shufflevector(pixels, pixels, EACH_LANE(OPACITY_OF, 4))
                       : __builtin_shufflevector(pixels, pixels, EACH_LANE(OPACITY_OF, 2));
}

ALWAYS_INLINE Mask opacity_lanes(int channels)
{
  return (Mask){EACH_LANE(IS_OPACITY, channels)};
}

/* Returns whether all pixels were present. */
ALWAYS_INLINE bool premultiply_row(Real *row, int count, int channels)
{
  int at = 0;
  Mask present = ~(Mask){0};
  for (; LANES >= channels && at + LANES <= count * channels; at += LANES) {
    Vec pixels = load(row + at), opacity = opacities_of(pixels, channels);
    present &= (pixels >= -LARGEST) & (pixels <= LARGEST);
    opacity = choose(opacity > 0, opacity, zero);
    opacity = choose(opacity < 1, opacity, zero + 1);
    store(row + at, choose(opacity_lanes(channels), opacity, pixels * opacity));
  }
  RealBits complete = all_present(row + at, count * channels - at);
  for (int lane = 0; lane < LANES; lane++)
    complete &= present[lane];
  premultiply(row + at, count - at / channels, channels);
  return complete;
}

ALWAYS_INLINE void unpremultiply_row(Real *row, int count, int channels, Real least)
{
  int at = 0;
  for (; LANES >= channels && at + LANES <= count * channels; at += LANES) {
    Vec pixels = load(row + at), opacity = opacities_of(pixels, channels);
    Mask visible = opacity > least;
    Vec colors = pixels * (1 / choose(visible, opacity, zero + 1));
    opacity = choose(opacity > ALMOST_OPAQUE, zero + 1, opacity);
    store(row + at, choose(visible, choose(opacity_lanes(channels), opacity, colors), zero));
  }
  unpremultiply(row + at, count - at / channels, channels, least);
}

/* Works from the end, since each pixel gains a plane. Returns whether all pixels were present. */
static bool add_weights(const TgWeighing *weighing, Real *row, const Real *weights, int count)
{
  int channels = weighing->channels;
  bool complete = true;
  for (ptrdiff_t x = count - 1; x >= 0; x--) {
    Real pixel[TG_MAX_CHANNELS] = {0}, *planes = row + x * (channels + 1);
    Real weight = 0;
    if (all_present(row + x * channels, channels)) {
      weight = weights ? to_opacity(weights[x]) : 1;
      memcpy(pixel, row + x * channels, channels * sizeof(Real));
    } else {
      complete = false;
    }
    if (weighing->alpha != TG_ALPHA_NONE)
      premultiply(pixel, 1, channels);
    for (int c = 0; c < channels; c++)
      planes[c] = weight * pixel[c];
    planes[channels] = weight - (Real)weighing->outside_weight;
  }
  return complete;
}

static bool weigh(const TgWeighing *weighing, void *row, const void *weights, int count)
{
  int channels = weighing->channels;
  if (weighing->weighted)
    return add_weights(weighing, row, weights, count) || weighing->allows_missing;
  if (weighing->alpha == TG_ALPHA_NONE)
    return all_present(row, count * channels);
  return channels == 4 ? premultiply_row(row, count, 4) : premultiply_row(row, count, 2);
}

/* A present pixel to which nothing contributes keeps its source value. So does one whose opacity is
 * kept, if only transparent pixels contribute to it. */
static void unweigh_pixel(const TgWeighing *weighing, const Real *planes, const Real *source,
                          Real *pixel)
{
  int channels = weighing->channels, colors = channels - (weighing->alpha != TG_ALPHA_NONE);
  Real least = (Real)weighing->least;
  Real weight = weighing->weighted ? planes[channels] + (Real)weighing->outside_weight : 1;
  Real cover = colors < channels ? planes[colors] : weight;
  bool present = all_present(source, channels);
  bool keeps_alpha = weighing->alpha == TG_ALPHA_KEEP && present;

  if (weight > least && cover > least) {
    for (int c = 0; c < colors; c++)
      pixel[c] = planes[c] / cover;
    /* In a hole the weight is small, and dividing by it magnifies the rounding. */
    bool is_opaque = weighing->allows_missing && weight - cover <= least;
    if (colors < channels)
      pixel[colors] = keeps_alpha ? source[colors] : is_opaque ? 1 : to_opacity(cover / weight);
  } else {
    bool stays = keeps_alpha || (present && weight <= least);
    for (int c = 0; c < channels; c++)
      pixel[c] = stays ? source[c] : 0;
  }
}

static void unweigh(const TgWeighing *weighing, void *row, const void *source, int count)
{
  ptrdiff_t channels = weighing->channels, planes = channels + weighing->weighted;
  if (source) {
    for (ptrdiff_t x = 0; x < count; x++)
      unweigh_pixel(weighing, (Real *)row + x * planes, (const Real *)source + x * channels,
                    (Real *)row + x * channels);
  } else if (weighing->alpha != TG_ALPHA_NONE && channels == 4) {
    unpremultiply_row(row, count, 4, (Real)weighing->least);
  } else if (weighing->alpha != TG_ALPHA_NONE) {
    unpremultiply_row(row, count, 2, (Real)weighing->least);
  }
}

extern const TgPixelRoutines VARIANT(tg_pixel_routines);
const TgPixelRoutines VARIANT(tg_pixel_routines) = {weigh, unweigh};
