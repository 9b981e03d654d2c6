/* The loops that make, weigh and divide planes. Most are plain C that the compiler vectorizes. */
#include "engines/kernel.h"
#include "routines.h"
#include "simd/vector.h"

extern const TgPlaneRoutines VARIANT(tg_plane_routines);

/* A pixel that counts for itself has a weight of about 1 / (2πσ² + 1). A blur with less than this
 * share of that is mostly rounding. */
#define LEAST_SHARE 0.1F

ALWAYS_INLINE void split_floats(const float *restrict pixels, int channels, int count,
                                float *restrict planes, ptrdiff_t plane_stride)
{
  for (ptrdiff_t x = 0; x < count; x++) {
    UNROLLED
    for (ptrdiff_t c = 0; c < channels; c++)
      planes[c * plane_stride + x] = pixels[x * channels + c];
  }
}

static void split(const void *pixels, TgSampleType type, int channels, int count, TgPlanar row)
{
  UNROLLED
  for (int known = 1; known <= TG_MAX_CHANNELS; known++)
    if (type == TG_FLOAT && channels == known)
      split_floats(pixels, known, count, row.samples, row.plane_stride);
  for (ptrdiff_t c = 0; type == TG_DOUBLE && c < channels; c++)
    for (ptrdiff_t x = 0; x < count; x++)
      row.samples[c * row.plane_stride + x] = (float)((const double *)pixels)[x * channels + c];
}

ALWAYS_INLINE void join_floats(const float *restrict planes, ptrdiff_t plane_stride, int count,
                               int channels, float *restrict pixels)
{
  for (ptrdiff_t x = 0; x < count; x++) {
    UNROLLED
    for (ptrdiff_t c = 0; c < channels; c++)
      pixels[x * channels + c] = planes[c * plane_stride + x];
  }
}

static void join(TgPlanar row, int count, int channels, TgSampleType type, void *pixels)
{
  UNROLLED
  for (int known = 1; known <= TG_MAX_CHANNELS; known++)
    if (type == TG_FLOAT && channels == known)
      join_floats(row.samples, row.plane_stride, count, known, pixels);
  for (ptrdiff_t c = 0; type == TG_DOUBLE && c < channels; c++)
    for (ptrdiff_t x = 0; x < count; x++)
      ((double *)pixels)[x * channels + c] = row.samples[c * row.plane_stride + x];
}

static bool cut_off(const float *spreads, TgCutoff cutoff, int count, float *weights)
{
  float slope = 1 / (cutoff.full - cutoff.none);
  Mask counts = {0};
  for (int x = 0; x < count; x += LANES) {
    Vec weight = (load(spreads + x) - cutoff.none) * slope;
    store(weights + x, choose(weight > 0, choose(weight < 1, weight, zero + 1), zero));
    counts |= weight > 0;
  }
  return any_lane(counts);
}

static void weigh(TgPlanar row, int planes, const float *weights, int count, TgPlanar out)
{
  for (int plane = 0; plane < planes; plane++)
    for (int x = 0; x < count; x += LANES)
      store(tg_planar_at(out, x, 0, plane).samples,
            load(tg_planar_at(row, x, 0, plane).samples) * load(weights + x));
}

static void blend(TgPlanar from, TgPlanar to, float share, int width, int height, TgPlanar out)
{
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x += LANES) {
      Vec start = load(tg_planar_at(from, x, y, 0).samples);
      Vec end = load(tg_planar_at(to, x, y, 0).samples);
      store(tg_planar_at(out, x, y, 0).samples, start + share * (end - start));
    }
  }
}

static void normalize(float *restrict tile, int channels, float *restrict sigmas)
{
  float *weights = tile + (ptrdiff_t)channels * TG_TILE_PIXELS;
  for (int i = 0; i < TG_TILE_PIXELS; i++) {
    bool suffices = weights[i] * (2 * (float)TG_PI * sigmas[i] * sigmas[i] + 1) > LEAST_SHARE;
    sigmas[i] = suffices ? sigmas[i] : 0;
    weights[i] = 1 / (suffices ? weights[i] : 1);
  }
  for (ptrdiff_t c = 0; c < channels; c++)
    for (int i = 0; i < TG_TILE_PIXELS; i++)
      tile[c * TG_TILE_PIXELS + i] *= weights[i];
}

const TgPlaneRoutines VARIANT(tg_plane_routines) = {split, join, cut_off, weigh, blend, normalize};
