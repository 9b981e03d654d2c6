/* H(z) = Π (d − 1)² / ((d − 1/z)(d − z)), with the poles d of σ = 2 scaled to d^(1/q).
 * Van Vliet, Young and Verbeek 1998, eq. 3, 10 and 19, and tables 1 and 2.
 *
 * H runs as its partial fractions: the cascade of eq. 11 loses all precision at large σ. */
#include "methods.h"

#include <math.h>

#define MAX_ORDER 5

/* Below this σ no q gives a kernel that looks like a Gaussian, so the kernel of this σ is mixed
 * with the identity to variance σ². */
#define MIN_SIGMA 0.5
/* The search for q starts here. Above it the variance rises with q, and at it the variance is still
 * below MIN_SIGMA². */
#define MIN_Q 0.35

/* d₁, d₃ and d₅, by order. */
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

/* Table 2: the poles with the least error, weighted by Ω or Ω², for smoothing before a first or
 * second difference. */
static const PoleTable first_derivative = {
    [3] = {1.31553 + 0.97057 * I, 1.77635},
    [4] = {1.04185 + 1.24034 * I, 1.69747 + 0.44790 * I},
    [5] = {0.77934 + 1.41423 * I, 1.50941 + 0.80828 * I, 1.77181},
};

static const PoleTable second_derivative = {
    [3] = {1.22886 + 0.93058 * I, 1.70493},
    [4] = {0.94570 + 1.21064 * I, 1.60161 + 0.42647 * I},
    [5] = {0.69843 + 1.37655 * I, 1.42631 + 0.77399 * I, 1.69668},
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

void tg_design_vyv_derivative(const TgRequest *request, int derivative, TgKernel *kernel)
{
  design(request, derivative == 1 ? first_derivative : second_derivative, kernel);
}
