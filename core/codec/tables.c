/* Makes a codec's tables from its curves, and checks that they can stand for those. */
#include "base/arguments.h"
#include "base/sizes.h"
#include "codec.h"
#include "simd/cpu.h"

#include <math.h>
#include <string.h>

TG_DEFINE_FLOAT_VARIANTS(TgCodecRoutines, tg_codec_routines);
TG_DEFINE_FLOAT_VARIANTS(TgCodecRoutines, tg_compact_routines);

/* The thresholds keep this far from 0 and 1. A flat color then stays flat despite the errors of the
 * tables, and the errors of a filter do not take a pixel a whole level from the exact value. */
#define DITHER_MARGIN 0.03

/* An octave has 2^this segments, and they may be this many levels from the curve. A smooth curve
 * is then at most 0.002 levels of 8 bits or 0.03 of 16 from its chords. */
static const struct {
  int segment_bits;
  double largest_error;
} for_8_bits = {6, 0.02}, for_16_bits = {8, 0.2};

static int segment_count(const TgCodec *codec)
{
  return (TG_OCTAVES << (TG_MANTISSA_BITS - codec->shift)) + 1;
}

/* The value that lies `half_steps` / 2 segments after the start of the first. */
static double value_at(const TgCodec *codec, int half_steps)
{
  int32_t pattern = TG_LEAST_BITS + (half_steps << (codec->shift - 1));
  float value;
  memcpy(&value, &pattern, sizeof value);
  return fmin(value, 1);
}

static void fill_values(TgCodec *codec, const TgEncoding *encoding, double *pixels)
{
  ptrdiff_t levels = tg_top_level(codec) + 1, channels = codec->channels;
  for (ptrdiff_t level = 0; level < levels; level++)
    for (int c = 0; c < channels; c++)
      pixels[level * channels + c] = (double)level / tg_top_level(codec);
  encoding->decode(encoding->user, pixels, (int)levels);
  for (ptrdiff_t i = 0; i < levels * channels; i++)
    codec->values[i % channels * levels + i / channels] = (float)pixels[i];
}

/* Returns the largest error in the middle of a segment, in levels. It is NaN if the curve is. */
static double fill_segments(TgCodec *codec, const TgEncoding *encoding, double *pixels)
{
  ptrdiff_t count = segment_count(codec), channels = codec->channels;
  for (ptrdiff_t i = 0; i < (2 * count + 1) * channels; i++)
    pixels[i] = value_at(codec, (int)(i / channels));
  encoding->encode(encoding->user, pixels, (int)(2 * count + 1));

  double worst = 0;
  for (ptrdiff_t i = 0; i < count * channels; i++) {
    const double *knot = pixels + i / channels * 2 * channels + i % channels;
    double levels[3];
    for (ptrdiff_t k = 0; k < 3; k++) {
      if (isnan(knot[k * channels]))
        return NAN;
      levels[k] = fmin(fmax(knot[k * channels], 0), 1) * tg_top_level(codec);
    }
    codec->segments[i % channels * count + i / channels] =
        (TgSegment){(float)levels[0], (float)(levels[2] - levels[0])};
    worst = fmax(worst, fabs((levels[0] + levels[2]) / 2 - levels[1]));
  }
  return worst;
}

double tg_level_of(const TgCodec *codec, int channel, float value)
{
  value = fminf(fmaxf(value, (float)value_at(codec, 0)), 1);
  int32_t pattern;
  memcpy(&pattern, &value, sizeof pattern);
  double place = ldexp(pattern - TG_LEAST_BITS, -codec->shift);
  TgSegment segment = codec->segments[channel * segment_count(codec) + (int)place];
  return segment.level + (place - floor(place)) * segment.rise;
}

/* The largest distance, in levels, from a level to what its value is encoded as. */
static double round_trip_error(const TgCodec *codec)
{
  int levels = tg_top_level(codec) + 1;
  double worst = 0;
  for (int i = 0; i < levels * codec->channels; i++) {
    if (isnan(codec->values[i]))
      return NAN;
    worst = fmax(worst, fabs(tg_level_of(codec, i / levels, codec->values[i]) - i % levels));
  }
  return worst;
}

/* The first channel whose table of `bytes` is the same as this one's. */
static int first_alike(const void *tables, size_t bytes, int channel)
{
  int first = 0;
  while (memcmp((const char *)tables + first * bytes, (const char *)tables + channel * bytes,
                bytes) != 0)
    first++;
  return first;
}

static void share_tables(TgCodec *codec)
{
  int levels = tg_top_level(codec) + 1, segments = segment_count(codec);
  for (int c = 0; c < codec->channels; c++) {
    int value = levels * first_alike(codec->values, levels * sizeof(float), c);
    int segment = segments * first_alike(codec->segments, segments * sizeof(TgSegment), c);
    for (int i = c; i < TG_BATCH; i += codec->channels) {
      codec->first_value[i] = value;
      codec->first_segment[i] = segment;
    }
  }
}

static bool tabulate_curve(TgCodec *codec, const TgEncoding *encoding, TgError *error)
{
  codec->shift = TG_MANTISSA_BITS - (codec->bits == 8 ? for_8_bits : for_16_bits).segment_bits;
  int levels = tg_top_level(codec) + 1, segments = segment_count(codec);
  size_t channels = codec->channels;
  size_t bytes = tg_max(levels, 2 * segments + 1) * channels * sizeof(double);
  codec->values = tg_arena_alloc(&codec->arena, levels * channels, sizeof(float));
  codec->segments = tg_arena_alloc(&codec->arena, segments * channels, sizeof(TgSegment));
  double *pixels = codec->values && codec->segments ? tg_alloc(bytes) : NULL;
  if (!pixels)
    return tg_fail_memory(error, codec->arena.bytes + bytes);

  fill_values(codec, encoding, pixels);
  double chord_error = fill_segments(codec, encoding, pixels);
  tg_free(pixels);
  double bound = (codec->bits == 8 ? for_8_bits : for_16_bits).largest_error;
  double trip_error = round_trip_error(codec);
  if (!(chord_error <= bound && trip_error <= bound))
    return tg_fail(error, TG_ERROR_ARGUMENT,
                   "the curves are not smooth enough for a table, or not each other's inverse");
  share_tables(codec);

  const TgCodecRoutines *compact = tg_compact_routines_variants[tg_instruction_set_index()];
  if (codec->bits == 8 && compact->encode &&
      tg_fit_compact_curve(codec, bound - fmax(chord_error, trip_error), &codec->compact))
    codec->routines = compact;
  return true;
}

/* A pixel's channels share one threshold, so that gray stays gray. */
static bool tabulate_thresholds(TgCodec *codec, TgError *error)
{
  ptrdiff_t stride = tg_threshold_stride(codec);
  codec->thresholds = tg_arena_alloc(&codec->arena, TG_DITHER_SIDE * stride, sizeof(float));
  if (!codec->thresholds)
    return tg_fail_memory(error, codec->arena.bytes);
  for (int y = 0; y < TG_DITHER_SIDE; y++) {
    for (int i = 0; i < stride; i++) {
      double threshold = (tg_blue_noise[y][i / codec->channels % TG_DITHER_SIDE] + 0.5) / 256;
      codec->thresholds[y * stride + i] =
          (float)fmin(fmax(threshold, DITHER_MARGIN), 1 - DITHER_MARGIN);
    }
  }
  return true;
}

static bool adopt(const TgEncoding *given, TgEncoding *encoding, TgError *error)
{
  *encoding = (TgEncoding)TG_ENCODING_INIT;
  return tg_adopt(encoding, given, "TgEncoding", error) &&
         tg_check_range("channels", encoding->channels, 1, TG_MAX_CHANNELS, error) &&
         (encoding->bits == 8 || encoding->bits == 16 ||
          tg_fail(error, TG_ERROR_ARGUMENT, "bits must be 8 or 16, not %d", encoding->bits)) &&
         (!encoding->decode == !encoding->encode ||
          tg_fail(error, TG_ERROR_ARGUMENT, "a curve needs both its functions"));
}

TgCodec *tg_codec_new(const TgEncoding *given, TgError *error)
{
  TgEncoding encoding;
  if (!adopt(given, &encoding, error))
    return NULL;
  TgCodec *codec = tg_alloc(sizeof *codec);
  if (!codec) {
    tg_fail_memory(error, sizeof *codec);
    return NULL;
  }
  *codec = (TgCodec){.routines = tg_codec_routines_variants[tg_instruction_set_index()],
                     .bits = encoding.bits,
                     .channels = encoding.channels};
  for (int i = 0; i < TG_BATCH; i++)
    codec->halves[i] = 0.5F;
  if ((!encoding.decode || tabulate_curve(codec, &encoding, error)) &&
      (codec->bits != 8 || tabulate_thresholds(codec, error)))
    return codec;
  tg_codec_free(codec);
  return NULL;
}

void tg_codec_free(TgCodec *codec)
{
  if (codec)
    tg_arena_clear(&codec->arena);
  tg_free(codec);
}
