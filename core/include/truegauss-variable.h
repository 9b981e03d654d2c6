/* libtruegauss: a Gaussian blur whose σ differs from pixel to pixel.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * The conventions of truegauss.h hold. */
#ifndef TRUEGAUSS_VARIABLE_H
#define TRUEGAUSS_VARIABLE_H

#include "truegauss.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The blur is computed in float. Beside the tolerance, a pixel may be off by 3e-6 of its value. */
#define TG_MIN_VARIABLE_TOLERANCE 1e-7

typedef struct {
  size_t struct_size;
  /* Reads each pixel's σ as one float, whatever the picture's type. A σ is clipped to 0…max_sigma,
   * and NaN counts as 0. */
  TgTransferFunc read_map;
  void *map_user;
  double max_sigma;
  /* Without it, each pixel is that of TG_METHOD_AUTO at its own σ. With it, a pixel's blur leaves
   * out those whose σ is under a quarter of its own, and takes fully those with at least 0.8 of it.
   * Below σ = 0.85 it wholly leaves out only a σ of 0. */
  bool occlusion;
  /* With occlusion: whether a step of σ by over 0.25 from pixel to pixel is an edge between things.
   * A pixel on such a slope is then a mix of the blurs on both sides, and counts for others as the
   * sharper. That side fades out over 2.5 times its σ, up to 15 pixels. */
  bool has_edges;
  TgBoundary boundary;
  double tolerance; /* without occlusion, the largest error on a picture within 0…1 */
  /* As in TgBlurParams, with tg_variable_reach(). A window agrees with the whole to the
   * tolerance. */
  TgRect whole;
} TgVariableParams;

#define TG_VARIABLE_PARAMS_INIT \
  {sizeof(TgVariableParams), NULL, NULL, 10, true, true, TG_BOUNDARY_MIRROR, 1e-4, {0, 0, 0, 0}}

/* A pixel whose σ is 0 keeps its bits. Opacity is treated as by tg_blur_picture(). Missing pixels
 * are filled from their neighbors before they are blurred; finding one restarts the run. Takes no
 * `read_weights`, and computes only the tiles that touch the picture's `wanted` part. After an
 * error the destination is incomplete. */
TG_API bool tg_variable_picture(const TgVariableParams *params, const TgPicture *picture,
                                const TgRunOptions *options, TgError *error);

/* These two need no map, and give 0 for bad arguments. The first says how far from a pixel the
 * picture and the map matter. The second gives the bytes that the worst map takes, without missing
 * pixels unless the options expect them; most take far fewer. */
TG_API int tg_variable_reach(const TgVariableParams *params);
TG_API size_t tg_variable_memory(const TgVariableParams *params, const TgLayout *layout,
                                 const TgRunOptions *options);

/* Maps of σ */

/* A band or an ellipse that stays sharp. Lengths are in pixels, and the middle of the first pixel
 * is (0.5, 0.5). */
typedef struct {
  size_t struct_size;
  double x, y;   /* its center */
  double angle;  /* of its long axis, in degrees counterclockwise from the horizontal */
  double width;  /* across that axis */
  double aspect; /* its length over its width; INFINITY for a band */
  /* Across the axis, σ rises linearly from 0 at its edge to `sigma` at this distance, which counts
   * as at least 1. Along the axis the distance is `aspect` times as long. */
  double transition;
  double sigma;
} TgFocusShape;

#define TG_FOCUS_SHAPE_INIT {sizeof(TgFocusShape), 0, 0, 0, 0, 1, 1, 10}

/* A `read_map` whose user is a TgFocusShape. */
TG_API bool tg_read_focus_shape(void *shape, const TgRect *area, void *sigmas, ptrdiff_t stride);

/* Turns depths, which are floats and are clipped to 0…1, into sigma × |depth − focus| / max(focus,
 * 1 − focus). */
TG_API void tg_depths_to_sigmas(const TgView *depths, int width, int height, double focus,
                                double sigma);

#ifdef __cplusplus
}
#endif

#endif
