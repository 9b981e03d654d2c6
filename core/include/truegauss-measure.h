/* libtruegauss: how close a blur comes to the Gaussian, found by running it.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * The conventions are those of truegauss.h. */
#ifndef TRUEGAUSS_MEASURE_H
#define TRUEGAUSS_MEASURE_H

#include "truegauss.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  TgLayout layout;
  TgAlpha alpha;
  TgView view;
} TgImage;

/* What is measured */

/* Blurs `source` by the σ and the boundary of `params` into `target`, which has the same layout
 * and does not overlap it. It must take both sample types. `options` may be NULL. */
typedef bool TgBlurFunc(void *user, const TgBlurParams *params, const TgImage *source,
                        const TgView *target, const TgRunOptions *options, TgError *error);

/* The method that `params` names. Ignores `user`. */
TG_API TgBlurFunc tg_blur_by_method;
/* The reference of every error: the FIR of tolerance 1e-15, computed in double whatever the image
 * holds, and by transform where it is long. Ignores `user`. */
TG_API TgBlurFunc tg_blur_exactly;

/* A separable blur that repeats the edge whatever boundary it is asked for. */
typedef struct {
  TgBlurFunc *blur;
  void *user;
} TgClampingBlur;

/* Runs the TgClampingBlur at `user` on the image extended by the boundary, so that such a blur can
 * be held fairly against any reference. Time it with TG_BOUNDARY_CLAMP, which adds nothing. */
TG_API TgBlurFunc tg_blur_by_extending;

typedef struct {
  size_t struct_size;
  TgBlurFunc *blur;
  void *user;
  const TgBlurParams *params;
  /* Optional. A measurement is several blurs, and the progress of each rises to 1. The test
   * signals count against the memory limit, and each blur gets the rest of it. A refusal states the
   * need of the step that was refused, so a later step may need more. */
  const TgRunOptions *options;
} TgSubject;

#define TG_SUBJECT_INIT {sizeof(TgSubject), tg_blur_by_method, NULL, NULL, NULL}

/* The kernel along x, in double, on lines of 1000 samples or 48 σ if that is more */

/* Getreuer's eq. 50: the largest error on any signal within ±1. On 1000 samples it comes from the
 * whole matrix. On longer lines it is the error on signals made to be the worst, in the middle and
 * at both ends: exact for a convolution, and for TG_ROUTE_MULTIRATE up to 5 % too low. */
TG_API bool tg_measure_operator_error(const TgSubject *subject, double *norm, TgError *error);

/* The standard deviation of the impulse response; 0 if its variance is negative. */
TG_API bool tg_measure_sigma(const TgSubject *subject, double *sigma, TgError *error);

/* The magnitude of the gain at `count` ≥ 2 even steps from 0 to `highest` cycles a pixel. */
TG_API bool tg_measure_frequencies(const TgSubject *subject, double highest, int count,
                                   double *gains, TgError *error);

/* The response to a unit impulse far from any edge: 2 radius_y + 1 rows of 2 radius_x + 1 samples.
 * A radius_y of 0 gives the kernel along x; any other blurs an image that is 12 σ larger. */
TG_API bool tg_measure_impulse(const TgSubject *subject, int radius_x, int radius_y,
                               double *response, TgError *error);

/* On an image */

typedef struct {
  double rmse, largest;
  double psnr; /* in dB, for a peak of 1; infinite for equal images */
} TgDifference;

/* The images may differ in their sample type alone. With alpha, a colour counts times its opacity,
 * and opacity itself only towards `largest`. Where just one of two samples is not finite, the
 * difference is infinite. */
TG_API bool tg_measure_difference(const TgImage *a, const TgImage *b, TgDifference *difference,
                                  TgError *error);

/* Fills `map`, one float a pixel with no gap between rows, with a − b in the channel where that is
 * largest in size, counted as above. */
TG_API bool tg_measure_difference_map(const TgImage *a, const TgImage *b, float *map,
                                      TgError *error);

#define TG_SEMIGROUP_STEPS 10
/* Just under TG_MAX_SIGMA / √10. */
#define TG_MAX_SEMIGROUP_SIGMA 474.0

/* Ten blurs of σ into `iterated`, and one of σ√10 into `direct`: for the continuous Gaussian they
 * are equal (Rey-Otero and Delbracio, section 4). A larger σ counts as TG_MAX_SEMIGROUP_SIGMA. */
TG_API bool tg_measure_semigroup(const TgSubject *subject, const TgImage *source,
                                 const TgView *iterated, const TgView *direct, TgError *error);

/* The seconds of the quickest blur of `source` into `target`, planning included. It is repeated
 * until `budget` seconds have passed. */
TG_API bool tg_measure_time(const TgSubject *subject, const TgImage *source, const TgView *target,
                            double budget, double *seconds, TgError *error);

#ifdef __cplusplus
}
#endif

#endif
