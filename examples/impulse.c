/* Blurs one bright pixel by the σ given, and measures the spot.
 *
 *   cc impulse.c $(pkg-config --cflags --libs truegauss) -lm -o impulse && ./impulse 3 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <truegauss.h>

enum {
  SIDE = 201,
  CENTER = SIDE / 2
};

static bool blur(void *pixels, int width, int height, double sigma, TgError *error)
{
  TgBlurParams params = TG_BLUR_PARAMS_INIT;
  params.sigma_x = params.sigma_y = sigma;
  TgLayout layout = {.width = width, .height = height, .channels = 1, .type = TG_FLOAT};
  TgView view = {.pixels = pixels, .stride = width * (ptrdiff_t)sizeof(float)};

  TgPlan *plan = tg_blur_plan(&params, &layout, error);
  bool done = plan && tg_plan_run(plan, &view, &view, NULL, error);
  tg_plan_free(plan);
  return done;
}

int main(int argc, char **argv)
{
  static float image[SIDE][SIDE];
  image[CENTER][CENTER] = 1;

  TgError error;
  if (!blur(image, SIDE, SIDE, argc > 1 ? strtod(argv[1], NULL) : 3, &error)) {
    (void)fprintf(stderr, "%s\n", error.message);
    return EXIT_FAILURE;
  }

  double sum = 0, variance = 0;
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) {
      sum += image[y][x];
      variance += (double)image[y][x] * (x - CENTER) * (x - CENTER);
    }
  printf("sum %.3f, peak %.4f, sigma %.2f\n", sum, image[CENTER][CENTER], sqrt(variance));
  return EXIT_SUCCESS;
}
