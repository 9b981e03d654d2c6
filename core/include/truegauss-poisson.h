/* libtruegauss: the Poisson scale-space, its monogenic signal, and scale-adaptive smoothing.
 * Felsberg and Sommer, "Scale adaptive filtering derived from the Laplace equation", 2001.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * The conventions of truegauss.h hold. Every pixel of a result depends on the whole picture. */
#ifndef TRUEGAUSS_POISSON_H
#define TRUEGAUSS_POISSON_H

#include "truegauss.h"

#ifdef __cplusplus
extern "C" {
#endif

#define TG_MAX_POISSON_SCALE 1500.0
#define TG_MAX_ADAPTIVE_SCALE 32.0
#define TG_MAX_ADAPTIVE_LEVELS 16
#define TG_MAX_ADAPTIVE_BOOST 9.0
#define TG_MAX_ADAPTIVE_THRESHOLD 100.0
#define TG_MAX_NOISE_FIGURES 256

/* The Poisson scale-space */

/* G(s) has the transfer function exp(−2πqs), for q cycles a pixel. Angles are fractions of a
 * turn, with x to the right and y down. */
typedef enum {
  TG_POISSON_LOWPASS,  /* G(scale) */
  TG_POISSON_BANDPASS, /* G(ratio × scale) − G(scale); all that follow are of this band */
  TG_POISSON_RIESZ_X,  /* cos x gives sin x */
  TG_POISSON_RIESZ_Y,
  TG_POISSON_AMPLITUDE,
  TG_POISSON_PHASE,       /* −½ to ½: 0 on a bright line, and rising along the orientation */
  TG_POISSON_ORIENTATION, /* −¼ to ¼: the direction across lines and edges */
} TgPoissonOutput;

typedef struct {
  size_t struct_size;
  TgPoissonOutput output;
  double scale; /* in pixels */
  double ratio; /* 0 to 1 */
  TgBoundary boundary;
  /* All but the low-pass are written as gain × value, plus 0.5 if signed and `centered`. */
  double gain;
  bool centered;
} TgPoissonParams;

#define TG_POISSON_PARAMS_INIT \
  {sizeof(TgPoissonParams), TG_POISSON_LOWPASS, 2, 0.5, TG_BOUNDARY_MIRROR, 1, true}

/* The low-pass treats opacity, weights and missing pixels as tg_blur_picture() does. The other
 * outputs are of the colours weighted by opacity; they keep opacity, and take no `read_weights`. */
TG_API bool tg_poisson_picture(const TgPoissonParams *params, const TgPicture *picture,
                               const TgRunOptions *options, TgError *error);

/* The bytes that this takes for an opaque picture, without missing pixels unless the options expect
 * them; 0 for bad arguments. */
TG_API size_t tg_poisson_memory(const TgPoissonParams *params, const TgLayout *layout,
                                const TgRunOptions *options);

/* Scale-adaptive smoothing */

typedef enum {
  TG_ADAPTIVE_IMAGE,
  TG_ADAPTIVE_INDEX,  /* the level that TG_ADAPTIVE_SELECT picks, over `levels` */
  TG_ADAPTIVE_SPARSE, /* 4 × the amplitude where a band has a maximum of energy, else 0 */
} TgAdaptiveOutput;

typedef enum {
  TG_ADAPTIVE_BLEND,  /* shrinks each band by its local energy */
  TG_ADAPTIVE_SELECT, /* picks one low-pass for each pixel: the paper's eq. 10 */
} TgAdaptiveMode;

/* The noise that was found in one picture, with which another can be smoothed, or the same one
 * after a crop. The figures are standard deviations. They may be stored: later releases read them.
 */
typedef struct {
  int count;
  float figures[TG_MAX_NOISE_FIGURES];
} TgNoiseProfile;

typedef struct {
  size_t struct_size;
  TgAdaptiveOutput output;
  TgAdaptiveMode mode; /* of TG_ADAPTIVE_IMAGE */
  double max_scale;    /* in pixels; 0 smooths nothing */
  int levels;          /* bands up to that scale; at least 1 */
  double noise;        /* the standard deviation in each channel, up to 1; 0 estimates it */
  double threshold;    /* the energy that counts as detail, as a multiple of the noise's */
  bool median;         /* on the index, 3×3 */
  TgBoundary boundary;
  const TgNoiseProfile *profile; /* optional: with a `noise` of 0, used in place of an estimate */
  bool shows_removed; /* makes TG_ADAPTIVE_IMAGE mid-gray plus four times what it removes */
  /* The noise in brightness and in color, given or estimated, counts as 1 + this times itself. */
  double brightness_boost, color_boost; /* from −1 */
} TgAdaptiveParams;

#define TG_ADAPTIVE_PARAMS_INIT \
  {sizeof(TgAdaptiveParams),    \
   TG_ADAPTIVE_IMAGE,           \
   TG_ADAPTIVE_BLEND,           \
   4,                           \
   4,                           \
   0,                           \
   2.2,                         \
   true,                        \
   TG_BOUNDARY_MIRROR,          \
   NULL,                        \
   false,                       \
   0,                           \
   0}

/* With estimated noise, blending up to a `max_scale` from 4 to 8 takes one more band, up to 8, if
 * `levels` has room for it.
 *
 * Three colours are taken for red, green and blue; a picture has one or three. Opacity is kept.
 * Transparent and missing pixels contribute nothing; the first stay as they are, and the second are
 * filled from their neighbours. Takes no `read_weights`. What is taken from the colours is computed
 * in float. After an error the destination is incomplete. */
TG_API bool tg_adaptive_picture(const TgAdaptiveParams *params, const TgPicture *picture,
                                const TgRunOptions *options, TgError *error);

/* The bytes that this takes, which do not depend on `levels`; 0 for bad arguments. */
TG_API size_t tg_adaptive_memory(const TgAdaptiveParams *params, const TgLayout *layout,
                                 const TgRunOptions *options);

/* TG_ADAPTIVE_BLEND with a given noise or profile works on tiles of this side, counted from the
 * picture's corner, and computes only those that touch its `wanted` part. A tile depends on itself
 * and its neighbors; one that the picture's edge cuts short, also on the tile two before. A window
 * of whole tiles that holds those gives the same result as the whole picture. Returns 0 for other
 * parameters, and for TG_BOUNDARY_WRAP. */
TG_API int tg_adaptive_tile_side(const TgAdaptiveParams *params);

/* What such a run finds, without a write to the picture: the `noise` at the finest scale before any
 * boost, and the share of the visible pixels that TG_ADAPTIVE_SPARSE keeps. `kept` takes far longer
 * to find, and may be NULL. */
TG_API bool tg_adaptive_measure(const TgAdaptiveParams *params, const TgPicture *picture,
                                const TgRunOptions *options, double *noise, double *kept,
                                TgError *error);

/* That noise in full. Nothing is written to the picture. */
TG_API bool tg_adaptive_profile(const TgAdaptiveParams *params, const TgPicture *picture,
                                const TgRunOptions *options, TgNoiseProfile *profile,
                                TgError *error);

/* Whether tg_adaptive_profile() of this or an earlier release can have made it. */
TG_API bool tg_noise_profile_check(const TgNoiseProfile *profile, TgError *error);

/* The standard deviations of white noise that are as strong as it, in brightness and in color. The
 * latter means nothing for a gray picture. */
TG_API bool tg_noise_profile_levels(const TgNoiseProfile *profile, double *brightness,
                                    double *color, TgError *error);

/* Changes it to that of the picture reduced by `scale`, which is at most 1. */
TG_API bool tg_noise_profile_reduce(TgNoiseProfile *profile, double scale, TgError *error);

#ifdef __cplusplus
}
#endif

#endif
