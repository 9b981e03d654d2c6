/* libtruegauss: undoing a Gaussian blur.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * The conventions of truegauss.h hold. */
#ifndef TRUEGAUSS_SHARPEN_H
#define TRUEGAUSS_SHARPEN_H

#include "truegauss-poisson.h"

#ifdef __cplusplus
extern "C" {
#endif

/* For all but TG_SHARPEN_UNSHARP, which goes up to TG_MAX_SIGMA. */
#define TG_MAX_UNDONE_SIGMA 10.0
#define TG_MAX_SHARPEN_AMOUNT 10.0

typedef enum {
  TG_SHARPEN_RESTORE, /* deconvolves as far as the noise allows, and removes that noise */
  TG_SHARPEN_UNSHARP, /* the picture, plus its difference from its blur by TG_METHOD_AUTO */
  TG_SHARPEN_INVERSE, /* the exact inverse of TG_METHOD_VYV, which amplifies any rounding */
} TgSharpenMethod;

typedef struct {
  size_t struct_size;
  TgSharpenMethod method;
  double sigma; /* of the blur, in pixels */
  /* The factor on what the method changes. Above 1, TG_SHARPEN_RESTORE adds an unsharp mask. */
  double amount;
  TgBoundary boundary;

  /* For TG_SHARPEN_RESTORE. With `is_light` the samples are linear light, in which the blur
   * happened, and the noise is that of their square roots, which are near perceptual values. */
  bool is_light;
  double noise;                  /* the standard deviation in each channel; 0 estimates it */
  const TgNoiseProfile *profile; /* optional: with a `noise` of 0, used in place of an estimate */

  int k; /* for TG_SHARPEN_INVERSE: the order, or 0 for the blur's default */

  double tolerance; /* for TG_SHARPEN_UNSHARP: as in TgBlurParams, but of the whole change */
  TgRect whole;     /* likewise */
} TgSharpenParams;

#define TG_SHARPEN_PARAMS_INIT \
  {sizeof(TgSharpenParams),    \
   TG_SHARPEN_RESTORE,         \
   0.8,                        \
   1,                          \
   TG_BOUNDARY_MIRROR,         \
   false,                      \
   0,                          \
   NULL,                       \
   0,                          \
   1e-4,                       \
   {0, 0, 0, 0}}

/* A picture has one or three colors, and no `read_weights`. Hidden color contributes nothing, and
 * missing pixels are filled. Unless nothing changes, no result is NaN or infinite. After an error
 * the destination is incomplete.
 *
 * Opacity is kept, except by TG_SHARPEN_INVERSE with TG_ALPHA_BLUR. That undoes a blur with the
 * same `alpha`, where the opacity was never 0; a blur that kept a varying opacity is not undone. */
TG_API bool tg_sharpen_picture(const TgSharpenParams *params, const TgPicture *picture,
                               const TgRunOptions *options, TgError *error);

/* The bytes that this takes, without missing pixels unless the options expect them; 0 for bad
 * arguments. */
TG_API size_t tg_sharpen_memory(const TgSharpenParams *params, const TgLayout *layout,
                                const TgRunOptions *options);

/* How far from a pixel its inputs may lie: 0 if nothing changes or for bad arguments, and
 * TG_MAX_SIDE for everywhere. If there are tiles, a window has to be made of whole ones. */
TG_API int tg_sharpen_reach(const TgSharpenParams *params);

/* For TG_SHARPEN_RESTORE, what tg_adaptive_tile_side() is for that filter. Otherwise 0. */
TG_API int tg_sharpen_tile_side(const TgSharpenParams *params);

/* What TG_SHARPEN_RESTORE estimates of the picture's noise, whatever `noise` and `profile` say. It
 * depends on `is_light`, but not on σ. Nothing is written to the picture. */
TG_API bool tg_sharpen_profile(const TgSharpenParams *params, const TgPicture *picture,
                               const TgRunOptions *options, TgNoiseProfile *profile,
                               TgError *error);

/* Estimates σ from the picture's sharpest edges, up to about 5. It is 0 where there is nothing to
 * measure. Nothing is written to the picture. */
TG_API bool tg_estimate_blur(const TgPicture *picture, const TgRunOptions *options, double *sigma,
                             TgError *error);

#ifdef __cplusplus
}
#endif

#endif
