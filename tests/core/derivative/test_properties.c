/* Van Vliet's table 2, and what any Gaussian derivative has to do. */
#include "derivatives.h"

#include <stdio.h>

typedef struct {
  double largest, root_square; /* eq. 16: of the smoothing, weighted by Ωᵈ */
  double with_differences;     /* the largest of the whole filter */
} Errors;

static Errors errors_of(int derivative, int k)
{
  enum {
    LENGTH = 256,
    FREQUENCIES = 512
  };
  TgDerivativeParams params =
      derivative_params(TG_METHOD_VYV, derivative == 1 ? TG_DERIVATIVE_DX : TG_DERIVATIVE_DXX, 2);
  params.k = k;
  Image impulse = new_image(LENGTH, 1, 1);
  impulse.samples[LENGTH / 2] = 1;
  Image h = differentiated(impulse, &params, TG_DOUBLE);

  Errors errors = {0};
  for (int i = 0; i < FREQUENCIES; i++) {
    double omega = PI * (i + 0.5) / FREQUENCIES, weight = pow(omega, derivative), gain = 0;
    for (int n = -LENGTH / 2; n < LENGTH / 2; n++)
      gain -= h.samples[n + LENGTH / 2] * (derivative == 1 ? sin(omega * n) : cos(omega * n));
    double exact = exp(-2 * omega * omega);
    double error = weight * (exact - gain / (derivative == 1 ? sin(omega) : 2 - 2 * cos(omega)));
    errors.largest = fmax(errors.largest, fabs(error));
    errors.root_square = hypot(errors.root_square, error / sqrt(FREQUENCIES));
    errors.with_differences = fmax(errors.with_differences, fabs(weight * exact - gain));
  }
  return errors;
}

static void table_2(void)
{
  static const Errors table[2][3] = {
      {{14.37e-3, 9.39e-3, 0}, {5.42e-3, 3.31e-3, 0}, {2.20e-3, 1.34e-3, 0}},
      {{18.81e-3, 13.96e-3, 0}, {7.25e-3, 4.89e-3, 0}, {3.11e-3, 2.01e-3, 0}}};
  for (int i = 0; i < 6; i++) {
    Errors ours = errors_of(1 + i / 3, 3 + i % 3), printed = table[i / 3][i % 3];
    printf("# H%d,%d: L∞ %.2fe-3, L² %.2fe-3; with the differences %.1fe-3\n", 1 + i / 3, 3 + i % 3,
           1e3 * ours.largest, 1e3 * ours.root_square, 1e3 * ours.with_differences);
    CHECK(fabs(ours.largest / printed.largest - 1) < 0.03, "column %d", i);
    CHECK(fabs(ours.root_square / printed.root_square - 1) < 0.03, "column %d", i);
  }
  CHECK(fabs(errors_of(1, 0).with_differences / 2.39e-2 - 1) < 0.01, "K = 0 is H1,4");
  CHECK(fabs(errors_of(2, 0).with_differences / 1.18e-2 - 1) < 0.01, "K = 0 is H2,5");
}

/* The slope of a blurred x³ is 3x² + 3σ², and a central difference adds 1. */
static void vyv_has_the_variance_at_every_sigma(void)
{
  const double sigmas[] = {0.05, 0.3, 0.5, 0.7, 1, 2, 20};
  for (int i = 0; i < 6 * COUNT(sigmas); i++) {
    int order = 1 + i % 2;
    TgDerivativeParams params = derivative_params(
        TG_METHOD_VYV, order == 1 ? TG_DERIVATIVE_DX : TG_DERIVATIVE_DXX, sigmas[i / 6]);
    params.k = 3 + i / 2 % 3;
    Image line = new_image(2001, 1, 1);
    for (int x = 0; x < line.width; x++)
      line.samples[x] = pow(x - 1000, order + 2);
    double at_0 = differentiated(line, &params, TG_DOUBLE).samples[1000];
    double variance = order == 1 ? (at_0 - 1) / 3 : (at_0 - 2) / 12;
    CHECK(fabs(variance / pow(params.sigma, 2) - 1) < 1e-6, "%s: %.9g",
          describe_derivative(&params), variance);
  }
}

static void ramps_and_parabolas_are_exact(void)
{
  const double sigmas[] = {0, 0.1, 0.5, 1, 2.6, 3.5, 5.2, 8.5};
  for (int i = 0; i < COUNT(sigmas) * METHOD_COUNT; i++) {
    TgDerivativeParams params =
        derivative_params(derivative_methods[i % METHOD_COUNT], 0, sigmas[i / METHOD_COUNT]);
    /* Where the kernel has no end, the edges reach the middle. */
    bool is_endless = tg_derivative_reach(&params) == TG_MAX_SIDE;
    int half = 6 + (is_endless ? 100 : tg_derivative_reach(&params) * 5 / 4);
    Image image = new_image(2 * half, 2 * half, 1);
    for (int p = 0; p < sample_count(image); p++) {
      int x = p % image.width - half, y = p / image.width - half;
      image.samples[p] = 7 + 3 * x - 4 * y + 0.01 * x * x + 0.03 * x * y - 0.025 * y * y;
    }

    for (params.output = 0; params.output < OUTPUT_COUNT; params.output++) {
      Image result = differentiated(image, &params, TG_DOUBLE);
      for (int x = -2; x <= 2; x++) {
        int y = 1 - x;
        double dx = 3 + 0.02 * x + 0.03 * y, dy = -4 + 0.03 * x - 0.05 * y;
        const double expected[] = {
            hypot(dx, dy), atan2(dy, dx) / (2 * PI), dx, dy, 0.02, 0.03, -0.05, -0.03};
        double error = fabs(*sample_at(result, half + x, half + y, 0) - expected[params.output]);
        /* The second derivative of the mirror's crease rings on, undamped by a narrow Gaussian. */
        CHECK(error < (!is_endless        ? 1e-8
                       : params.sigma < 1 ? 5e-3
                                          : 1e-4),
              "%s: %g", describe_derivative(&params), error);
      }
    }
    free_images();
  }
}

static void transposing_swaps_x_and_y(void)
{
  static const TgDerivative swapped[][2] = {{TG_DERIVATIVE_DX, TG_DERIVATIVE_DY},
                                            {TG_DERIVATIVE_DXX, TG_DERIVATIVE_DYY},
                                            {TG_DERIVATIVE_DXY, TG_DERIVATIVE_DXY},
                                            {TG_DERIVATIVE_GRADIENT, TG_DERIVATIVE_GRADIENT},
                                            {TG_DERIVATIVE_LAPLACIAN, TG_DERIVATIVE_LAPLACIAN}};
  Image image = random_image(61, 38, 3);
  for (int i = 0; i < 2 * METHOD_COUNT * COUNT(swapped); i++) {
    const TgDerivative *pair = swapped[i / 2 / METHOD_COUNT];
    TgDerivativeParams params =
        derivative_params(derivative_methods[i / 2 % METHOD_COUNT], pair[0], i % 2 ? 9 : 1.4);
    params.boundary = random_below(4);
    Image result = differentiated(image, &params, TG_DOUBLE);
    params.output = pair[1];
    double error = largest_difference(
        transposed(differentiated(transposed(image), &params, TG_DOUBLE)), result);
    CHECK(error < 1e-9 * peak_of(result), "%s: %g", describe_derivative(&params), error);
  }
}

/* The rings J₀(ωr) are made of waves of one length, so a round filter only scales them. Returns
 * what is left after the best such scaling, as a share of the peak. */
static double anisotropy(TgDerivativeParams params)
{
  enum {
    HALF = 72,
    INNER = 30
  };
  double omega = sqrt(tg_derivative_order(params.output)) / params.sigma;
  Image rings = new_image(2 * HALF + 1, 2 * HALF + 1, 1),
        ideal = new_image(rings.width, rings.height, 1);
  for (int p = 0; p < sample_count(rings); p++) {
    int x = p % rings.width - HALF, y = p / rings.width - HALF;
    rings.samples[p] = j0(omega * hypot(x, y));
    ideal.samples[p] =
        params.output == TG_DERIVATIVE_GRADIENT ? fabs(j1(omega * hypot(x, y))) : rings.samples[p];
  }
  TgRect inner = {HALF - INNER, HALF - INNER, 2 * INNER + 1, 2 * INNER + 1};
  Image result = cropped(differentiated(rings, &params, TG_DOUBLE), inner);
  ideal = cropped(ideal, inner);

  double product = 0, square = 0;
  for (int p = 0; p < sample_count(ideal); p++) {
    product += result.samples[p] * ideal.samples[p];
    square += ideal.samples[p] * ideal.samples[p];
  }
  for (int p = 0; p < sample_count(ideal); p++)
    ideal.samples[p] *= product / square;
  return largest_difference(result, ideal) / peak_of(result);
}

static void rings_come_out_round(void)
{
  /* At σ = 2. A central difference at the gradient's ω = 1/2 is ω²/6 short along an axis and half
   * that along a diagonal, which is ±1 %. To that, vyv's Laplacian may add table 2's L² error, over
   * its peak gain of 0.18. */
  static const struct {
    TgMethod method;
    int k;
    double gamma, gradient, laplacian;
  } rows[] = {{TG_METHOD_AUTO, 0, 0, 1e-4, 1e-4},     {TG_METHOD_FIR, 0, 0, 1e-6, 1e-6},
              {TG_METHOD_DCT, 0, 0, 1e-9, 1e-9},      {TG_METHOD_VYV, 3, 0, 1e-2, 0.087},
              {TG_METHOD_VYV, 4, 0, 1e-2, 0.037},     {TG_METHOD_VYV, 5, 0, 1e-2, 0.021},
              {TG_METHOD_DISCRETE, 0, 0, 1e-2, 1e-2}, {TG_METHOD_DISCRETE, 0, 1.0 / 3, 1e-2, 1e-3}};
  for (int i = 0; i < COUNT(rows); i++) {
    TgDerivativeParams params = derivative_params(rows[i].method, TG_DERIVATIVE_GRADIENT, 2);
    params.k = rows[i].k;
    params.gamma = rows[i].gamma;
    double gradient = anisotropy(params);
    params.output = TG_DERIVATIVE_LAPLACIAN;
    double laplacian = anisotropy(params);
    printf("# anisotropy of %s, K = %d, γ = %.2f: gradient %.1e, Laplacian %.1e\n",
           tg_method_info(params.method)->name, params.k, params.gamma, gradient, laplacian);
    CHECK(gradient < rows[i].gradient && laplacian < rows[i].laplacian, "%s",
          describe_derivative(&params));
  }
}

/* At the middle of a blob of size s it is −2σ²s²/(σ² + s²)², which is least, −½, at σ = s. */
static void the_normalized_laplacian_finds_a_blobs_size(void)
{
  for (int i = 0; i < 2 * METHOD_COUNT; i++) {
    double size = i % 2 ? 9 : 3;
    int half = (int)(6 * size);
    Image blob = new_image(2 * half + 1, 2 * half + 1, 1);
    for (int p = 0; p < sample_count(blob); p++) {
      int x = p % blob.width - half, y = p / blob.width - half;
      blob.samples[p] = exp(-(x * x + y * y) / (2 * size * size));
    }

    double least = 0, found = 0;
    TgDerivativeParams params =
        derivative_params(derivative_methods[i / 2], TG_DERIVATIVE_LAPLACIAN, 0);
    params.scale_normalized = true;
    for (int step = -6; step <= 6; step++) {
      params.sigma = size * pow(1.05, step);
      double value = *sample_at(differentiated(blob, &params, TG_FLOAT), half, half, 0);
      found = value < least ? params.sigma : found;
      least = fmin(least, value);
    }
    CHECK(found == size && fabs(least + 0.5) < (i / 2 < 3 ? 5e-4 : 1e-2), "%s: %g at %g",
          describe_derivative(&params), least, found);
  }
}

static void the_direction_is_a_fraction_of_a_turn(void)
{
  TgDerivativeParams params = derivative_params(TG_METHOD_AUTO, TG_DERIVATIVE_DIRECTION, 0);
  for (int i = 0; i < 2 * instruction_set_count(); i++) {
    use_instruction_set(i / 2);
    for (int step = -179; step <= 180; step++) {
      Image ramp = new_image(3, 3, 1);
      for (int y = 0; y < 3; y++)
        for (int x = 0; x < 3; x++)
          *sample_at(ramp, x, y, 0) =
              (x - 1) * cos(step * PI / 180) + (y - 1) * sin(step * PI / 180);
      double error = fabs(differentiated(ramp, &params, i % 2).samples[4] - step / 360.0);
      CHECK(error < (i % 2 == TG_FLOAT ? 1e-7 : 1e-15), "%d°, type %d: %g", step, i % 2, error);
    }
    free_images();
  }
}

int main(void)
{
  RUN(table_2);
  RUN(vyv_has_the_variance_at_every_sigma);
  RUN(ramps_and_parabolas_are_exact);
  RUN(transposing_swaps_x_and_y);
  RUN(rings_come_out_round);
  RUN(the_normalized_laplacian_finds_a_blobs_size);
  RUN(the_direction_is_a_fraction_of_a_turn);
  return finish_tests();
}
