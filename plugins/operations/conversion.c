#include "conversion.h"

#include "formats.h"

#include <string.h>

/* Whether `format` has this type, and otherwise differs from the working format at most by its
 * curve. */
static gboolean is_plain(const Babl *format, const Babl *working_format, const char *type)
{
  return format == tg_format_with_curve(working_format, format, type);
}

/* Whether babl only has to change the type, or add or premultiply opacity, besides the curve. */
static gboolean has_same_colors(const Babl *format, const Babl *working_format)
{
  BablModelFlag kind = BABL_MODEL_FLAG_GRAY | BABL_MODEL_FLAG_RGB;
  return babl_format_get_space(format) == babl_format_get_space(working_format) &&
         (babl_get_model_flags(format) & kind) == (babl_get_model_flags(working_format) & kind);
}

typedef struct {
  const Babl *doubles;
  TgCurveChange decoding, encoding;
} CodecCurve;

static void decode_for_codec(void *user, double *pixels, int count)
{
  const CodecCurve *curve = user;
  tg_change_curve(&curve->decoding, curve->doubles, pixels, count);
}

static void encode_for_codec(void *user, double *pixels, int count)
{
  const CodecCurve *curve = user;
  tg_change_curve(&curve->encoding, curve->doubles, pixels, count);
}

static TgCodec *codec_new(const Babl *format, const Babl *working_format)
{
  gboolean has_8_bits = tg_format_has_type(format, "u8");
  if (!tg_format_has_type(working_format, "float") ||
      !is_plain(format, working_format, has_8_bits ? "u8" : "u16"))
    return NULL;
  TgEncoding encoding = TG_ENCODING_INIT;
  encoding.bits = has_8_bits ? 8 : 16;
  encoding.channels = babl_format_get_n_components(format);
  if (tg_tone_curve_of(format) == tg_tone_curve_of(working_format))
    return tg_codec_new(&encoding, NULL);

  CodecCurve curve = {tg_format_with_curve(format, format, "double"),
                      tg_curve_change(format, working_format),
                      tg_curve_change(working_format, format)};
  /* Under sRGB's curve babl converts the floats, so the integers follow it to the last bit. */
  g_autofree TgToneCurve *babls =
      tg_profile_has_srgb_curve(format) ? tg_sample_babl(format, working_format) : NULL;
  if (babls)
    curve = (CodecCurve){curve.doubles, {.applied = {babls}}, {.inverted = {babls}}};
  encoding.decode = decode_for_codec;
  encoding.encode = encode_for_codec;
  encoding.user = &curve;
  return tg_codec_new(&encoding, NULL);
}

typedef struct {
  const Babl *format, *working_format;
  TgCodec *codec;
} CodecEntry;

/* The core's tables for 8 or 16 bits, which are several times as fast as babl and can dither. They
 * last as long as the process. There are none for a curve that they cannot follow. */
static const TgCodec *codec_between(const Babl *format, const Babl *working_format)
{
  static GMutex lock;
  static GSList *entries;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  for (const GSList *link = entries; link; link = link->next) {
    const CodecEntry *entry = link->data;
    if (entry->format == format && entry->working_format == working_format)
      return entry->codec;
  }
  CodecEntry *entry = g_new(CodecEntry, 1);
  *entry = (CodecEntry){format, working_format, codec_new(format, working_format)};
  entries = g_slist_prepend(entries, entry);
  return entry->codec;
}

TgConversion tg_no_conversion(const Babl *working_format)
{
  return (TgConversion){working_format, .working_format = working_format};
}

/* Under sRGB's curve babl is right, and fast for floats. For half floats it is fast only if it
 * changes the type and the curve in two steps, and for wider samples not at all. */
static TgConversion without_codec(const Babl *format, const Babl *working_format, gboolean decodes)
{
  TgConversion conversion = tg_no_conversion(working_format);
  gboolean is_float = tg_format_has_type(working_format, "float");
  gboolean suits_babl = is_float && tg_profile_has_srgb_curve(format);
  if (suits_babl ? !is_plain(format, working_format, "half")
                 : !has_same_colors(format, working_format))
    return conversion;

  const Babl *curved = tg_format_with_curve(working_format, format, is_float ? "float" : "double");
  const Babl *from = decodes ? curved : working_format, *to = decodes ? working_format : curved;
  if (!suits_babl)
    conversion.change = tg_curve_change(from, to);
  else if (from != to)
    conversion.fish = babl_fish(from, to);
  conversion.has_32_bits = !is_float && is_plain(format, working_format, "u32");
  conversion.format = conversion.has_32_bits ? format : curved;
  return conversion;
}

TgConversion tg_decoding(const Babl *format, const Babl *working_format)
{
  const TgCodec *codec = codec_between(format, working_format);
  return codec ? (TgConversion){format, working_format, .codec = codec}
               : without_codec(format, working_format, TRUE);
}

TgConversion tg_encoding(const Babl *format, const Babl *working_format, gboolean dithers)
{
  TgConversion conversion = {format, working_format, .codec = codec_between(format, working_format),
                             .dithers = dithers};
  if (conversion.codec)
    return conversion;
  if (!dithers || !tg_format_has_type(working_format, "float"))
    return without_codec(format, working_format, FALSE);

  /* Only a codec can dither, so the floats get their curve first. */
  const Babl *curved = tg_format_with_curve(format, format, "float");
  if (has_same_colors(format, working_format))
    conversion.change = tg_curve_change(working_format, curved);
  else
    conversion.fish = babl_fish(working_format, curved);
  conversion.codec = codec_between(format, curved);
  return conversion.codec ? conversion : tg_no_conversion(working_format);
}

/* The curve by which babl will encode the floats of `format`, if they are light and it errs. */
static const TgToneCurve *inverse_awaiting(const Babl *format, const Babl *stored)
{
  return !tg_tone_curve_of(format) && babl_format_get_space(format) == babl_format_get_space(stored)
             ? tg_babls_inverse_of(stored)
             : NULL;
}

void tg_decode_as_babl_encodes(TgConversion *decoding, const Babl *stored)
{
  const TgToneCurve *inverse = decoding->codec ? NULL : inverse_awaiting(decoding->format, stored);
  if (inverse) {
    decoding->change = tg_curve_change(stored, decoding->working_format);
    decoding->change.applied[0] = inverse;
  }
}

void tg_encode_as_babl_encodes(TgConversion *encoding, const Babl *stored)
{
  const TgToneCurve *inverse = encoding->codec ? NULL : inverse_awaiting(encoding->format, stored);
  if (inverse) {
    encoding->change = tg_curve_change(encoding->working_format, stored);
    encoding->change.inverted[1] = inverse;
  }
}

/* sRGB's curve is asked for first, which spares the plug-in the making of a codec. */
gboolean tg_is_lossless(const Babl *stored, const Babl *working_format)
{
  gboolean is_narrow =
      is_plain(stored, working_format, "u8") || is_plain(stored, working_format, "u16");
  return stored == working_format || (is_narrow && (tg_profile_has_srgb_curve(stored) ||
                                                    codec_between(stored, working_format)));
}

gboolean tg_gimp_mixes_losslessly(const Babl *stored)
{
  const TgToneCurve *curve = tg_tone_curve_of(stored);
  if (!curve || curve == tg_tone_curve_of(babl_format("R~G~B~ float")))
    return TRUE;
  if (!tg_format_has_type(stored, "u8"))
    return FALSE;
  const Babl *light = babl_format_with_space("RGBA float", stored);
  int channels = babl_format_get_n_components(stored);
  guint8 levels[256 * TG_MAX_CHANNELS], returned[256 * TG_MAX_CHANNELS];
  float pixels[256 * 4];
  for (int i = 0; i < 256 * channels; i++)
    levels[i] = (guint8)(i / channels);
  babl_process(babl_fish(stored, light), levels, pixels, 256);
  babl_process(babl_fish(light, stored), pixels, returned, 256);
  return memcmp(levels, returned, 256 * (gsize)channels) == 0;
}

static void change_curve(const TgConversion *conversion, void *row, int count)
{
  if (conversion->fish)
    babl_process(conversion->fish, row, row, count);
  else
    tg_change_curve(&conversion->change, conversion->working_format, row, count);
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
