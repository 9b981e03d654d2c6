/* Poisson's kernel s / 2π(r² + s²)^(3/2) on the band-limited interpolant: a gain of exp(−ρs) for
 * |u|, |v| ≤ π. Felsberg and Sommer 2001, eq. 2, 5–7 and 9. */
#include "design.h"

#include <math.h>

/* The kernel has s / √(r² + s²) of its weight beyond r, so no padding holds all of it. The error
 * that these amounts leave at a `clamp` or `zero` boundary is in docs/poisson.md. */
#define PADDING_IN_SCALES 128
#define MIN_PADDING 128
#define MAX_PADDING 8192

static double poisson_gain(const TgSpectrum *spectrum, double omega)
{
  return exp(-spectrum->sigma * omega);
}

static TgDesign design_of(TgPoisson poisson, double widest)
{
  TgDesign design = {.joint = {TG_JOINT_POISSON, .poisson = poisson}};
  tg_kernel_add(&design.x, TG_ENGINE_SPECTRUM, 1, TG_MAX_SIDE)->spectrum = (TgSpectrum){
      .gain = poisson_gain,
      .sigma = widest,
      .padding = (int)fmin(MIN_PADDING + PADDING_IN_SCALES * widest, MAX_PADDING),
  };
  design.y = design.x;
  return design;
}

TgDesign tg_poisson_lowpass(double scale)
{
  return scale > 0 ? design_of((TgPoisson){.fine = scale}, scale) : (TgDesign){0};
}

TgDesign tg_poisson_band(double fine, double coarse, TgRiesz riesz)
{
  return design_of((TgPoisson){fine, coarse, true, riesz}, coarse);
}
