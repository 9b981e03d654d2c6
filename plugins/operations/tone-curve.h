/* The tone curve between two formats, with an inverse that undoes it exactly.
 *
 * babl's own two directions do not agree. It fits a separate polynomial to each for a pure power,
 * and inverts a profile's table at even steps of light, which are many levels apart in the shadows.
 * Going there and back by babl would change a flat color. */
#pragma once

#include <babl/babl.h>
#include <truegauss-codec.h>

typedef struct TgToneCurve TgToneCurve;

/* The formats have the same channels and primaries. Their types do not matter. */
TgToneCurve *tg_tone_curve_new(const Babl *from, const Babl *to);
void tg_tone_curve_free(TgToneCurve *curve);

/* Each is a TgCurveFunc. */
void tg_tone_curve_apply(void *curve, double *pixels, int count);
void tg_tone_curve_invert(void *curve, double *pixels, int count);

/* The inverse again, for floats. It takes any value, but is far slower than a codec. */
void tg_tone_curve_invert_floats(const TgToneCurve *curve, float *pixels, int count);

/* The light, from 0 to 1, of the first level above black in a format of 8 or 16 bits. */
double tg_darkest_step(const Babl *stored);
