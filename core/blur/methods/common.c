#include "base/sizes.h"
#include "methods.h"

#include <math.h>

double tg_gaussian_quantile(double mass)
{
  double low = 0, high = 40;
  for (int i = 0; i < 60; i++) {
    double middle = (low + high) / 2;
    if (erfc(middle / sqrt(2)) > mass)
      low = middle;
    else
      high = middle;
  }
  return high;
}

void tg_gaussian_samples(double sigma, int radius, double *weights)
{
  for (int n = 0; n <= radius; n++)
    weights[n] = exp(-0.5 * (n / sigma) * (n / sigma));
}

/* Chernoff's bound, from the kernel's generating function exp(t (cosh s − 1)). It holds for sums
 * of Euler steps too, whose generating function is smaller. */
int tg_heat_reach(double time, double mass)
{
  double r = fmax(1, floor(sqrt(2 * time * log(2 / mass))));
  while (r * asinh(r / time) - r * r / (hypot(time, r) + time) < log(2 / mass))
    r++;
  return (int)r;
}

void tg_add_taps(TgKernel *kernel, int radius, double sigma,
                 void (*shape)(double sigma, int radius, double *weights))
{
  if (radius > 0)
    tg_kernel_add(kernel, TG_ENGINE_TAPS, 1, radius)->taps = (TgTaps){radius, sigma, shape};
}

void tg_add_boxes(TgKernel *kernel, const TgBoxes *boxes, int passes)
{
  int radius = boxes->radius[0] + (boxes->rim != 0);
  for (int i = 1; i < boxes->count; i++)
    radius = tg_max(radius, boxes->radius[i]);
  if (radius > 0)
    tg_kernel_add(kernel, TG_ENGINE_BOXES, passes, passes * radius)->boxes = *boxes;
}

/* Chernoff's bound again: with m(s) ≥ Σ |h[n]| e^(sn) for one pass, all the passes have at most
 * 2 m(s)^passes e^(−sr) beyond ±r, for any s below the slowest pole's rate of decay. */
static int poles_reach(const TgPoles *poles, int passes, double mass)
{
  double decay = 40;
  for (int i = 0; i < poles->count; i++)
    decay = fmin(decay, -log(cabs(poles->pole[i])));

  double reach = TG_MAX_SIDE;
  for (int twentieths = 1; twentieths < 20; twentieths++) {
    double s = decay * twentieths / 20, m = fabs(poles->direct);
    for (int i = 0; i < poles->count; i++) {
      double p = cabs(poles->pole[i]);
      m += cabs(poles->residue[i]) * (1 / (1 - p * exp(s)) + 1 / (1 - p * exp(-s)) - 1);
    }
    reach = fmin(reach, (passes * log(m) + log(2 / mass)) / s);
  }
  return (int)ceil(reach);
}

void tg_add_poles(TgKernel *kernel, const TgPoles *poles, int passes, double negligible)
{
  int reach = poles_reach(poles, passes, negligible);
  tg_kernel_add(kernel, TG_ENGINE_POLES, passes, reach)->poles = *poles;
}
