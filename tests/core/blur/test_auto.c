/* The contract of `auto`. */
#include "reference.h"

static const double tolerances[] = {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1};

/* Impulses at `count` neighboring places and as many scattered ones, a row each: the coarse grid
 * treats every place differently. */
static void check_impulses(double sigma, int count)
{
  int radius = (int)ceil(7 * sigma), spread = (int)ceil(2 * sigma) + count;
  Image exact = gaussian_kernel(sigma, radius);
  Image impulses = new_image(2 * radius + spread, 2 * count, 1);
  Image expected = new_image(impulses.width, impulses.height, 1);
  for (int y = 0; y < impulses.height; y++) {
    int offset = y < count ? y : random_below(spread);
    *sample_at(impulses, radius + offset, y, 0) = 1;
    memcpy(sample_at(expected, offset, y, 0), exact.samples, exact.width * sizeof(double));
  }

  for (int i = 0; i < 2 * COUNT(tolerances); i++) {
    bool down = i % 2;
    TgBlurParams params = params_for(TG_METHOD_AUTO, down ? 0 : sigma, down ? sigma : 0);
    params.tolerance = tolerances[i / 2];
    params.boundary = TG_BOUNDARY_ZERO;
    Image result = down ? blurred(transposed(impulses), &params, IN_FLOAT)
                        : transposed(blurred(impulses, &params, IN_FLOAT));
    double error = operator_norm(result, transposed(expected));
    CHECK(error <= params.tolerance, "%s: %g", describe(&params), error);
  }
  free_images();
}

static void impulse_responses_are_within_tolerance(void)
{
  for (int i = 0; i < 100; i++)
    check_impulses(pow(1.03, i), 8);
  const double large[] = {25, 50, 100, 333, 500, 1000, 1500};
  for (int i = 0; i < COUNT(large); i++)
    check_impulses(large[i], 8);
}

/* No input on ±1 is off by more than the tolerance, at the edges either. */
static void operator_norm_is_within_tolerance(void)
{
  const double sigmas[] = {1, 1.4, 2, 2.7, 2.9, 3.3, 4.1, 5, 7.5, 12, 31, 100, 1500};
  for (int i = 0; i < 4 * COUNT(sigmas); i++) {
    TgBlurParams params = params_for(TG_METHOD_AUTO, sigmas[i / 4], 0);
    params.boundary = i % 4;
    Image identity = identity_matrix(params.sigma_x > 200 ? 40 : 160);
    Image exact = exact_blur(identity, &params);
    for (int t = 0; t < COUNT(tolerances); t++) {
      params.tolerance = tolerances[t];
      double error = operator_norm(blurred(identity, &params, IN_FLOAT), exact);
      CHECK(error <= params.tolerance, "%s: %g", describe(&params), error);
    }
    free_images();
  }
}

static void below_one_the_variance_is_exact(void)
{
  for (int i = 1; i < 100; i++) {
    TgBlurParams params = params_for(TG_METHOD_AUTO, i / 100.0, 0);
    Image h = impulse_response(&params, 32);
    CHECK(fabs(variance_of(h) - pow(params.sigma_x, 2)) < 1e-14, "%s: %g", describe(&params),
          variance_of(h));
    /* Samples of any Gaussian have h[2] / h[0] = (h[1] / h[0])⁴. */
    double second = h.samples[2] / h.samples[0];
    CHECK(second == 0 || fabs(second / pow(h.samples[1] / h.samples[0], 4) - 1) < 1e-9, "%s",
          describe(&params));
  }
}

static void nothing_jumps_at_one(void)
{
  for (int t = 0; t < COUNT(tolerances); t++) {
    TgBlurParams params = params_for(TG_METHOD_AUTO, 1 - 1e-12, 0), at_one = params;
    params.tolerance = tolerances[t];
    at_one.sigma_x = 1;
    Image identity = identity_matrix(40);
    double error =
        operator_norm(blurred(identity, &params, IN_DOUBLE), exact_blur(identity, &at_one));
    CHECK(error <= params.tolerance, "%s: %g", describe(&params), error);
  }
}

static void weights_are_never_negative(void)
{
  for (int i = 0; i < 24; i++) {
    TgBlurParams params = params_for(TG_METHOD_AUTO, 0.2 * pow(1.4, i), 0);
    Image matrix = blurred(identity_matrix(200), &params, IN_FLOAT);
    double lowest = 0;
    for (int j = 0; j < sample_count(matrix); j++)
      lowest = fmin(lowest, matrix.samples[j]);
    CHECK(lowest == 0, "%s: %g", describe(&params), lowest);
  }
}

static void route_follows_sigma(void)
{
  TgRoute x, y;
  TgBlurParams params = params_for(TG_METHOD_AUTO, 0.8, 100);
  tg_blur_route(&params, &x, &y);
  CHECK(x == TG_ROUTE_DIRECT && y == TG_ROUTE_MULTIRATE, "%d %d", x, y);
  params.sigma_x = 0;
  tg_blur_route(&params, &x, &y);
  CHECK(x == TG_ROUTE_NONE, "%d", x);
}

int main(void)
{
  RUN(impulse_responses_are_within_tolerance);
  RUN(operator_norm_is_within_tolerance);
  RUN(below_one_the_variance_is_exact);
  RUN(nothing_jumps_at_one);
  RUN(weights_are_never_negative);
  RUN(route_follows_sigma);
  return finish_tests();
}
