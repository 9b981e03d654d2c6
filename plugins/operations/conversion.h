/* Converts rows in place between a buffer's format and the working format, in the steps where babl
 * would be slow or inexact. GEGL does what is left, between the buffer and `format`. */
#pragma once

#include "codecs.h"

#include <gegl.h>

typedef struct {
  const Babl *format, *working_format;

  /* For the tone curve, at most one of these. The codec may have the curve instead. */
  const Babl *fish;
  const TgToneCurve *rough_curve;
  void (*srgb_curve)(double *pixels, int count, int channels, int colors);

  /* For the samples' type, at most one of these. */
  const TgCodec *codec;
  gboolean has_32_bits;
  gboolean dithers;
} TgConversion;

/* One that leaves everything to GEGL. */
TgConversion tg_no_conversion(const Babl *working_format);

TgConversion tg_decoding(const Babl *stored, const Babl *working_format);
/* With `dithers`, `stored` has to have 8 bits. */
TgConversion tg_encoding(const Babl *stored, const Babl *working_format, gboolean dithers);

/* Whether every sample keeps its bits on the way to the working format and back. */
gboolean tg_is_lossless(const Babl *stored, const Babl *working_format);

/* Reads `area` at `scale` into rows of the working format. */
void tg_read_decoded(const TgConversion *decoding, GeglBuffer *buffer, const GeglRectangle *area,
                     double scale, GeglAbyssPolicy abyss, const TgView *rows);

/* Leaves the pixels in `format` at the start of the row. (x, y) is its place in the dither's
 * pattern. */
void tg_encode_row(const TgConversion *encoding, void *row, int count, int x, int y);
