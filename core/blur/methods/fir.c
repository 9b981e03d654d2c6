/* The Gaussian cut off at a radius and normalized to unit sum.
 * Getreuer 2013, sections 2.1 and 3.1; Rey-Otero and Delbracio 2016, algorithm 3. */
#include "methods.h"

#include <math.h>

/* Getreuer's eq. 24: r = ⌈√2 erfc⁻¹(tolerance / 2) σ⌉. */
static int radius_for_tolerance(const TgRequest *request)
{
  return (int)ceil(tg_gaussian_quantile(request->tolerance / 2) * request->sigma);
}

void tg_design_fir(const TgRequest *request, TgKernel *kernel)
{
  tg_add_taps(kernel, radius_for_tolerance(request), request->sigma, tg_gaussian_samples);
}

void tg_design_sampled(const TgRequest *request, TgKernel *kernel)
{
  tg_add_taps(kernel, (int)ceil(request->k * request->sigma), request->sigma, tg_gaussian_samples);
}

/* Getreuer's eq. 13, with erfc for erf, which keeps the tail's precision. */
static void pixel_integrals(double sigma, int radius, double *weights)
{
  for (int n = 0; n <= radius; n++)
    weights[n] = erfc((n - 0.5) / (sqrt(2) * sigma)) - erfc((n + 0.5) / (sqrt(2) * sigma));
}

void tg_design_integrated(const TgRequest *request, TgKernel *kernel)
{
  tg_add_taps(kernel, radius_for_tolerance(request), request->sigma, pixel_integrals);
}
