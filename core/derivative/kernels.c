#include "kernels.h"

#include "blur/methods/methods.h"

#include <math.h>

/* `auto` cuts its kernels where they are under 3e-4 of their peak, and `fir` under 1e-6. */
#define FIRST_ORDER_EXTENT 4.5
#define SECOND_ORDER_EXTENT 5.0
#define FIR_EXTENT 6.0

/* At this σ the corrected samples are already the central differences, to the last bit of a double.
 * At a much smaller one they would underflow. */
#define MIN_SAMPLED_SIGMA 0.1

/* A blur of σ = 0 needs no transform, but the band-limited derivative still does. */
#define MIN_DCT_SIGMA 1e-7

double tg_kernel_extent(const TgDerivativeParams *params)
{
  if (params->method == TG_METHOD_FIR)
    return FIR_EXTENT;
  return tg_derivative_order(params->output) == 2 ? SECOND_ORDER_EXTENT : FIRST_ORDER_EXTENT;
}

int tg_kernel_radius(const TgDerivativeParams *params)
{
  return tg_max((int)ceil(tg_kernel_extent(params) * params->sigma), 1);
}

static double gaussian(double x, double sigma)
{
  return exp(-0.5 * (x / sigma) * (x / sigma));
}

/* A Gaussian's derivatives are the Gaussian times Hermite's polynomials, which are orthogonal under
 * it. Here they are 1, p = x − mean and q = p² − skew·p − variance, which are orthogonal under its
 * samples. The weights then fit a parabola by least squares, and differentiate that at 0. */
void tg_sampled_derivative(double sigma, int order, double first, double step, int count,
                           double *weights)
{
  double sum = 0, mean = 0, moments[5] = {0};
  for (int i = 0; i < count; i++) {
    weights[i] = gaussian(first + i * step, fmax(sigma, MIN_SAMPLED_SIGMA));
    sum += weights[i];
  }
  for (int i = 0; i < count; i++)
    mean += weights[i] / sum * (first + i * step);
  for (int i = 0; i < count; i++) {
    double p = first + i * step - mean, term = weights[i] / sum * p;
    for (int power = 2; power <= 4; power++)
      moments[power] += term *= p;
  }

  double variance = moments[2], skew = moments[3] / variance;
  double q_norm = moments[4] - skew * moments[3] - variance * variance;
  double p_derivatives[TG_ORDERS] = {-mean, 1, 0},
         q_derivatives[TG_ORDERS] = {0, -2 * mean - skew, 2};
  for (int i = 0; i < count; i++) {
    double p = first + i * step - mean, q = p * p - skew * p - variance;
    weights[i] *=
        ((order == 0) + p_derivatives[order] * p / variance + q_derivatives[order] * q / q_norm) /
        sum;
  }
}

/* The engines run only even kernels of unit sum. The derivative kernels above are the central
 * differences of such kernels, one sample shorter. These two functions find those, by summing from
 * the outside in. */
static void first_derivative_summed(double sigma, int radius, double *weights)
{
  for (int n = radius + 1; n > 0; n--)
    weights[n - 1] = n * gaussian(n, sigma) + (n < radius ? weights[n + 1] : 0);
}

static void second_derivative_summed(double sigma, int radius, double *weights)
{
  double sum = 1, moment = 0;
  for (int n = radius + 1; n > 0; n--) {
    sum += 2 * gaussian(n, sigma);
    moment += 2.0 * n * n * gaussian(n, sigma);
  }
  double slope = 0, weight = 0;
  for (int n = radius + 1; n > 0; n--) {
    slope += ((double)n * n - moment / sum) * gaussian(n, sigma);
    weights[n - 1] = weight += slope;
  }
}

static void design_fir(const TgDerivativeParams *params, int order, TgKernel *kernel)
{
  static void (*const shapes[TG_ORDERS])(double, int, double *) = {
      tg_gaussian_samples, first_derivative_summed, second_derivative_summed};
  tg_add_taps(kernel, tg_kernel_radius(params) - (order > 0), params->sigma, shapes[order]);
}

/* The Gaussian's gain, times what turns a central difference into the derivative. A cosine at π
 * has a slope of 0 at every sample. */
static double gain_for_first(const TgSpectrum *spectrum, double omega)
{
  double correction = sin(omega) > 1e-9 ? omega / sin(omega) : omega < 1;
  return gaussian(omega, 1 / spectrum->sigma) * correction;
}

static double gain_for_second(const TgSpectrum *spectrum, double omega)
{
  double correction = omega > 0 ? omega / 2 / sin(omega / 2) : 1;
  return gaussian(omega, 1 / spectrum->sigma) * correction * correction;
}

static void design_dct(const TgRequest *request, int order, TgKernel *kernel)
{
  tg_design_dct(request, kernel);
  if (order == 0)
    return;
  TgFactor *factor = kernel->factors;
  factor->spectrum.gain = order == 1 ? gain_for_first : gain_for_second;
  /* Unless the derivative's gain has died away by ω = π, its kernel has a tail without end. */
  if (TG_PI * TG_PI * gaussian(TG_PI, 1 / request->sigma) > request->negligible)
    factor->reach = TG_MAX_SIDE;
}

static void design_axis(const TgDerivativeParams *params, int order, double negligible,
                        TgKernel *kernel)
{
  TgRequest request = {.sigma = params->sigma, .negligible = negligible};
  if (params->method == TG_METHOD_FIR) {
    design_fir(params, order, kernel);
  } else if (params->method == TG_METHOD_DCT) {
    request.sigma = fmax(request.sigma, MIN_DCT_SIGMA);
    design_dct(&request, order, kernel);
  } else {
    /* The same poles on both axes, as in van Vliet's figure 3, which keeps the result round. */
    request.k = params->k ? params->k : tg_derivative_default_k(params->output);
    tg_design_vyv_derivative(&request, tg_axis_order(params->output), kernel);
  }
}

void tg_design_for_differences(const TgDerivativeParams *params, TgPartial partial,
                               double negligible, TgDesign *design)
{
  if (params->method == TG_METHOD_DISCRETE) {
    TgBlurParams blur = TG_BLUR_PARAMS_INIT;
    blur.sigma_x = blur.sigma_y = params->sigma;
    blur.method = params->method;
    blur.gamma = params->gamma;
    tg_design(&blur, negligible, design);
    return;
  }
  *design = (TgDesign){0};
  design_axis(params, partial.x, negligible, &design->x);
  design_axis(params, partial.y, negligible, &design->y);
}

bool tg_partials_share_design(const TgDerivativeParams *params)
{
  return params->method == TG_METHOD_VYV || params->method == TG_METHOD_DISCRETE;
}

/* Van Vliet's eq. 15, and Lindeberg's eq. 48. The Laplacian of his eq. 47, doubled, is
 * (1 − γ)∇₅² + γ∇ₓ² = δxx (1 + γ δyy / 4) + δyy (1 + γ δxx / 4). */
void tg_differences(const TgDerivativeParams *params, int order, double weights[3])
{
  bool diagonal = params->method == TG_METHOD_DISCRETE && params->output == TG_DERIVATIVE_LAPLACIAN;
  double side = diagonal ? params->gamma / 4 : 0;
  const double all[TG_ORDERS][3] = {{side, 1 - 2 * side, side}, {-0.5, 0, 0.5}, {1, -2, 1}};
  for (int i = 0; i < 3; i++)
    weights[i] = all[order][i];
}
