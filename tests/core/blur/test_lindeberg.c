/* The theorems of Lindeberg, "Scale-Space for Discrete Signals", 1990. */
#include "reference.h"

static const double gammas[] = {0, 1.0 / 3, 0.5};

static TgBlurParams at_time(double t, double gamma)
{
  TgBlurParams params = params_for(TG_METHOD_DISCRETE, sqrt(t), sqrt(t));
  params.gamma = gamma;
  return params;
}

static void variance_is_t(void)
{
  const double times[] = {1e-4, 0.09, 1, 4, 30, 700, 1e4, 2.25e6};
  for (int i = 0; i < COUNT(times); i++) {
    TgBlurParams params = at_time(times[i], 0);
    double variance = variance_of(impulse_response(&params, 32 + (int)(18 * params.sigma_x)));
    CHECK(fabs(variance / times[i] - 1) < 1e-9, "%s: %.12g", describe(&params), variance);
  }

  /* In the plane, along x: summing out y leaves the same kernel for every γ. */
  Image point = new_image(80, 80, 1);
  point.samples[0] = 1;
  for (int g = 0; g < COUNT(gammas); g++) {
    TgBlurParams params = at_time(9, gammas[g]);
    params.boundary = TG_BOUNDARY_WRAP;
    Image response = blurred(point, &params, IN_DOUBLE), marginal = new_image(80, 1, 1);
    for (int i = 0; i < sample_count(response); i++)
      marginal.samples[i % 80] += response.samples[i];
    CHECK(fabs(variance_of(marginal) - 9) < 1e-9, "%s", describe(&params));
  }
}

static void semigroup(void)
{
  const double pairs[][2] = {{0.01, 0.04}, {0.25, 1}, {3, 7}, {90, 500}};
  Image image = random_image(45, 38, 1);
  for (int i = 0; i < COUNT(gammas) * COUNT(pairs); i++) {
    const double *t = pairs[i / 3], gamma = gammas[i % 3];
    TgBlurParams first = at_time(t[0], gamma), second = at_time(t[1], gamma);
    TgBlurParams both = at_time(t[0] + t[1], gamma);
    double error =
        largest_difference(blurred(blurred(image, &first, IN_DOUBLE), &second, IN_DOUBLE),
                           blurred(image, &both, IN_DOUBLE));
    CHECK(error < 1e-13, "%s: %g", describe(&both), error);
  }
}

/* Of each periodic row: the changes of sign in its differences. */
static int extrema_in_row(Image image, int y)
{
  int count = 0;
  for (int x = 0; x < image.width; x++) {
    double center = *sample_at(image, x, y, 0);
    count += (center - *sample_at(image, (x + image.width - 1) % image.width, y, 0)) *
                 (center - *sample_at(image, (x + 1) % image.width, y, 0)) >
             0;
  }
  return count;
}

static int rows_that_gain_extrema(TgMethod method)
{
  Image signals = random_image(120, 200, 1), before = signals;
  int rows = 0;
  for (int step = 0; step < 30; step++) {
    TgBlurParams params = params_for(method, 0.1 * pow(1.17, step), 0);
    params.boundary = TG_BOUNDARY_WRAP;
    params.k = 1;
    Image after = blurred(signals, &params, IN_DOUBLE);
    for (int y = 0; y < signals.height; y++)
      rows += extrema_in_row(after, y) > extrema_in_row(before, y);
    before = after;
  }
  return rows;
}

static void no_new_extrema_on_a_line(void)
{
  CHECK(rows_that_gain_extrema(TG_METHOD_DISCRETE) == 0, "discrete");
  CHECK(rows_that_gain_extrema(TG_METHOD_BOX) > 0, "a box, which is no scale-space kernel");
}

/* 1 at a maximum among the eight neighbors, −1 at a minimum, else 0. */
static int kind_of_extremum(Image image, int x, int y)
{
  int order = 0;
  for (int i = 0; i < 9; i++) {
    double difference =
        *sample_at(image, x, y, 0) - *sample_at(image, x + i % 3 - 1, y + i / 3 - 1, 0);
    order += (difference > 0) - (difference < 0);
  }
  return order / 8;
}

static void no_enhanced_extrema_in_the_plane(void)
{
  const double times[] = {0, 0.1, 0.5, 2, 8};
  Image image = random_image(96, 96, 1);
  for (int i = 0; i < COUNT(gammas) * COUNT(times); i++) {
    TgBlurParams now = at_time(times[i / 3], gammas[i % 3]);
    TgBlurParams later = at_time(times[i / 3] + 1e-5, gammas[i % 3]);
    Image before = blurred(image, &now, IN_DOUBLE), after = blurred(image, &later, IN_DOUBLE);
    int extrema = 0, enhanced = 0;
    for (int y = 1; y < image.height - 1; y++) {
      for (int x = 1; x < image.width - 1; x++) {
        int kind = kind_of_extremum(before, x, y);
        extrema += kind != 0;
        enhanced += kind * (*sample_at(after, x, y, 0) - *sample_at(before, x, y, 0)) > 0;
      }
    }
    CHECK(extrema > 20 && enhanced == 0, "%s: %d of %d", describe(&now), enhanced, extrema);
  }
}

/* At γ = 0 the product convolves with Bessel functions; at any other γ it evaluates eq. 43, as the
 * reference does. */
static void bessel_kernel_agrees_with_eq_43(void)
{
  const double times[] = {0.09, 1, 6.25, 100};
  Image image = random_image(23, 18, 1);
  for (int i = 0; i < COUNT(times); i++) {
    TgBlurParams bessel = at_time(times[i], 0), transform = at_time(times[i], 1e-300);
    Image result = blurred(image, &bessel, IN_DOUBLE);
    CHECK(largest_difference(result, reference_blur(image, &bessel)) < 1e-13, "t = %g", times[i]);
    CHECK(largest_difference(result, blurred(image, &transform, IN_DOUBLE)) < 1e-13, "t = %g",
          times[i]);
  }
}

int main(void)
{
  RUN(variance_is_t);
  RUN(semigroup);
  RUN(no_new_extrema_on_a_line);
  RUN(no_enhanced_extrema_in_the_plane);
  RUN(bessel_kernel_agrees_with_eq_43);
  return finish_tests();
}
