/* Section 4 of Rey-Otero and Delbracio, "Computing an Exact Gaussian Scale-Space", IPOL 2016: a
 * Gaussian of σ = 1 is blurred ten times by σ, or once by σ√10, and a Gaussian is fitted to each.
 */
#include "harness.h"

#define RADIUS 24

static Image blob(double sigma)
{
  Image image = new_image(2 * RADIUS + 1, 2 * RADIUS + 1, 1);
  for (int y = -RADIUS; y <= RADIUS; y++)
    for (int x = -RADIUS; x <= RADIUS; x++)
      *sample_at(image, RADIUS + x, RADIUS + y, 0) = exp(-(x * x + y * y) / (2 * sigma * sigma));
  return image;
}

/* Least squares over height and width, by bisecting the misfit's derivative in the width. */
static double fitted_sigma(Image image)
{
  double low = 0.5, high = 8;
  for (int i = 0; i < 40; i++) {
    double sigma = (low + high) / 2, fg = 0, gg = 0, fg_moment = 0, gg_moment = 0;
    for (int y = -RADIUS; y <= RADIUS; y++) {
      for (int x = -RADIUS; x <= RADIUS; x++) {
        double square = x * x + y * y, g = exp(-square / (2 * sigma * sigma));
        double f = *sample_at(image, RADIUS + x, RADIUS + y, 0);
        fg += f * g;
        gg += g * g;
        fg_moment += f * g * square;
        gg_moment += g * g * square;
      }
    }
    if (fg_moment * gg > fg * gg_moment)
      low = sigma;
    else
      high = sigma;
  }
  return low;
}

typedef struct {
  double iterated, direct, theory, largest_difference;
} Outcome;

static Outcome experiment(TgMethod method, double sigma)
{
  TgBlurParams params = params_for(method, sigma, sigma);
  params.k = 5;
  params.gamma = 0.5;
  params.boundary = method == TG_METHOD_DFT ? TG_BOUNDARY_WRAP : TG_BOUNDARY_MIRROR;
  Image iterated = blob(1);
  for (int i = 0; i < 10; i++)
    iterated = blurred(iterated, &params, IN_DOUBLE);
  params.sigma_x = params.sigma_y = sigma * sqrt(10);
  Image direct = blurred(blob(1), &params, IN_DOUBLE);

  Outcome outcome = {fitted_sigma(iterated), fitted_sigma(direct), sqrt(1 + 10 * sigma * sigma),
                     largest_difference(iterated, direct)};
  free_images();
  return outcome;
}

/* Figures 6 and 7. The paper has the fit within 1e-6 of the theory from σ = 0.4; NumPy's FFT and
 * SciPy's least squares put it at 2.916e-6 there, which is the aliasing of the sampled blob. */
static void transforms_hold_the_semigroup(void)
{
  for (int i = 2; i < 22; i++) {
    int tenths = i / 2;
    Outcome o = experiment(i % 2 ? TG_METHOD_DFT : TG_METHOD_DCT, tenths / 10.0);
    CHECK(o.largest_difference < 1e-14, "σ = %d/10: %g", tenths, o.largest_difference);
    double shortfall = o.theory - o.iterated;
    CHECK(tenths == 4 ? fabs(shortfall - 2.916e-6) < 1e-8
                      : fabs(shortfall) < (tenths > 4 ? 1e-6 : 1e-3),
          "σ = %d/10: %g", tenths, shortfall);
  }
}

/* Figure 8. */
static void samples_break_it_at_small_sigma(void)
{
  for (int tenths = 3; tenths <= 6; tenths++) {
    Outcome o = experiment(TG_METHOD_SAMPLED, tenths / 10.0);
    CHECK(o.direct - o.iterated > 1e-2, "σ = %d/10: %g", tenths, o.direct - o.iterated);
  }
  for (int tenths = 8; tenths <= 10; tenths++) {
    Outcome o = experiment(TG_METHOD_SAMPLED, tenths / 10.0);
    CHECK(fabs(o.iterated - o.theory) < 1e-3, "σ = %d/10: %g", tenths, o.iterated - o.theory);
  }
}

/* Figure 9: the two fits differ by thousandths, and fall short of the theory. The paper gives no
 * figure for each σ; these are of algorithm 4 in scipy.ndimage.convolve. They vanish where ten
 * blurs take as many steps as the one. */
static void diffusion_holds_it_with_less_blur(void)
{
  const double gaps[] = {-2.191e-3, -8.316e-3, -9.359e-3, 0,         -6.103e-3,
                         -8.204e-3, 0,         -6.707e-4, -4.999e-4, 3.825e-4};
  for (int tenths = 1; tenths <= 10; tenths++) {
    Outcome o = experiment(TG_METHOD_DIFFUSION, tenths / 10.0);
    CHECK(fabs(o.iterated - o.direct - gaps[tenths - 1]) < 1e-6, "σ = %d/10: %g", tenths,
          o.iterated - o.direct);
    CHECK(o.iterated < o.theory - 1e-3, "σ = %d/10: %g", tenths, o.iterated - o.theory);
  }
}

int main(void)
{
  RUN(transforms_hold_the_semigroup);
  RUN(samples_break_it_at_small_sigma);
  RUN(diffusion_holds_it_with_less_blur);
  return finish_tests();
}
