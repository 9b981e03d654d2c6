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

/* On packed 8-bit RGBA with no curve, by "opencv" or by `auto` at this tolerance. */
bool bench_blur_bytes(const BenchBlur *blur, double tolerance, void *source, void *target,
                      int width, int height);
void bench_blur_bytes_by_opencv(double sigma, void *source, void *target, int width, int height);

/* The magnitude of the gradient, per pixel. */
bool bench_gradient(const BenchBlur *blur, const TgImage *source, const TgImage *target,
                    int threads);

/* `map` has one channel of σ. */
bool bench_variable(const TgImage *source, const TgImage *target, const TgImage *map,
                    double max_sigma, double tolerance, bool occlusion);

#ifdef __cplusplus
}
#endif
