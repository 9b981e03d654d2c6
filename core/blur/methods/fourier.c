/* The continuous Gaussian on the band-limited interpolant: a gain of exp(−σ²ω²/2) for |ω| ≤ π.
 * Getreuer 2013, algorithms 5 and 6; Rey-Otero and Delbracio 2016, algorithms 1 and 2. */
#include "base/sizes.h"
#include "methods.h"

#include <math.h>

/* The least padding. The kernel's slow tail matters only for σ < 3, and there this goes well beyond
 * its Gaussian part. */
#define TAIL_PADDING 128

static double gaussian_gain(const TgSpectrum *spectrum, double omega)
{
  return exp(-0.5 * spectrum->sigma * spectrum->sigma * omega * omega);
}

static void design(const TgRequest *request, bool periodic, TgKernel *kernel)
{
  double sigma = request->sigma;
  double body = ceil(sigma * tg_gaussian_quantile(request->negligible));
  /* The gain has a corner at π, which gives the kernel (Getreuer's eq. 14) an alternating tail of
   * size σ² exp(−σ²π²/2) / n². */
  double tail = 2 * sigma * sigma * exp(-0.5 * sigma * sigma * TG_PI * TG_PI) / request->negligible;
  int reach = (int)fmin(fmax(body, ceil(tail)), TG_MAX_SIDE);
  tg_kernel_add(kernel, TG_ENGINE_SPECTRUM, 1, reach)->spectrum = (TgSpectrum){
      .gain = gaussian_gain,
      .sigma = sigma,
      .periodic = periodic,
      .padding = tg_max((int)body, TAIL_PADDING),
  };
}

void tg_design_dct(const TgRequest *request, TgKernel *kernel)
{
  design(request, false, kernel);
}

void tg_design_dft(const TgRequest *request, TgKernel *kernel)
{
  design(request, true, kernel);
}
