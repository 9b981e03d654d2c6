/* Alvarez and Mazorra: K implicit steps of the heat equation. Getreuer 2013, section 3.5.
 *
 * A pass is (ν/λ) / ((1 − ν/z)(1 − νz)) of eq. 41, whose impulse response is ν^|n| (1−ν)/(1+ν).
 * Each pass has unit gain, since (ν/λ)^K taken at once underflows. */
#include "methods.h"

#include <math.h>

static void design(const TgRequest *request, double q, TgKernel *kernel)
{
  double lambda = q * q / (2 * request->k);
  /* (1 + 2λ − √(1 + 4λ)) / 2λ, without its cancellation at small λ. */
  double nu = 2 * lambda / (1 + 2 * lambda + sqrt(1 + 4 * lambda));
  TgPoles pass = {.count = 1, .pole = {nu}, .residue = {(1 - nu) / (1 + nu)}};
  tg_add_poles(kernel, &pass, request->k, request->negligible);
}

/* With Getreuer's adjustment, eq. 42. */
void tg_design_am(const TgRequest *request, TgKernel *kernel)
{
  double k = request->k;
  design(request, request->sigma * (1 + (0.3165 * k + 0.5695) / pow(k + 0.7818, 2)), kernel);
}

void tg_design_am_original(const TgRequest *request, TgKernel *kernel)
{
  design(request, request->sigma, kernel);
}
