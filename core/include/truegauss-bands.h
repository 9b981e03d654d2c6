/* libtruegauss: splits an image into bands of detail that add up to it again, also in integers.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * Level 0 is the image, and levels 1, 2, … are ever stronger blurs of it. A band is
 * ½ + (finer − coarser) / 2, which cannot leave the range 0…1, and is added to what lies below it
 * as 2 × band − 1: the "linear light" of image editors.
 *
 * Each function takes `count` pixels. A sample that is NaN, infinite or beyond ±1e30
 * has no detail. */
#ifndef TRUEGAUSS_BANDS_H
#define TRUEGAUSS_BANDS_H

#include "truegauss.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The largest value of an integer stands for 1. */
typedef enum {
  TG_BAND_U8,
  TG_BAND_U16,
  TG_BAND_U32,
  TG_BAND_FLOAT,
  TG_BAND_DOUBLE,
} TgBandType;

/* Of the levels. Bands and remainders have the same, but always with opacity. */
typedef struct {
  TgBandType type;
  int colors;
  bool has_alpha; /* the colours are followed by straight opacity */
} TgBandFormat;

/* Makes a blur of `image` fit to be that level. It takes the image's opacity. A band of integers
 * adds an odd number of steps, so an integer moves by one where the difference would be even. */
TG_API void tg_band_settle(const TgBandFormat *format, int level, const void *image, void *blur,
                           size_t count);

/* The band is opaque wherever the levels can be seen, and transparent and neutral elsewhere. */
TG_API void tg_band_between(const TgBandFormat *format, const void *finer, const void *coarser,
                            void *band, size_t count);

/* These two are for floating-point samples, whose bands add up only to within their rounding. The
 * first adds a band to `sum`, in float and in GIMP's order. The second writes what the sum of all
 * lacks of the image, with opacity as in a band, and returns the largest magnitude of that. */
TG_API void tg_band_add(const TgBandFormat *format, const void *band, void *sum, size_t count);
TG_API double tg_band_remainder(const TgBandFormat *format, const void *image, const void *sum,
                                void *remainder, size_t count);

#ifdef __cplusplus
}
#endif

#endif
