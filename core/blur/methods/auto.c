/* The fastest kernel within `tolerance`, in ℓ1, of the normalized sampled Gaussian. Its weights
 * are never negative and end at a finite radius, so it neither rings nor leaves trails.
 *
 * Small σ: the samples themselves, cut as short as the tolerance allows.
 *
 * Large σ: G(σ) = G(σ/√2) ∗ G(σ/√2), with the integral of that convolution taken as a sum over a
 * grid of spacing D. The integrand is a Gaussian of width σ/2, so by Poisson summation each weight
 * is off by a factor of at most 2 exp(−2π² (σ/2D)²). D grows with σ, and the cost per pixel
 * stays at about nine products for each of the two halves.
 *
 * σ < 1: samples of G(σ) have less variance than σ², so the width is solved for. */
#include "methods.h"

#include <math.h>

/* The samples cost by their radius, and the coarse grid less as its spacing grows. Measured: the
 * grid is faster once the product of the two is this large. */
#define MULTIRATE_PRODUCT 25
/* A coarse grid with a smaller spacing than this saves nothing. */
#define MIN_SPACING 1.5
/* For σ ≤ 1, every weight above 1e-20 lies within this radius. */
#define NARROW_RADIUS 10

/* The shares of the tolerance that each error may take: cutting the samples short, or on the coarse
 * grid, aliasing and trimming each half. What is left over is for rounding. */
#define CUT_SHARE 0.9
#define ALIAS_SHARE 0.4
#define TRIM_SHARE 0.12

/* The share of Σ n^power g[n] beyond ±radius, for samples g out to `limit`. */
static double tail_share(double width, int power, int radius, int limit)
{
  double tail = 0, all = 0;
  for (int n = -limit; n <= limit; n++) {
    double term = pow(n, power) * exp(-0.5 * (n / width) * (n / width));
    all += term;
    tail += n < -radius || n > radius ? term : 0;
  }
  return tail / all;
}

static double width_for_variance(double variance, int radius)
{
  double low = 0, high = 4;
  for (int i = 0; i < 60; i++) {
    double width = (low + high) / 2, weights[NARROW_RADIUS + 1], sum = 1, moment = 0;
    tg_gaussian_samples(width, radius, weights);
    for (int n = 1; n <= radius; n++) {
      sum += 2 * weights[n];
      moment += 2.0 * n * n * weights[n];
    }
    if (moment < variance * sum)
      low = width;
    else
      high = width;
  }
  return high;
}

static void design_narrow(const TgRequest *request, TgKernel *kernel)
{
  double variance = request->sigma * request->sigma;
  double width = width_for_variance(variance, NARROW_RADIUS);
  /* The cut is judged by the variance that it loses, and not by the weight. Then the wider Gaussian
   * that makes up for it is within the tolerance too. */
  int radius = 1;
  while (tail_share(width, 2, radius, NARROW_RADIUS) > request->tolerance)
    radius++;
  tg_add_taps(kernel, radius, width_for_variance(variance, radius), tg_gaussian_samples);
}

void tg_design_auto(const TgRequest *request, TgKernel *kernel)
{
  double sigma = request->sigma, tolerance = request->tolerance;
  if (sigma < 1) {
    design_narrow(request, kernel);
    return;
  }

  /* Cutting off a share of the weight and normalizing again makes an ℓ1 error of twice that
   * share. */
  double cut = CUT_SHARE * tolerance / 2;
  int radius = (int)ceil(sigma * tg_gaussian_quantile(cut) - 0.5);
  double spacing = sigma * TG_PI / sqrt(2 * log(2 / (ALIAS_SHARE * tolerance)));
  if (radius * spacing < MULTIRATE_PRODUCT || spacing < MIN_SPACING) {
    while (tail_share(sigma, 0, radius - 1, 2 * radius + NARROW_RADIUS) <= cut)
      radius--;
    tg_add_taps(kernel, radius, sigma, tg_gaussian_samples);
    return;
  }

  TgMultirate multirate = {sigma / sqrt(2), spacing, TRIM_SHARE * tolerance, 0};
  multirate.radius =
      (int)ceil(multirate.sigma * tg_gaussian_quantile(multirate.trim) + spacing / 2);
  tg_kernel_add(kernel, TG_ENGINE_MULTIRATE, 1, 2 * multirate.radius)->multirate = multirate;
}
