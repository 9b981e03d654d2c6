#include "codecs.h"

#include "formats.h"

typedef struct {
  const Babl *stored, *working_format;
  TgCodecChoice choice;
} Entry;

static TgCodecChoice choice_new(const Babl *stored, const Babl *working_format)
{
  gboolean has_8_bits = tg_format_has_type(stored, "u8");
  if (!tg_format_has_type(working_format, "float") ||
      stored != tg_format_with_curve(working_format, stored, has_8_bits ? "u8" : "u16"))
    return (TgCodecChoice){0};
  TgEncoding encoding = TG_ENCODING_INIT;
  encoding.bits = has_8_bits ? 8 : 16;
  encoding.channels = babl_format_get_n_components(stored);
  if (working_format == tg_format_with_curve(stored, stored, "float"))
    return (TgCodecChoice){.codec = tg_codec_new(&encoding, NULL)};

  TgToneCurve *curve = encoding.user = tg_tone_curve_new(stored, working_format);
  encoding.decode = tg_tone_curve_apply;
  encoding.encode = tg_tone_curve_invert;
  TgCodec *codec = tg_codec_new(&encoding, NULL);
  if (codec)
    g_clear_pointer(&curve, tg_tone_curve_free);
  return (TgCodecChoice){codec, curve};
}

TgCodecChoice tg_codec_between(const Babl *stored, const Babl *working_format)
{
  static GMutex lock;
  static GSList *entries;
  g_mutex_lock(&lock);
  Entry *found = NULL;
  for (GSList *link = entries; link && !found; link = link->next) {
    Entry *entry = link->data;
    found = entry->stored == stored && entry->working_format == working_format ? entry : NULL;
  }
  if (!found) {
    found = g_new(Entry, 1);
    *found = (Entry){stored, working_format, choice_new(stored, working_format)};
    entries = g_slist_prepend(entries, found);
  }
  g_mutex_unlock(&lock);
  return found->choice;
}
