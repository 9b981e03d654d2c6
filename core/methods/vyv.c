/* H(z) = Π (d − 1)² / ((d − 1/z)(d − z)), with the poles d of σ = 2 scaled to d^(1/q).
 * Van Vliet, Young and Verbeek 1998, eq. 3, 10 and 19, and table 1.
 *
 * H runs as its partial fractions: the cascade of eq. 11 loses all precision at large σ. */
#include "methods.h"

#include <math.h>

#define MAX_ORDER 5

/* Below this σ no q gives a kernel that looks like a Gaussian, so the kernel of this σ is mixed
 * with the identity to variance σ². */
#define MIN_SIGMA 0.5
/* From here up the variance rises with q, and is still below MIN_SIGMA². */
#define MIN_Q 0.35

/* d₁, d₃ and d₅ of table 1, by order. */
typedef double complex PoleTable[MAX_ORDER + 1][TG_MAX_SECTIONS];

static const PoleTable least_squares = {
    [3] = {1.41650 + 1.00829 * I, 1.86543},
    [4] = {1.13228 + 1.28114 * I, 1.78534 + 0.46763 * I},
    [5] = {0.86430 + 1.45389 * I, 1.61433 + 0.83134 * I, 1.87504},
};

static const PoleTable minimax = {
    [3] = {1.40098 + 1.00236 * I, 1.85132},
    [4] = {1.12075 + 1.27788 * I, 1.76952 + 0.46611 * I},
    [5] = {0.85480 + 1.43749 * I, 1.61231 + 0.82053 * I, 1.87415},
};

/* Sets the causal poles p = d^(−1/q), conjugates included, and returns their variance. */
static double scale_poles(const double complex *d, int order, double q, double complex *p)
{
  double variance = 0;
  for (int i = 0; i < order; i++) {
    p[i] = i % 2 ? conj(p[i - 1]) : cexp(-clog(d[i / 2]) / q);
    variance += creal(2 * p[i] / ((1 - p[i]) * (1 - p[i])));
  }
  return variance;
}

static void design(const TgRequest *request, const PoleTable table, TgKernel *kernel)
{
  int order = request->k;
  double sigma = fmax(request->sigma, MIN_SIGMA);
  double complex p[MAX_ORDER];
  double low = MIN_Q, high = sigma + 1;
  for (int i = 0; i < 64; i++) {
    double q = (low + high) / 2;
    if (scale_poles(table[order], order, q, p) < sigma * sigma)
      low = q;
    else
      high = q;
  }

  double share = pow(request->sigma / sigma, 2);
  TgPoles poles = {.direct = 1 - share};
  for (int i = 0; i < order; i += 2) {
    double complex residue = i + 1 < order ? 2 * share : share;
    for (int j = 0; j < order; j++) {
      residue *= (1 - p[j]) * (1 - p[j]) / (1 - p[i] * p[j]);
      residue *= j == i ? 1 : p[i] / (p[i] - p[j]);
    }
    poles.pole[poles.count] = p[i];
    poles.residue[poles.count++] = residue;
  }
  tg_add_poles(kernel, &poles, 1, request->negligible);
}

void tg_design_vyv(const TgRequest *request, TgKernel *kernel)
{
  design(request, least_squares, kernel);
}

void tg_design_vyv_minimax(const TgRequest *request, TgKernel *kernel)
{
  design(request, minimax, kernel);
}
