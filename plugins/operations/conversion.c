#include "conversion.h"

#include "formats.h"
#include "srgb.h"

#include <string.h>

static gboolean is_linear(const Babl *format)
{
  return (babl_get_model_flags(format) & BABL_MODEL_FLAG_LINEAR) != 0;
}

/* Whether `stored` has this type, and otherwise differs from the working format at most by its
 * curve. */
static gboolean is_plain(const Babl *stored, const Babl *working_format, const char *type)
{
  return stored == tg_format_with_curve(working_format, stored, type);
}

TgConversion tg_no_conversion(const Babl *working_format)
{
  return (TgConversion){working_format, .working_format = working_format};
}

/* babl has fast ways to change either the type or the curve of half floats, and neither for 32-bit
 * integers and doubles. */
static TgConversion for_wide_samples(const Babl *stored, const Babl *working_format,
                                     gboolean decodes)
{
  TgConversion conversion = tg_no_conversion(working_format);
  gboolean is_float = tg_format_has_type(working_format, "float");
  const Babl *curved = tg_format_with_curve(working_format, stored, is_float ? "float" : "double");
  const Babl *from = decodes ? curved : working_format, *to = decodes ? working_format : curved;
  if (is_float) {
    if (from != to && is_plain(stored, working_format, "half")) {
      conversion.format = curved;
      conversion.fish = babl_fish(from, to);
    }
    return conversion;
  }

  gboolean has_32_bits = is_plain(stored, working_format, "u32");
  if (!has_32_bits && stored != curved)
    return conversion;
  conversion.format = stored;
  conversion.has_32_bits = has_32_bits;
  if (tg_has_srgb_curve(from) && is_linear(to))
    conversion.srgb_curve = tg_srgb_to_light;
  else if (is_linear(from) && tg_has_srgb_curve(to))
    conversion.srgb_curve = tg_srgb_from_light;
  else if (from != to)
    conversion.fish = babl_fish(from, to);
  return conversion;
}

TgConversion tg_decoding(const Babl *stored, const Babl *working_format)
{
  const TgCodec *codec = tg_codec_between(stored, working_format).codec;
  return codec ? (TgConversion){stored, working_format, .codec = codec}
               : for_wide_samples(stored, working_format, TRUE);
}

TgConversion tg_encoding(const Babl *stored, const Babl *working_format, gboolean dithers)
{
  TgCodecChoice choice = tg_codec_between(stored, working_format);
  TgConversion conversion = {stored, working_format, .rough_curve = choice.rough_curve,
                             .codec = choice.codec, .dithers = dithers};
  if (choice.codec)
    return conversion;
  if (!choice.rough_curve && !(dithers && tg_format_has_type(working_format, "float")))
    return for_wide_samples(stored, working_format, FALSE);

  const Babl *curved = tg_format_with_curve(stored, stored, "float");
  conversion.fish = choice.rough_curve ? NULL : babl_fish(working_format, curved);
  conversion.codec = tg_codec_between(stored, curved).codec;
  return conversion.codec ? conversion : tg_no_conversion(working_format);
}

/* sRGB's curve is asked for first, which spares the plug-in the making of a codec. */
gboolean tg_is_lossless(const Babl *stored, const Babl *working_format)
{
  gboolean is_narrow =
      is_plain(stored, working_format, "u8") || is_plain(stored, working_format, "u16");
  return stored == working_format ||
         (is_narrow &&
          (tg_has_srgb_curve(stored) || tg_codec_between(stored, working_format).codec));
}

static void change_curve(const TgConversion *conversion, void *row, int count)
{
  int channels = babl_format_get_n_components(conversion->working_format);
  if (conversion->fish)
    babl_process(conversion->fish, row, row, count);
  else if (conversion->rough_curve)
    tg_tone_curve_invert_floats(conversion->rough_curve, row, count);
  else if (conversion->srgb_curve)
    conversion->srgb_curve(row, count, channels,
                           channels - babl_format_has_alpha(conversion->working_format));
}

/* These two copy bytes, since both types share the row. */
static void widen(const char *stored, char *row, gsize samples)
{
  for (gsize i = 0; i < samples; i++) {
    guint32 level;
    memcpy(&level, stored + i * sizeof level, sizeof level);
    double value = level / (double)G_MAXUINT32;
    memcpy(row + i * sizeof value, &value, sizeof value);
  }
}

static void narrow(char *row, gsize samples)
{
  for (gsize i = 0; i < samples; i++) {
    double value;
    memcpy(&value, row + i * sizeof value, sizeof value);
    guint32 level = (guint32)((value > 0 ? MIN(value, 1) : 0) * G_MAXUINT32 + 0.5);
    memcpy(row + i * sizeof level, &level, sizeof level);
  }
}

static gsize samples_in(const TgConversion *conversion, int count)
{
  return (gsize)count * babl_format_get_n_components(conversion->working_format);
}

/* Narrower samples are fetched into the end of each row. */
void tg_read_decoded(const TgConversion *decoding, GeglBuffer *buffer, const GeglRectangle *area,
                     double scale, GeglAbyssPolicy abyss, const TgView *rows)
{
  ptrdiff_t gap =
      (ptrdiff_t)area->width * (babl_format_get_bytes_per_pixel(decoding->working_format) -
                                babl_format_get_bytes_per_pixel(decoding->format));
  char *row = rows->pixels;
  gegl_buffer_get(buffer, area, scale, decoding->format, row + gap, (int)rows->stride, abyss);
  for (int y = 0; y < area->height; y++, row += rows->stride) {
    if (decoding->codec)
      tg_decode(decoding->codec, row + gap, (float *)row, area->width);
    else if (decoding->has_32_bits)
      widen(row + gap, row, samples_in(decoding, area->width));
    change_curve(decoding, row, area->width);
  }
}

void tg_encode_row(const TgConversion *encoding, void *row, int count, int x, int y)
{
  change_curve(encoding, row, count);
  if (encoding->has_32_bits)
    narrow(row, samples_in(encoding, count));
  else if (encoding->dithers)
    tg_encode_dithered(encoding->codec, row, row, count, x, y);
  else if (encoding->codec)
    tg_encode(encoding->codec, row, row, count);
}
