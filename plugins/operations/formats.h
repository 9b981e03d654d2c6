/* The babl formats in which pixels are filtered and written. */
#pragma once

#include "gimp-graph.h"
#include "parameters.h"

/* `type` is babl's name, such as "u8". */
gboolean tg_format_has_type(const Babl *format, const char *type);

gboolean tg_format_is_floating_point(const Babl *format);

/* Whether the curve of the format's profile is linear, or nearly so. */
gboolean tg_has_linear_profile(const Babl *format);

/* The format that has the channels and the primaries of `like`, and the tone curve of `curve`. */
const Babl *tg_format_with_curve(const Babl *like, const Babl *curve, const char *type);

/* The format in which a drawable of the format `stored` is filtered. Perceptual values have the
 * curve of its profile, or sRGB's if the profile is linear. */
const Babl *tg_working_format(const Babl *stored, TgSpace space);
/* The same, after earlier effects have turned its pixels into the format `source`. */
const Babl *tg_working_format_after(const Babl *stored, const Babl *source, TgSpace space);

/* The format of one float in which a mask's numbers are read as it stores them. */
const Babl *tg_mask_format(const Babl *stored);

TgLayout tg_layout_of(const Babl *working_format, const GeglRectangle *area);

/* The 8-bit format to which a dithered result is rounded, or NULL if `stored` needs no dither. */
const Babl *tg_dithered_format(const Babl *stored, const Babl *working_format);

/* The format in which an operation puts out its result. */
const Babl *tg_output_format(const TgGimpGraph *graph, const Babl *working_format,
                             gboolean dithers);
