/* The figures of Getreuer, "A Survey of Gaussian Convolution Algorithms", IPOL 2013. */
#include "reference.h"

typedef struct {
  TgMethod method;
  int k;
  double norm;
} Row;

/* At N = 1000 and σ = 5, against the FIR of tolerance 1e-15. */
static double error_norm(TgMethod method, int k, bool published)
{
  TgBlurParams params = params_for(method, 5, 0);
  params.k = k;
  params.published = published;
  params.tolerance = method == TG_METHOD_FIR ? 1e-2 : 1e-6;
  Image identity = identity_matrix(1000);
  double norm = operator_norm(blurred(identity, &params, IN_DOUBLE), exact_blur(identity, &params));
  free_images();
  return norm;
}

static void check_rows(const Row *rows, int count, bool published)
{
  for (const Row *row = rows; row < rows + count; row++) {
    double norm = error_norm(row->method, row->k, published);
    CHECK(fabs(norm / row->norm - 1) < 1e-3, "%s K = %d: %g for %g",
          tg_method_info(row->method)->name, row->k, norm, row->norm);
  }
}

static void table_3(void)
{
  static const Row rows[] = {
      {TG_METHOD_FIR, 0, 3.8034e-3},         {TG_METHOD_BOX, 3, 1.2921e-1},
      {TG_METHOD_BOX, 4, 6.5507e-2},         {TG_METHOD_BOX, 5, 8.9585e-2},
      {TG_METHOD_EBOX, 3, 5.1577e-2},        {TG_METHOD_EBOX, 4, 3.7858e-2},
      {TG_METHOD_EBOX, 5, 2.7937e-2},        {TG_METHOD_SII, 3, 2.0229e-1},
      {TG_METHOD_SII, 4, 1.8654e-1},         {TG_METHOD_SII, 5, 1.7999e-1},
      {TG_METHOD_AM_ORIGINAL, 3, 1.1278e-1}, {TG_METHOD_AM_ORIGINAL, 4, 8.7869e-2},
      {TG_METHOD_AM_ORIGINAL, 5, 7.2186e-2}, {TG_METHOD_AM, 3, 7.8317e-2},
      {TG_METHOD_AM, 4, 5.9480e-2},          {TG_METHOD_AM, 5, 4.8207e-2},
      {TG_METHOD_DERICHE, 2, 3.4845e-2},     {TG_METHOD_DERICHE, 3, 4.4986e-3},
      {TG_METHOD_DERICHE, 4, 6.2498e-4},     {TG_METHOD_VYV, 3, 2.1031e-2},
      {TG_METHOD_VYV, 4, 6.7471e-3},         {TG_METHOD_VYV, 5, 2.3703e-3},
  };
  check_rows(rows, COUNT(rows), true);
  double dct = error_norm(TG_METHOD_DCT, 0, true);
  CHECK(dct < 1e-13, "dct: %g", dct);
}

/* The same norms with the biases corrected, from a separate computation in double. */
static void table_3_without_the_biases(void)
{
  static const Row rows[] = {
      {TG_METHOD_SII, 3, 0.1723},       {TG_METHOD_SII, 4, 0.1394},
      {TG_METHOD_SII, 5, 0.1210},       {TG_METHOD_DERICHE, 2, 3.680e-2},
      {TG_METHOD_DERICHE, 3, 4.725e-3}, {TG_METHOD_DERICHE, 4, 5.626e-4},
  };
  check_rows(rows, COUNT(rows), false);
}

/* ‖scale · h − g‖₁, on a line so long that a tail of 1/n² has ended. */
static double distance_from_samples(TgMethod method, double sigma, bool unnormalized)
{
  TgBlurParams params = params_for(method, sigma, 0);
  params.tolerance = 1e-15;
  Image h = impulse_response(&params, 1 << 14), g = gaussian_kernel(sigma, h.width / 2);
  /* A sampled Gaussian is its normalized kernel times G(0) / h[0]. */
  double scale = unnormalized ? 1 / (sqrt(2 * PI) * sigma * h.samples[0]) : 1, distance = 0;
  for (int i = 0; i < h.width; i++)
    distance += fabs(scale * h.samples[i] - g.samples[(i + h.width / 2) % h.width]);
  return distance;
}

static void table_1(void)
{
  static const struct {
    TgMethod method;
    double by_sigma[5]; /* σ = 1, 2, 4, 8, 16, as far as they are above 1e-12 */
  } columns[] = {
      {TG_METHOD_FIR, {5.3506e-9}},
      {TG_METHOD_DISCRETE, {1.5245e-1, 3.2195e-2, 7.3356e-3, 1.8269e-3, 4.5615e-4}},
      {TG_METHOD_INTEGRATED, {3.2996e-2, 9.6135e-3, 2.4908e-3, 6.2826e-4, 1.5742e-4}},
      {TG_METHOD_DCT, {7.1919e-3, 2.6753e-9}},
      {TG_METHOD_DFT, {7.1919e-3, 2.6753e-9}},
  };
  for (int c = 0; c < COUNT(columns); c++) {
    TgMethod method = columns[c].method;
    for (int i = 0; i < 5 && columns[c].by_sigma[i] > 0; i++) {
      double distance = distance_from_samples(method, 1 << i, method == TG_METHOD_FIR);
      CHECK(fabs(distance / columns[c].by_sigma[i] - 1) < 1e-3, "%s σ = %d: %g for %g",
            tg_method_info(method)->name, 1 << i, distance, columns[c].by_sigma[i]);
    }
  }
}

static void theorem_1(void)
{
  for (int i = 0; i < 22; i++) {
    for (int digits = 1; digits <= 12; digits++) {
      TgBlurParams params = params_for(TG_METHOD_FIR, 0.3 * pow(1.5, i), 0);
      params.tolerance = pow(10, -digits);
      int radius, unused, length = 2 * (int)(9 * params.sigma_x) + 16;
      tg_blur_reach(&params, &radius, &unused);

      Image h = impulse_response(&params, length), g = gaussian_kernel(params.sigma_x, length / 2);
      double error = 0, bound = 2 * erfc(radius / (sqrt(2) * params.sigma_x));
      for (int n = 0; n < length; n++)
        error += fabs(h.samples[n] - g.samples[(n + length / 2) % length]);
      /* 5e-15 is the rounding of that sum. */
      CHECK(error <= bound + 5e-15 && bound <= params.tolerance, "%s: %g, bound %g",
            describe(&params), error, bound);
      free_images();
    }
  }
}

int main(void)
{
  RUN(table_3);
  RUN(table_3_without_the_biases);
  RUN(table_1);
  RUN(theorem_1);
  return finish_tests();
}
