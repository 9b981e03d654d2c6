/* The discrete Gaussian, which solves the heat equation on the pixel grid to time t = σ².
 * Lindeberg 1990: T(n; t) = e⁻ᵗ Iₙ(t) along an axis, and eq. 43 in the plane. */
#include "methods.h"

#include <math.h>

/* The ratios Iₙ/Iₙ₋₁ = t / (2n + t Iₙ₊₁/Iₙ) are stable backwards and cannot overflow. Starting
 * from 0 at twice the radius is an error that has died out by the radius. */
static void bessel_weights(double sigma, int radius, double *weights)
{
  double t = sigma * sigma, ratio = 0;
  for (int n = 2 * radius; n > 0; n--) {
    ratio = t / (2 * n + t * ratio);
    if (n <= radius)
      weights[n] = ratio;
  }
  weights[0] = 1;
  for (int n = 1; n <= radius; n++)
    weights[n] *= weights[n - 1];
}

void tg_design_discrete(const TgRequest *request, TgKernel *kernel)
{
  int radius = tg_heat_reach(request->sigma * request->sigma, request->negligible);
  tg_add_taps(kernel, radius, request->sigma, bessel_weights);
}

/* This is eq. 43 where σ is the same on both axes. Otherwise the diagonal term acts only for the
 * shorter of the two times. */
bool tg_design_discrete_heat(const TgBlurParams *params, TgHeat *heat)
{
  *heat = (TgHeat){params->sigma_x * params->sigma_x, params->sigma_y * params->sigma_y, 0, 0};
  heat->cross = params->gamma * fmin(heat->time_x, heat->time_y);
  return heat->cross > 0;
}
