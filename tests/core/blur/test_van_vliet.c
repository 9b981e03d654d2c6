/* The figures of van Vliet, Young and Verbeek, "Recursive Gaussian Derivative Filters", 1998. */
#include "harness.h"

/* Eq. 14 at σ = 2. The paper prints the L² errors of order 5 as E-6 for E-3. */
static void table_1(void)
{
  static const struct {
    TgMethod method;
    int order;
    double largest, root_square;
  } columns[] = {
      {TG_METHOD_VYV, 3, 12.7e-3, 7.17e-3}, {TG_METHOD_VYV_MINIMAX, 3, 12.0e-3, 7.21e-3},
      {TG_METHOD_VYV, 4, 4.57e-3, 2.42e-3}, {TG_METHOD_VYV_MINIMAX, 4, 4.32e-3, 2.48e-3},
      {TG_METHOD_VYV, 5, 1.79e-3, 0.91e-3}, {TG_METHOD_VYV_MINIMAX, 5, 1.64e-3, 0.95e-3},
  };
  for (int c = 0; c < COUNT(columns); c++) {
    TgBlurParams params = params_for(columns[c].method, 2, 0);
    params.k = columns[c].order;
    Image h = impulse_response(&params, 1024);

    double largest = 0, squares = 0;
    for (int k = 0; k < h.width; k++) {
      double omega = 2 * PI * k / h.width - PI, error = -exp(-2 * omega * omega);
      for (int n = 0; n < h.width; n++)
        error += h.samples[n] * cos(omega * n);
      largest = fmax(largest, fabs(error));
      squares += error * error / h.width;
    }
    CHECK(fabs(largest / columns[c].largest - 1) < 0.03, "%s: %g", describe(&params), largest);
    CHECK(fabs(sqrt(squares) / columns[c].root_square - 1) < 0.03, "%s: %g", describe(&params),
          sqrt(squares));
  }
}

static void variance_is_sigma_squared(void)
{
  const double sigmas[] = {0.05, 0.3, 0.49, 0.5, 0.7, 1, 1.5, 2, 5, 20, 100, 500, 1500};
  for (int i = 0; i < 6 * COUNT(sigmas); i++) {
    TgBlurParams params =
        params_for(i % 2 ? TG_METHOD_VYV_MINIMAX : TG_METHOD_VYV, sigmas[i / 6], 0);
    params.k = 3 + i / 2 % 3;
    double variance = variance_of(impulse_response(&params, 64 + (int)(64 * params.sigma_x)));
    CHECK(fabs(variance / pow(params.sigma_x, 2) - 1) < 1e-8, "%s: %.12g", describe(&params),
          variance);
  }
}

int main(void)
{
  RUN(table_1);
  RUN(variance_is_sigma_squared);
  return finish_tests();
}
