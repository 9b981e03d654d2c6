/* Deriche: h[n] = Σ α exp(−|n| λ/σ) / √(2πσ²). Getreuer 2013, eq. 36 and 37.
 *
 * The terms run as separate recursions: combined into one (eq. 38) they lose all precision at
 * large σ. As printed the gain is not 1, so unless `published` it is divided out. */
#include "methods.h"

#include <math.h>

static const struct {
  int count;
  double complex alpha[2], lambda[2];
} eq_37[] = {
    [2] = {1, {0.48145 + 0.971 * I}, {1.26 + 0.8448 * I}},
    [3] = {2, {-0.44645 + 0.5105 * I, 1.898}, {1.512 + 1.475 * I, 1.556}},
    [4] = {2, {0.84 + 1.8675 * I, -0.34015 - 0.1299 * I}, {1.783 + 0.6318 * I, 1.723 + 1.997 * I}},
};

void tg_design_deriche(const TgRequest *request, TgKernel *kernel)
{
  TgPoles poles = {.count = eq_37[request->k].count};
  double gain = 0;
  for (int i = 0; i < poles.count; i++) {
    double complex alpha = eq_37[request->k].alpha[i], lambda = eq_37[request->k].lambda[i];
    double conjugates = cimag(lambda) != 0 ? 2 : 1;
    poles.pole[i] = cexp(-lambda / request->sigma);
    poles.residue[i] = conjugates * alpha / (sqrt(2 * TG_PI) * request->sigma);
    gain += creal(poles.residue[i] * (1 + poles.pole[i]) / (1 - poles.pole[i]));
  }
  for (int i = 0; i < poles.count && !request->published; i++)
    poles.residue[i] /= gain;
  tg_add_poles(kernel, &poles, 1, request->negligible);
}
