/* Converts rows in place between a buffer's format and the working format, in the steps where babl
 * would be slow or inexact. GEGL does what is left, between the buffer and `format`. */
#pragma once

#include "tone-curve.h"

#include <gegl.h>
#include <truegauss-codec.h>

typedef struct {
  const Babl *format, *working_format;

  /* For the tone curve, at most one of these. The codec may have the curve instead. */
  const Babl *fish;
  TgCurveChange change;

  /* For the samples' type, at most one of these. */
  const TgCodec *codec;
  gboolean has_32_bits;
  gboolean dithers;
} TgConversion;

/* One that leaves everything to GEGL. */
TgConversion tg_no_conversion(const Babl *working_format);

TgConversion tg_decoding(const Babl *format, const Babl *working_format);
/* With `dithers`, `format` has to have 8 bits. */
TgConversion tg_encoding(const Babl *format, const Babl *working_format, gboolean dithers);

/* GIMP hands light from one effect to the next and to its mixing, and leaves it to babl to bring
 * that back to the drawable's format, `stored`. babl's inverse of a table is coarse, so these make
 * a conversion read and write such light as the values that babl will make of it. They leave any
 * other conversion as it is. */
void tg_decode_as_babl_encodes(TgConversion *decoding, const Babl *stored);
void tg_encode_as_babl_encodes(TgConversion *encoding, const Babl *stored);

/* Whether every sample keeps its bits on the way to the working format and back. */
gboolean tg_is_lossless(const Babl *stored, const Babl *working_format);

/* The same for GIMP's mixing by a selection or a lock, which takes every pixel of the rectangle to
 * light and back by babl. */
gboolean tg_gimp_mixes_losslessly(const Babl *stored);

/* Reads `area` at `scale` into rows of the working format. */
void tg_read_decoded(const TgConversion *decoding, GeglBuffer *buffer, const GeglRectangle *area,
                     double scale, GeglAbyssPolicy abyss, const TgView *rows);

/* Leaves the pixels in `format` at the start of the row. (x, y) is its place in the dither's
 * pattern. */
void tg_encode_row(const TgConversion *encoding, void *row, int count, int x, int y);
