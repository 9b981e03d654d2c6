/* Float holds up at every σ, on long lines, where recursions and running sums fail. */
#include "harness.h"

static const double sigmas[] = {1e-7, 1e-3, 0.1, 0.3, 0.8, 2, 7, 13, 20, 100, 500, 1500};

/* Noise, steps, ramps and flats: smooth signals are where rounding piles up. */
static Image hard_signals(int length)
{
  Image image = random_image(length, 8, 1);
  for (int x = 0; x < length; x++) {
    const float values[] = {1,
                            0.7F,
                            x > length / 8 ? 1 : 0,
                            x > length / 8 ? 0.9F : 1,
                            (float)x / (float)length,
                            (float)(x % 2),
                            x < 3 ? 1 : 0};
    for (int y = 0; y < COUNT(values); y++)
      *sample_at(image, x, y, 0) = values[y];
  }
  return image;
}

static void float_is_within_2e_5_of_double(void)
{
  for (int m = 0; m < tg_method_count(); m++) {
    const TgMethodInfo *method = tg_method_info(m);
    for (int i = 0; i < 4 * COUNT(sigmas); i++) {
      double sigma = sigmas[i / 4];
      bool down = (i + i / 4) % 2;
      TgBlurParams params = params_for(m, down ? 0.6 : sigma, down ? sigma : 0.6);
      params.boundary = i % 4;
      params.k = (int[]){method->k_min, 0, method->k_max}[(i + i / 4) % 3];
      use_instruction_set(random_below(instruction_set_count()));

      Image image = hard_signals(500 + (int)(12 * sigma));
      image = down ? transposed(image) : image;
      double error =
          largest_difference(blurred(image, &params, IN_FLOAT), blurred(image, &params, IN_DOUBLE));
      CHECK(error < 2e-5, "%s: %g", describe(&params), error);
      free_images();
    }
  }
}

static void small_sigma_is_nearly_the_identity(void)
{
  Image image = random_image(24, 24, 1);
  for (int m = 0; m < tg_method_count(); m++) {
    TgBlurParams params = params_for(m, 0.01, 0.01);
    double change = largest_difference(blurred(image, &params, IN_FLOAT), image);
    CHECK(change < 1e-3, "%s: %g", describe(&params), change);

    params.sigma_x = params.sigma_y = 0;
    CHECK(largest_difference(blurred(image, &params, IN_FLOAT), image) == 0, "%s",
          describe(&params));
  }
}

/* Beyond the reach is at most 1e-6 of the bright pixel. A transform spreads its rounding, which is
 * of that order too, along the whole line; nothing else may. */
static void a_bright_pixel_leaves_no_trail(void)
{
  for (int i = 0; i < 3 * tg_method_count(); i++) {
    TgBlurParams params = params_for(i / 3, (double[]){2, 9, 40}[i % 3], 0);
    Image line = new_image(4000, 1, 1);
    for (int x = 0; x < line.width; x++)
      line.samples[x] = x == 100 ? 1e4 : -2;
    int reach, unused;
    TgRoute route, unused_route;
    tg_blur_reach(&params, &reach, &unused);
    tg_blur_route(&params, &route, &unused_route);

    Image result = blurred(line, &params, IN_FLOAT);
    double trail = 0;
    for (int x = 100 + 2 * reach; x < line.width; x++)
      trail = fmax(trail, fabs(result.samples[x] + 2));
    CHECK(trail < (route == TG_ROUTE_TRANSFORM ? 1e4 * 1e-7 : 1e-5), "%s: %g", describe(&params),
          trail);
    CHECK(result.samples[100] > 50, "%s: the peak is %g", describe(&params), result.samples[100]);
  }
}

int main(void)
{
  RUN(float_is_within_2e_5_of_double);
  RUN(small_sigma_is_nearly_the_identity);
  RUN(a_bright_pixel_leaves_no_trail);
  return finish_tests();
}
