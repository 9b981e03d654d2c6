/* The loops that convert by a TgCompactCurve. Only AVX-512 has the registers for them. */
#include "codec.h"
#include "simd/vector.h"

extern const TgCodecRoutines VARIANT(tg_compact_routines);

#if TG_VECTOR_BYTES == 64

#include <immintrin.h>

ALWAYS_INLINE __mmask16 lanes_below(int count)
{
  return count >= LANES ? 0xffff : (1 << count) - 1;
}

/* The lanes, from sample `at` of a batch on, that have the curve. */
ALWAYS_INLINE __mmask16 curved_lanes(const TgCodec *codec, int at)
{
  return _mm512_cmpeq_epi32_mask(_mm512_loadu_si512(codec->first_value + at),
                                 _mm512_setzero_si512());
}

/* Looks up the low five bits of each index. */
ALWAYS_INLINE __m512 look_up(const float *table, __m512i indices)
{
  return _mm512_permutex2var_ps(_mm512_loadu_ps(table), indices, _mm512_loadu_ps(table + LANES));
}

static void decode(const TgCodec *codec, const void *stored, float *values, int count)
{
  const float *table = codec->values;
  for (int at = 0; at < count; at += LANES) {
    __mmask16 present = lanes_below(count - at);
    __m512i levels =
        _mm512_cvtepu8_epi32(_mm_maskz_loadu_epi8(present, (const uint8_t *)stored + at));
    __m512 found[8];
    UNROLLED
    for (ptrdiff_t part = 0; part < 8; part++)
      found[part] = look_up(table + 2 * LANES * part, levels);
    /* Each of the three high bits chooses between halves. */
    UNROLLED
    for (int bit = 2; bit >= 0; bit--) {
      __mmask16 upper = _mm512_test_epi32_mask(levels, _mm512_set1_epi32(2 * LANES << bit));
      UNROLLED
      for (int part = 0; part < 1 << bit; part++)
        found[part] = _mm512_mask_blend_ps(upper, found[part], found[part + (1 << bit)]);
    }
    __m512 straight = _mm512_cvtepi32_ps(levels) * (1.0F / UINT8_MAX);
    _mm512_mask_storeu_ps(values + at, present,
                          _mm512_mask_blend_ps(curved_lanes(codec, at), straight, found[0]));
  }
}

static void encode(const TgCodec *codec, const float *values, const float *thresholds, void *stored,
                   int count)
{
  const TgCompactCurve *compact = &codec->compact;
  __m512i first = _mm512_set1_epi32((127 - TG_CUBIC_OCTAVES) << TG_MANTISSA_BITS);
  __m512i below_one = _mm512_set1_epi32((127 << TG_MANTISSA_BITS) - 1);
  for (int at = 0; at < count; at += LANES) {
    __mmask16 present = lanes_below(count - at);
    /* The maximum of NaN and a number is the second operand. */
    __m512 value = _mm512_max_ps(_mm512_maskz_loadu_ps(present, values + at), _mm512_setzero_ps());
    value = _mm512_min_ps(value, _mm512_set1_ps(1));
    __m512i within = _mm512_min_epi32(_mm512_max_epi32((__m512i)value, first), below_one);
    __m512i piece = _mm512_srli_epi32(within, TG_CUBIC_SHIFT);
    __m512 offset = value - (__m512)_mm512_slli_epi32(piece, TG_CUBIC_SHIFT);

    __m512 level = look_up(compact->coefficients[3], piece);
    UNROLLED
    for (int power = 2; power >= 0; power--)
      level = level * offset + look_up(compact->coefficients[power], piece);
    level = _mm512_mask_blend_ps(curved_lanes(codec, at), value * UINT8_MAX, level);
    level += _mm512_maskz_loadu_ps(present, thresholds + at);
    _mm512_mask_cvtusepi32_storeu_epi8((uint8_t *)stored + at, present, _mm512_cvttps_epi32(level));
  }
}

const TgCodecRoutines VARIANT(tg_compact_routines) = {decode, encode};

#else

const TgCodecRoutines VARIANT(tg_compact_routines) = {0};

#endif
