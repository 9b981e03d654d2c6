#include "tolerance.h"

#include "tone-curve.h"

/* Dither shows fractions of a level, and leaves only 0.03 of one for the error. */
#define DITHERED_TOLERANCE 1e-5
#define FLOAT_TOLERANCE 1e-8

/* For integers, the kernel's error must stay under half a step, and near black sRGB's curve makes a
 * step 13 times smaller in light. A smaller first step lowers the tolerance in proportion. In
 * floats, a highlight may be millions of times as bright as the pixels beside it. */
double tg_tolerance_for(const Babl *stored, TgSpace space, gboolean dithers)
{
  gboolean has_8_bits = tg_format_has_type(stored, "u8");
  if (tg_format_has_type(stored, "u32") || tg_format_has_type(stored, "double"))
    return 1e-11;
  if (!has_8_bits && !tg_format_has_type(stored, "u16"))
    return FLOAT_TOLERANCE;
  double for_srgb = !has_8_bits ? 5e-7 : dithers ? DITHERED_TOLERANCE : TG_DEFAULT_TOLERANCE;
  if (space != TG_SPACE_LINEAR)
    return for_srgb;
  double step = 1.0 / (has_8_bits ? G_MAXUINT8 : G_MAXUINT16);
  double relative_step = tg_light_of(stored, step) / step * TG_SRGB_SLOPE;
  return relative_step > 0.9 ? for_srgb : MAX(for_srgb * relative_step, FLOAT_TOLERANCE);
}
