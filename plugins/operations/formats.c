#include "formats.h"

#include "tone-curve.h"

/* A profile whose middle value has more light than this counts as linear. That is an exponent below
 * 1.15; sRGB has 0.21 there. */
#define LINEAR_MIDDLE 0.45

gboolean tg_has_linear_profile(const Babl *format)
{
  return !tg_profile_has_srgb_curve(format) &&
         tg_light_of(babl_format_with_space("Y' float", format), 0.5) > LINEAR_MIDDLE;
}

/* What babl puts after a component's name: nothing for linear light, ' for the profile's tone
 * curve, and ~ for sRGB's. */
static const char *curve_mark(const Babl *stored, TgSpace space)
{
  BablModelFlag flags = babl_get_model_flags(stored);
  if (space != TG_SPACE_STORED)
    return space == TG_SPACE_LINEAR ? "" : tg_has_linear_profile(stored) ? "~" : "'";
  return flags & BABL_MODEL_FLAG_LINEAR ? "" : flags & BABL_MODEL_FLAG_PERCEPTUAL ? "~" : "'";
}

/* The format with the model and the space of `like`, gray or RGB, and alpha if that has it. */
static const Babl *plain_format(const Babl *like, const char *mark, const char *type)
{
  BablModelFlag flags = babl_get_model_flags(like);
  g_autoptr(GString) encoding = g_string_new(NULL);
  for (const char *component = flags & BABL_MODEL_FLAG_GRAY ? "Y" : "RGB"; *component; component++)
    g_string_append_printf(encoding, "%c%s", *component, mark);
  /* Not premultiplied: babl's premultiplied formats let a trace of hidden color through. */
  g_string_append_printf(encoding, "%s %s", babl_format_has_alpha(like) ? "A" : "", type);
  return babl_format_with_space(encoding->str, flags & BABL_MODEL_FLAG_CMYK ? NULL : like);
}

gboolean tg_format_has_type(const Babl *format, const char *type)
{
  return babl_format_get_type(format, 0) == babl_type(type);
}

gboolean tg_format_is_floating_point(const Babl *format)
{
  return tg_format_has_type(format, "half") || tg_format_has_type(format, "float") ||
         tg_format_has_type(format, "double");
}

const Babl *tg_format_with_curve(const Babl *like, const Babl *curve, const char *type)
{
  return plain_format(like, curve_mark(curve, TG_SPACE_STORED), type);
}

const Babl *tg_working_format_after(const Babl *stored, const Babl *source, TgSpace space)
{
  gboolean beyond_float = tg_format_has_type(source, "double") || tg_format_has_type(source, "u32");
  return plain_format(source, curve_mark(stored, space), beyond_float ? "double" : "float");
}

const Babl *tg_working_format(const Babl *stored, TgSpace space)
{
  return tg_working_format_after(stored, stored, space);
}

const Babl *tg_mask_format(const Babl *stored)
{
  return tg_format_with_curve(babl_format_with_space("Y float", stored), stored, "float");
}

TgLayout tg_layout_of(const Babl *working_format, const GeglRectangle *area)
{
  gboolean is_double = tg_format_has_type(working_format, "double");
  return (TgLayout){area->width, area->height, babl_format_get_n_components(working_format),
                    is_double ? TG_DOUBLE : TG_FLOAT};
}

const Babl *tg_dithered_format(const Babl *stored, const Babl *working_format)
{
  if (!tg_format_has_type(stored, "u8") || babl_format_is_palette(stored))
    return NULL;
  /* An earlier effect may have changed the primaries. Rounding in those would clip the colors. */
  const Babl *format = tg_format_with_curve(working_format, stored, "u8");
  return babl_get_model_flags(stored) & (BABL_MODEL_FLAG_GRAY | BABL_MODEL_FLAG_CMYK)
             ? format
             : babl_format_with_space(babl_format_get_encoding(format), stored);
}

/* Whether what follows the operation converts its floats to light. GIMP mixes in light, and keeps
 * an effect's result so unless its input has 32 bits. Any other program most likely reads the
 * result as it reads the source. */
static gboolean is_read_as_light(const TgGimpGraph *graph)
{
  const Babl *source = graph->source_format;
  gboolean has_32_bits = tg_format_has_type(source, "float") || tg_format_has_type(source, "u32");
  return graph->is_in_gimp && (graph->is_mixed || !has_32_bits ||
                               !(babl_get_model_flags(source) & BABL_MODEL_FLAG_NONLINEAR));
}

/* A merge that gets the drawable's own format takes over the tiles without converting or copying
 * them. An effect puts out floats, so that layers are mixed before anything is rounded. Under any
 * curve but sRGB's, babl would clip or shift those, so they have the curve in which they are read.
 */
const Babl *tg_output_format(const TgGimpGraph *graph, const Babl *working_format, gboolean dithers)
{
  gboolean suits_babl = tg_profile_has_srgb_curve(working_format);
  const Babl *format = suits_babl || !graph->has_locks ? graph->merged_format : NULL;
  if (!format && dithers)
    format = tg_dithered_format(graph->stored_format, working_format);
  if (format || suits_babl)
    return format ? format : working_format;
  return tg_working_format_after(graph->source_format, working_format,
                                 is_read_as_light(graph) ? TG_SPACE_LINEAR : TG_SPACE_STORED);
}
