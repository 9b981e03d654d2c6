/* Each method against a formula, or against a plain convolution with the kernel that defines it. */
#include "derivatives.h"
#include "reference.h"

#include <stdio.h>

static const TgDerivative linear_outputs[] = {TG_DERIVATIVE_DX,  TG_DERIVATIVE_DY,
                                              TG_DERIVATIVE_DXX, TG_DERIVATIVE_DXY,
                                              TG_DERIVATIVE_DYY, TG_DERIVATIVE_LAPLACIAN};

/* The orders along x and y. The Laplacian is this term and its transpose. */
static const int orders[OUTPUT_COUNT][2] = {
    [TG_DERIVATIVE_DX] = {1, 0},  [TG_DERIVATIVE_DY] = {0, 1},  [TG_DERIVATIVE_DXX] = {2, 0},
    [TG_DERIVATIVE_DXY] = {1, 1}, [TG_DERIVATIVE_DYY] = {0, 2}, [TG_DERIVATIVE_LAPLACIAN] = {2, 0}};

static double gaussian_derivative(double x, double sigma, int order)
{
  double z = x / sigma, hermite[] = {1, -z, z * z - 1};
  return hermite[order] * exp(-z * z / 2) / (sqrt(2 * PI) * pow(sigma, order + 1));
}

static Image sampled_kernel(double sigma, int order)
{
  int radius = (int)ceil(9 * sigma);
  Image kernel = new_image(2 * radius + 1, 1, 1);
  for (int n = -radius; n <= radius; n++)
    kernel.samples[radius + n] = gaussian_derivative(-n, sigma, order);
  return kernel;
}

static Image exact_derivative(Image image, const TgDerivativeParams *params)
{
  Image sum = new_image(image.width, image.height, image.channels);
  for (int term = 0; term < 1 + (params->output == TG_DERIVATIVE_LAPLACIAN); term++) {
    Image across = sampled_kernel(params->sigma, orders[params->output][term]);
    Image down = transposed(sampled_kernel(params->sigma, orders[params->output][1 - term]));
    Image part = convolved(convolved(image, across, params->boundary), down, params->boundary);
    for (int i = 0; i < sample_count(sum); i++)
      sum.samples[i] += part.samples[i];
  }
  return sum;
}

static void every_boundary_and_size_is_the_extended_image(void)
{
  static const struct {
    int width, height;
    double sigma;
  } cases[] = {{1, 1, 250},   {1, 90, 40},  {3, 2, 250}, {37, 23, 3},
               {29, 41, 4.3}, {47, 19, 11}, {31, 9, 30}};
  /* In units of 1/σⁿ, in which a step from 0 to 1 peaks at 0.24 or more. */
  static const double bounds[] = {2e-4, 2e-6, 1e-11};

  for (int i = 0; i < COUNT(cases) * 4 * COUNT(linear_outputs); i++) {
    int c = i / 4 / COUNT(linear_outputs);
    Image image = random_image(cases[c].width, cases[c].height, 1 + random_below(4));
    TgDerivativeParams params =
        derivative_params(0, linear_outputs[i / 4 % COUNT(linear_outputs)], cases[c].sigma);
    params.boundary = i % 4;
    Image expected = exact_derivative(image, &params);
    use_instruction_set(random_below(instruction_set_count()));
    for (int m = 0; m < COUNT(bounds); m++) {
      params.method = derivative_methods[m];
      TgSampleType type = params.method == TG_METHOD_DCT ? TG_DOUBLE : random_below(2);
      double error = largest_difference(differentiated(image, &params, type), expected) *
                     pow(params.sigma, tg_derivative_order(params.output));
      CHECK(error < bounds[m] + 1e-15 * pow(params.sigma, 2), "%s, %d×%d: %g",
            describe_derivative(&params), image.width, image.height, error);
    }
    free_images();
  }
}

/* Lindeberg's eq. 47, doubled, and eq. 48; van Vliet's eq. 15. */
static Image difference_kernel(TgDerivative output, double gamma)
{
  double corner = gamma / 2, side = 1 - gamma;
  const double kernels[OUTPUT_COUNT][9] = {
      [TG_DERIVATIVE_DX] = {0, 0, 0, -0.5, 0, 0.5, 0, 0, 0},
      [TG_DERIVATIVE_DY] = {0, -0.5, 0, 0, 0, 0, 0, 0.5, 0},
      [TG_DERIVATIVE_DXX] = {0, 0, 0, 1, -2, 1, 0, 0, 0},
      [TG_DERIVATIVE_DXY] = {0.25, 0, -0.25, 0, 0, 0, -0.25, 0, 0.25},
      [TG_DERIVATIVE_DYY] = {0, 1, 0, 0, -2, 0, 0, 1, 0},
      [TG_DERIVATIVE_LAPLACIAN] = {corner, side, corner, side, 2 * gamma - 4, side, corner, side,
                                   corner}};
  Image kernel = new_image(3, 3, 1);
  memcpy(kernel.samples, kernels[output], sizeof kernels[output]);
  return kernel;
}

/* The image with `margin` pixels of its extension. */
static Image extended(Image image, int margin, TgBoundary boundary)
{
  Image result = new_image(image.width + 2 * margin, image.height + 2 * margin, 1);
  for (int i = 0; i < 4; i++) {
    Image shift = new_image(2 * margin + 1, 2 * margin + 1, 1);
    int left = i % 2 * 2 * margin, top = i / 2 * 2 * margin;
    *sample_at(shift, left, top, 0) = 1;
    Image part = convolved(image, shift, boundary);
    for (int y = 0; y < image.height; y++)
      memcpy(sample_at(result, left, top + y, 0), sample_at(part, 0, y, 0),
             image.width * sizeof(double));
  }
  return result;
}

static void discrete_is_the_differences_of_the_discrete_scale_space(void)
{
  for (int i = 0; i < 12; i++) {
    Image image = random_image(13, 9, 1);
    TgBlurParams blur = params_for(TG_METHOD_DISCRETE, 0.6 + 0.1 * i, 0.6 + 0.1 * i);
    blur.gamma = (double[]){0, 1.0 / 3, 0.5}[i % 3];
    blur.boundary = i % 4;
    bool is_open = blur.boundary == TG_BOUNDARY_CLAMP || blur.boundary == TG_BOUNDARY_ZERO;
    Image smooth = reference_blur(extended(image, is_open, blur.boundary), &blur);

    for (int o = 0; o < COUNT(linear_outputs); o++) {
      TgDerivativeParams params = derivative_params(blur.method, linear_outputs[o], blur.sigma_x);
      params.gamma = blur.gamma;
      params.boundary = blur.boundary;
      Image expected =
          convolved(smooth, difference_kernel(params.output, blur.gamma), blur.boundary);
      double error = largest_difference(differentiated(image, &params, TG_DOUBLE),
                                        cropped(expected, (TgRect){is_open, is_open, 13, 9}));
      CHECK(error < 1e-10, "%s: %g", describe_derivative(&params), error);
    }
  }
}

/* test_properties.c holds vyv's kernel against van Vliet's table 2. This checks its boundaries. */
static void vyv_is_its_kernel_on_the_extended_image(void)
{
  enum {
    RADIUS = 40
  };
  for (int i = 0; i < 4 * COUNT(linear_outputs); i++) {
    TgDerivativeParams params = derivative_params(TG_METHOD_VYV, linear_outputs[i / 4], 1.3);
    params.k = 3 + i % 3;
    Image impulse = new_image(2 * RADIUS + 1, 2 * RADIUS + 1, 1), image = random_image(7, 5, 2);
    *sample_at(impulse, RADIUS, RADIUS, 0) = tg_derivative_order(params.output) == 1 ? -1 : 1;
    Image kernel = differentiated(impulse, &params, TG_DOUBLE);
    params.boundary = i % 4;
    double error = largest_difference(differentiated(image, &params, TG_DOUBLE),
                                      convolved(image, kernel, params.boundary));
    CHECK(error < 1e-10, "%s: %g", describe_derivative(&params), error);
  }
}

/* The derivative of a blurred cosine that fits the boundary. */
static double wave(int cycles, int length, int at, double sigma, int order, TgBoundary boundary)
{
  bool wraps = boundary == TG_BOUNDARY_WRAP;
  double omega = (wraps ? 2 : 1) * PI * cycles / length, phase = omega * (at + 0.5) + wraps;
  return pow(omega, order) * exp(-pow(sigma * omega, 2) / 2) * cos(phase + order * PI / 2);
}

static void dct_is_exact_at_any_sigma(void)
{
  const double sigmas[] = {0, 0.3, 0.8, 2, 7};
  for (int i = 0; i < 4 * COUNT(sigmas) * 5; i++) {
    TgDerivativeParams params =
        derivative_params(TG_METHOD_DCT, linear_outputs[i / 4 % 5], sigmas[i / 20]);
    params.boundary = i % 2 ? TG_BOUNDARY_WRAP : TG_BOUNDARY_MIRROR;
    /* One size suits FFTW, and the other is prime. */
    int width = i / 2 % 2 ? 48 : 47, height = i / 2 % 2 ? 53 : 20;
    int u = random_below(width / (1 + i % 2)), v = random_below(height / (1 + i % 2));
    Image image = new_image(width, height, 1), expected = new_image(width, height, 1);
    for (int p = 0; p < width * height; p++) {
      const int *order = orders[params.output];
      image.samples[p] = wave(u, width, p % width, 0, 0, params.boundary) *
                         wave(v, height, p / width, 0, 0, params.boundary);
      expected.samples[p] = wave(u, width, p % width, params.sigma, order[0], params.boundary) *
                            wave(v, height, p / width, params.sigma, order[1], params.boundary);
    }
    double error = largest_difference(differentiated(image, &params, TG_DOUBLE), expected);
    CHECK(error < 1e-10, "%s: %g", describe_derivative(&params), error);
  }
}

/* The error as a share of the exact response's peak, on a gray line of 12σ with an impulse or a
 * step. */
static double error_on_a_line(TgDerivativeParams params, bool is_step, bool down)
{
  int length = 21 + (int)(12 * params.sigma), at = length / 2 + random_below(5);
  int order = tg_derivative_order(params.output);
  Image line = new_image(length, 1, 1), expected = new_image(length, 1, 1);
  double sum = 0;
  for (int x = 0; x < length; x++) {
    double response = gaussian_derivative(x - at, params.sigma, order);
    line.samples[x] = 0.5 + 0.5 * (is_step ? x >= at : x == at);
    expected.samples[x] = 0.5 * (is_step ? sum += response : response);
  }
  params.boundary = TG_BOUNDARY_CLAMP;
  params.output = order == 1 ? (down ? TG_DERIVATIVE_DY : TG_DERIVATIVE_DX)
                             : (down ? TG_DERIVATIVE_DYY : TG_DERIVATIVE_DXX);
  Image result = differentiated(down ? transposed(line) : line, &params, TG_FLOAT);
  double error = largest_difference(result, expected) / peak_of(expected);
  free_images();
  return error;
}

static void auto_is_within_a_thousandth_of_the_peak(void)
{
  double worst = 0;
  for (int step = 0; step <= 100; step++) {
    for (int i = 0; i < 8; i++) {
      double sigma = pow(500, pow(step / 100.0, 1.5));
      TgDerivativeParams params =
          derivative_params(TG_METHOD_AUTO, i % 2 ? TG_DERIVATIVE_DXX : TG_DERIVATIVE_DX, sigma);
      double error = error_on_a_line(params, i / 2 % 2, i / 4);
      CHECK(error < 1e-3, "%s, case %d: %g", describe_derivative(&params), i, error);
      worst = fmax(worst, error);
    }
  }
  printf("# auto, σ from 1 to 500: at worst %.1e of the peak\n", worst);
}

/* Noise leaves a response a million times smaller than its samples. */
static void floats_keep_their_precision_at_large_sigma(void)
{
  const double sigmas[] = {20, 100, 500};
  for (int i = 0; i < COUNT(sigmas) * 2; i++) {
    double sigma = sigmas[i / 2];
    Image image = random_image((int)(3 * sigma), 40, 1);
    image = i % 2 ? transposed(image) : image;
    TgDerivativeParams params = derivative_params(TG_METHOD_DCT, TG_DERIVATIVE_LAPLACIAN, sigma);
    Image exact = differentiated(image, &params, TG_DOUBLE);
    /* The last two differ from a Gaussian by design. */
    static const double bounds[METHOD_COUNT] = {1e-3, 1e-4, 1e-6, 0.1, 5e-3};
    for (int m = 0; m < METHOD_COUNT; m++) {
      params.method = derivative_methods[m];
      Image in_float = differentiated(image, &params, TG_FLOAT);
      double error = largest_difference(in_float, exact) / peak_of(exact);
      double rounding = largest_difference(in_float, differentiated(image, &params, TG_DOUBLE));
      CHECK(error < bounds[m] && rounding < 2e-4 * peak_of(exact), "%s: %g, %g",
            describe_derivative(&params), error, rounding / peak_of(exact));
    }
  }
}

int main(void)
{
  RUN(every_boundary_and_size_is_the_extended_image);
  RUN(discrete_is_the_differences_of_the_discrete_scale_space);
  RUN(vyv_is_its_kernel_on_the_extended_image);
  RUN(dct_is_exact_at_any_sigma);
  RUN(auto_is_within_a_thousandth_of_the_peak);
  RUN(floats_keep_their_precision_at_large_sigma);
  return finish_tests();
}
