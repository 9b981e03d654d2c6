/* The tables of a codec.
 *
 * Decoding looks each level up. Encoding interpolates the curve between knots, which are evenly
 * spaced within each octave. So the top bits of a float are the number of its segment, and the
 * knots are closest near black, where curves bend most. */
#pragma once

#include "base/arena.h"
#include "truegauss-codec.h"

#include <stdint.h>

/* The segments cover 2^−TG_OCTAVES…1, and there is one more for 1 itself. */
#define TG_OCTAVES 64
#define TG_MANTISSA_BITS 23
/* The bits of the float 2^−TG_OCTAVES. */
#define TG_LEAST_BITS ((127 - TG_OCTAVES) << TG_MANTISSA_BITS)

/* Samples are converted this many at a time: whole pixels and whole vectors of any size. */
#define TG_BATCH 384

/* The side of the matrix of thresholds, which tiles the image. */
#define TG_DITHER_SIDE 64

/* Each of 0…255 equally often, with as little energy as possible at low frequencies. */
extern const uint8_t tg_blue_noise[TG_DITHER_SIDE][TG_DITHER_SIDE];

typedef struct {
  float level, rise; /* at the segment's start, and from there to its end */
} TgSegment;

/* The cubics below cover 2^−TG_CUBIC_OCTAVES…1, two for each octave. The first continues to 0. */
#define TG_CUBIC_OCTAVES 16
#define TG_CUBICS (2 * TG_CUBIC_OCTAVES)
#define TG_CUBIC_SHIFT (TG_MANTISSA_BITS - 1)

/* A curve of 8 bits in tables that fit into AVX-512's registers, where one permutation looks up a
 * whole vector. It serves where each channel has either the first one's curve or none. */
typedef struct {
  /* The coefficients of the level, as a cubic in the distance from the start of its piece. A
   * piece's place is given by the bits of that float from TG_CUBIC_SHIFT up, modulo TG_CUBICS. */
  float coefficients[4][TG_CUBICS];
} TgCompactCurve;

/* `count` is in samples, up to TG_BATCH, and begins with a pixel's first. The rows do not overlap.
 * Encoding adds each sample's threshold, from 0 to 1, to its level and rounds down. */
typedef void TgDecodeRoutine(const TgCodec *codec, const void *stored, float *values, int count);
typedef void TgEncodeRoutine(const TgCodec *codec, const float *values, const float *thresholds,
                             void *stored, int count);

typedef struct {
  TgDecodeRoutine *decode;
  TgEncodeRoutine *encode;
} TgCodecRoutines;

struct TgCodec {
  TgArena arena;
  const TgCodecRoutines *routines;
  int bits, channels;
  int shift; /* the bits of a mantissa that lie within one segment */
  /* A table for each channel, one after the other; NULL without a curve. */
  float *values;
  TgSegment *segments;
  TgCompactCurve compact; /* set only if `routines` are those for it */
  /* For each sample of a batch, where its channel's tables begin. Channels with the same curve use
   * the same tables, which then stay in the cache. */
  int32_t first_value[TG_BATCH], first_segment[TG_BATCH];
  float halves[TG_BATCH]; /* the thresholds that round to the nearest level */
  /* For 8 bits: rows of the matrix, with a threshold for each sample, continued for a batch. */
  float *thresholds;
};

/* The level of a value, unrounded, by the channel's segments. */
double tg_level_of(const TgCodec *codec, int channel, float value);

/* Returns whether `compact` is then within `bound` levels of the codec's tables. */
bool tg_fit_compact_curve(const TgCodec *codec, double bound, TgCompactCurve *compact);

static inline int tg_top_level(const TgCodec *codec)
{
  return (1 << codec->bits) - 1;
}

static inline ptrdiff_t tg_threshold_stride(const TgCodec *codec)
{
  return TG_DITHER_SIDE * codec->channels + TG_BATCH;
}
