/* What native.py calls. Images are packed floats. */
#pragma once

#include <truegauss-measure.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  const char *method; /* one of ours, "exact" or "opencv" */
  int k;
  double sigma;
  TgBoundary boundary;
} BenchBlur;

TgBlurFunc bench_blur_by_opencv;

/* These give NaN on failure. A blur's time includes its planning. */
double bench_seconds(const BenchBlur *blur, const TgImage *source, const TgImage *target);
double bench_operator_error(const BenchBlur *blur);
double bench_largest_error(const TgImage *a, const TgImage *b);

/* The magnitude of the gradient, per pixel. */
bool bench_gradient(const BenchBlur *blur, const TgImage *source, const TgImage *target,
                    int threads);

#ifdef __cplusplus
}
#endif
