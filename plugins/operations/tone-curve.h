/* The tone curves of babl's formats, from stored values to light. Each rises over all numbers, and
 * has an inverse that undoes it exactly.
 *
 * babl's own have neither property, but for sRGB's. A power turns negative values into 0, and has a
 * separate polynomial for each direction. A table clamps to 0…1, and is inverted at even steps of
 * light, which are many levels apart in the shadows. */
#pragma once

#include <babl/babl.h>
#include <glib.h>

/* The slope of sRGB's curve at black, from light to the encoded value. */
#define TG_SRGB_SLOPE 12.92

/* Any thread may use a curve. NULL is the identity. */
typedef struct TgToneCurve TgToneCurve;

/* It lasts as long as the process. */
const TgToneCurve *tg_tone_curve_of(const Babl *format);

/* If the format's curve is a table, the curve by which babl takes light to it. Otherwise NULL. */
const TgToneCurve *tg_babls_inverse_of(const Babl *format);

/* What babl does on 0…1 from one format's curve to the other's. To be freed with g_free(). */
TgToneCurve *tg_sample_babl(const Babl *from, const Babl *to);

/* Whether the profile of this format has sRGB's curve, whichever curve the format itself has. */
gboolean tg_profile_has_srgb_curve(const Babl *format);

/* The light of a value of this format, in its first channel. */
double tg_light_of(const Babl *format, double value);

/* First some curves are applied, and then the inverses of others. */
typedef struct {
  const TgToneCurve *applied[2], *inverted[2];
} TgCurveChange;

TgCurveChange tg_curve_change(const Babl *from, const Babl *to);

/* Works in place and leaves opacity alone. `format` gives the channels, and whether the samples are
 * floats or doubles. */
void tg_change_curve(const TgCurveChange *change, const Babl *format, void *pixels, int count);
