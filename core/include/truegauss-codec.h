/* libtruegauss: images of 8 and 16-bit samples, with a tone curve and dither.
 * SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TRUEGAUSS_CODEC_H
#define TRUEGAUSS_CODEC_H

#include "truegauss.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Converts `count` pixels in place. Their samples are from 0 to 1, and each channel's result
 * depends on that channel alone. Opacity is usually left as it is. */
typedef void (*TgCurveFunc)(void *user, double *pixels, int count);

typedef struct {
  size_t struct_size;
  int bits; /* 8 or 16: unsigned, in the machine's byte order */
  int channels;
  /* Optional, both or neither: from stored values to those that are filtered, and back. They are
   * called only by tg_codec_new(). */
  TgCurveFunc decode, encode;
  void *user;
} TgEncoding;

#define TG_ENCODING_INIT {sizeof(TgEncoding), 8, 4, NULL, NULL, NULL}

/* The tables that convert between an encoding and floats. Any threads may use it at once. */
typedef struct TgCodec TgCodec;

/* Every stored value comes back exactly, and the tables follow the curve to within 0.02 levels of
 * 8 bits or 0.2 of 16. A curve for which they cannot, such as one with a flat part, is refused with
 * TG_ERROR_ARGUMENT. */
TG_API TgCodec *tg_codec_new(const TgEncoding *encoding, TgError *error);
TG_API void tg_codec_free(TgCodec *codec);

/* These convert a row of `count` pixels. The two rows may share memory: `stored` then ends where
 * `values` ends for decoding, and begins where it begins for encoding. Encoding clips to the range
 * and rounds to the nearest level; NaN becomes 0. */
TG_API void tg_decode(const TgCodec *codec, const void *stored, float *values, int count);
TG_API void tg_encode(const TgCodec *codec, const float *values, void *stored, int count);

/* Rounds 8-bit samples up or down by a blue-noise threshold, so that their local mean is exact. The
 * threshold depends only on a pixel's place, and the row begins at (x, y). A value within 0.01 of a
 * level always becomes that level. With 16 bits this is tg_encode(). */
TG_API void tg_encode_dithered(const TgCodec *codec, const float *values, void *stored, int count,
                               int x, int y);

/* Runs a plan for TG_FLOAT between two images of the codec's samples, which must not overlap. They
 * are converted inside the passes, while in the cache. As with tg_plan_run(), each channel is
 * filtered on its own. */
TG_API bool tg_plan_run_encoded(const TgPlan *plan, const TgCodec *codec, const TgView *source,
                                const TgView *target, bool dithers, const TgRunOptions *options,
                                TgError *error);

#ifdef __cplusplus
}
#endif

#endif
