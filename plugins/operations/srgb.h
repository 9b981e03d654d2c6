/* sRGB's tone curve on doubles, to 15 digits and several times as fast as by babl or pow(). */
#pragma once

#include <babl/babl.h>
#include <glib.h>

/* Whether the format's samples are encoded by this curve. */
gboolean tg_has_srgb_curve(const Babl *format);

/* Both work in place, and leave a pixel's samples after the first `colors` alone. */
void tg_srgb_to_light(double *pixels, int count, int channels, int colors);
void tg_srgb_from_light(double *pixels, int count, int channels, int colors);

/* The slope of the curve at black, from light to the encoded value. */
#define TG_SRGB_SLOPE 12.92
