/* libtruegauss: Gaussian derivatives. The conventions of truegauss.h hold here too.
 * SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TRUEGAUSS_DERIVATIVE_H
#define TRUEGAUSS_DERIVATIVE_H

#include "truegauss.h"

#ifdef __cplusplus
extern "C" {
#endif

/* x runs right and y down. */
typedef enum {
  TG_DERIVATIVE_GRADIENT, /* its magnitude */
  /* Of the gradient, from +x towards +y, as a fraction of a turn from −½ to ½; 0 where flat. */
  TG_DERIVATIVE_DIRECTION,
  TG_DERIVATIVE_DX,
  TG_DERIVATIVE_DY,
  TG_DERIVATIVE_DXX,
  TG_DERIVATIVE_DXY,
  TG_DERIVATIVE_DYY,
  TG_DERIVATIVE_LAPLACIAN,
} TgDerivative;

typedef struct {
  size_t struct_size;
  TgDerivative output;
  double sigma;    /* in pixels */
  TgMethod method; /* TG_METHOD_AUTO, _FIR, _DCT, _VYV or _DISCRETE */
  int k;           /* the order of TG_METHOD_VYV; 0 takes tg_derivative_default_k() */
  double gamma;    /* for TG_METHOD_DISCRETE */
  TgBoundary boundary;
  bool scale_normalized; /* times σ to the power of tg_derivative_order() */
  double gain;
  bool centered; /* adds 0.5, after the gain, to an output that has a sign */
  TgRect whole;  /* as in TgBlurParams, with tg_derivative_reach() */
} TgDerivativeParams;

#define TG_DERIVATIVE_PARAMS_INIT \
  {sizeof(TgDerivativeParams),    \
   TG_DERIVATIVE_GRADIENT,        \
   2,                             \
   TG_METHOD_AUTO,                \
   0,                             \
   1.0 / 3,                       \
   TG_BOUNDARY_MIRROR,            \
   true,                          \
   1,                             \
   true,                          \
   {0, 0, 0, 0}}

/* The n for which the output is a value per pixelⁿ: 0 for the direction. */
TG_API int tg_derivative_order(TgDerivative output);
TG_API bool tg_derivative_is_signed(TgDerivative output);
/* Van Vliet's advice: 4 where an axis is differentiated once, and 5 where twice. */
TG_API int tg_derivative_default_k(TgDerivative output);

TG_API bool tg_derivative_check(const TgDerivativeParams *params, TgError *error);

/* These two give 0 for arguments that are not valid. The reach is as tg_blur_reach() has it, and
 * the bytes of working memory are those for an opaque picture, without missing pixels unless the
 * options expect them. */
TG_API int tg_derivative_reach(const TgDerivativeParams *params);
TG_API size_t tg_derivative_memory(const TgDerivativeParams *params, const TgLayout *layout,
                                   const TgRunOptions *options);

/* Differentiates each colour of what tg_blur_picture() gives with TG_ALPHA_KEEP, and keeps the
 * opacity. The first pixel that is translucent or missing restarts the run, so pixels may be
 * written twice. The picture must not have `read_weights`. After an error the destination is
 * incomplete. */
TG_API bool tg_derivative_picture(const TgDerivativeParams *params, const TgPicture *picture,
                                  const TgRunOptions *options, TgError *error);

#ifdef __cplusplus
}
#endif

#endif
