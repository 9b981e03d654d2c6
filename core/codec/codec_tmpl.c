/* The loops that convert a batch of samples. They are plain C that the compiler vectorizes, with
 * the table lookups in loops of their own: single loads are faster than gathers on most processors,
 * and far faster on some. Codecs exist only for floats. */
#include "codec.h"
#include "simd/vector.h"

extern const TgCodecRoutines VARIANT(tg_codec_routines);

#if defined(__GNUC__) && !defined(__clang__)
#define WITHOUT_VECTORS __attribute__((noinline, optimize("no-tree-vectorize")))
#else
#define WITHOUT_VECTORS __attribute__((noinline))
#endif

WITHOUT_VECTORS static void look_up_values(const float *restrict table,
                                           const int32_t *restrict indices, float *restrict values,
                                           int count)
{
  UNROLLED
  for (int i = 0; i < count; i++)
    values[i] = table[indices[i]];
}

WITHOUT_VECTORS static void look_up_segments(const TgSegment *restrict table,
                                             const int32_t *restrict indices,
                                             TgSegment *restrict segments, int count)
{
  UNROLLED
  for (int i = 0; i < count; i++)
    segments[i] = table[indices[i]];
}

ALWAYS_INLINE int32_t level_at(const void *stored, int i, int bits)
{
  return bits == 8 ? ((const uint8_t *)stored)[i] : ((const uint16_t *)stored)[i];
}

ALWAYS_INLINE void decode_bits(const TgCodec *codec, const void *restrict stored,
                               float *restrict values, int count, int bits)
{
  if (!codec->values) {
    /* The product with the rounded reciprocal is 1 at the top level, for both sizes. */
    float step = 1 / (float)tg_top_level(codec);
    for (int i = 0; i < count; i++)
      values[i] = (float)level_at(stored, i, bits) * step;
    return;
  }
  int32_t indices[TG_BATCH];
  for (int i = 0; i < count; i++)
    indices[i] = codec->first_value[i] + level_at(stored, i, bits);
  look_up_values(codec->values, indices, values, count);
}

/* Without the check of `count`, here and in encode(), GCC takes the arrays for uninitialized. */
static void decode(const TgCodec *codec, const void *stored, float *values, int count)
{
  if (count < 1)
    return;
  if (codec->bits == 8)
    decode_bits(codec, stored, values, count, 8);
  else
    decode_bits(codec, stored, values, count, 16);
}

/* NaN becomes `least`. */
ALWAYS_INLINE float clipped(float value, float least)
{
  value = value > least ? value : least;
  return value < 1 ? value : 1;
}

ALWAYS_INLINE void set_level(void *stored, int i, int bits, float level)
{
  if (bits == 8)
    ((uint8_t *)stored)[i] = (uint8_t)(int32_t)level;
  else
    ((uint16_t *)stored)[i] = (uint16_t)(int32_t)level;
}

ALWAYS_INLINE void encode_bits(const TgCodec *codec, const float *restrict values,
                               const float *restrict thresholds, void *restrict stored, int count,
                               int bits)
{
  if (!codec->segments) {
    float top = (float)tg_top_level(codec);
    for (int i = 0; i < count; i++)
      set_level(stored, i, bits, clipped(values[i], 0) * top + thresholds[i]);
    return;
  }

  int32_t indices[TG_BATCH], least_bits = TG_LEAST_BITS, shift = codec->shift;
  float fractions[TG_BATCH], least, step = 1 / (float)(1 << shift);
  TgSegment segments[TG_BATCH];
  memcpy(&least, &least_bits, sizeof least);
  for (int i = 0; i < count; i++) {
    float value = clipped(values[i], least);
    int32_t pattern;
    memcpy(&pattern, &value, sizeof pattern);
    indices[i] = codec->first_segment[i] + ((pattern - least_bits) >> shift);
    fractions[i] = (float)(pattern & ((1 << shift) - 1)) * step;
  }
  look_up_segments(codec->segments, indices, segments, count);
  for (int i = 0; i < count; i++)
    set_level(stored, i, bits,
              segments[i].level + (fractions[i] * segments[i].rise + thresholds[i]));
}

static void encode(const TgCodec *codec, const float *values, const float *thresholds, void *stored,
                   int count)
{
  if (count < 1)
    return;
  if (codec->bits == 8)
    encode_bits(codec, values, thresholds, stored, count, 8);
  else
    encode_bits(codec, values, thresholds, stored, count, 16);
}

const TgCodecRoutines VARIANT(tg_codec_routines) = {decode, encode};
