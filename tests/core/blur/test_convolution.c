/* Every method is its paper's kernel convolved with the extended image: for each boundary,
 * instruction set and sample type, and also when the kernel is wider than the image. */
#include "reference.h"

typedef struct {
  int width, height, channels;
  double sigma_x, sigma_y;
} Case;

static const Case common_cases[] = {
    {37, 23, 4, 1.3, 0.6}, {20, 71, 3, 2.2, 3.4}, {67, 9, 1, 4.6, 0}, {5, 40, 2, 0, 2.5},
    {1, 1, 4, 3.7, 2.2},   {3, 2, 3, 4.6, 3.4},   {1, 50, 1, 2.5, 6},
};

/* Too slow for a reference in two dimensions. */
static const Case wide_cases[] = {
    {150, 7, 2, 21, 1.3},  {9, 211, 1, 3.7, 45}, {811, 2, 1, 42, 0},
    {1, 500, 1, 250, 250}, {3, 2, 4, 250, 250},  {293, 70, 4, 2.2, 2.5},
};

static void compare(TgBlurParams params, const Case *test, double float_bound, double double_bound)
{
  params.sigma_x = test->sigma_x;
  params.sigma_y = test->sigma_y;
  Image image = random_image(test->width, test->height, test->channels);
  Image expected =
      params.method == TG_METHOD_AUTO ? exact_blur(image, &params) : reference_blur(image, &params);

  for (int set = instruction_set_count() - 1; set >= 0; set--) {
    use_instruction_set(set);
    for (int variant = 0; variant < 6; variant++) {
      Way way = {variant % 2, .in_place = variant / 2 == 1, .streamed = variant / 2 == 2};
      double error = largest_difference(blurred(image, &params, way), expected);
      CHECK(error <= (way.type == TG_FLOAT ? float_bound : double_bound), "%s %d×%d way %d: %g",
            describe(&params), image.width, image.height, variant, error);
    }
  }
  free_images();
}

static bool is_narrow(const Case *test, double limit)
{
  return (test->sigma_x > 0 && test->sigma_x < limit) ||
         (test->sigma_y > 0 && test->sigma_y < limit);
}

static void compare_all(TgBlurParams params, bool wide, double narrowest, double double_bound)
{
  for (params.boundary = 0; params.boundary <= TG_BOUNDARY_ZERO; params.boundary++) {
    for (int i = 0; i < COUNT(common_cases) + (wide ? COUNT(wide_cases) : 0); i++) {
      const Case *test =
          i < COUNT(common_cases) ? &common_cases[i] : &wide_cases[i - COUNT(common_cases)];
      if (!is_narrow(test, narrowest))
        compare(params, test, 4e-6, double_bound);
    }
  }
}

static void compare_each_k(TgMethod method, bool published)
{
  const TgMethodInfo *info = tg_method_info(method);
  TgBlurParams params = params_for(method, 0, 0);
  params.published = published;
  for (params.k = info->k_min; params.k <= info->k_max; params.k++)
    if (params.k <= 5 || params.k == info->k_max)
      compare_all(params, params.k == info->k_default, 0, 1e-12);
}

static void auto_is_the_gaussian(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 0, 0);
  params.tolerance = 1e-6;
  compare_all(params, true, 1, 1e-6);
}

/* At one of these heights the reduced image has as many rows as the image. */
static void auto_at_every_small_height(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 0, 0);
  for (int height = 1; height < 40; height++)
    compare(params, &(Case){2, height, 1, 0, 5}, 1e-4, 1e-4);
}

static void short_kernels_across_the_jobs_of_a_long_image(void)
{
  TgBlurParams params = params_for(TG_METHOD_FIR, 0, 0);
  const Case cases[] = {{1600, 9, 4, 3.5, 1}, {4200, 5, 1, 3.9, 0}, {3, 1026, 2, 0.7, 3.9}};
  for (int i = 0; i < 4 * COUNT(cases); i++) {
    params.boundary = i % 4;
    compare(params, &cases[i / 4], 4e-6, 1e-12);
  }
}

static void truncated_kernels(void)
{
  compare_each_k(TG_METHOD_FIR, false);
  compare_each_k(TG_METHOD_SAMPLED, false);
  compare_each_k(TG_METHOD_INTEGRATED, false);
}

static void transforms(void)
{
  for (TgMethod method = TG_METHOD_DCT; method <= TG_METHOD_DFT; method++) {
    TgBlurParams params = params_for(method, 0, 0);
    compare_all(params, true, 2, 3e-9);
    const Case narrow[] = {{37, 24, 4, 1.3, 0.3}, {16, 15, 1, 0.5, 2}, {101, 2, 3, 3, 0.8}};
    for (int i = 0; i < 2 * COUNT(narrow); i++) {
      params.boundary = i % 2 ? TG_BOUNDARY_WRAP : TG_BOUNDARY_MIRROR;
      compare(params, &narrow[i / 2], 4e-6, 1e-13);
    }
  }
}

static void boxes(void)
{
  compare_each_k(TG_METHOD_BOX, false);
  compare_each_k(TG_METHOD_EBOX, false);
  compare_each_k(TG_METHOD_SII, false);
  compare_each_k(TG_METHOD_SII, true);
}

static void boxes_with_residual(void)
{
  TgBlurParams params = params_for(TG_METHOD_BOX_RESIDUAL, 0, 0);
  params.tolerance = 1e-7;
  /* With three passes these leave a σ from 1.1 to 16. */
  const Case cases[] = {{37, 23, 4, 1.8, 3.3}, {90, 41, 1, 21.4, 12.3}, {3, 60, 2, 250, 250}};
  for (int i = 0; i < 4 * COUNT(cases); i++) {
    params.boundary = i % 4;
    compare(params, &cases[i / 4], 4e-6, 1e-7);
  }
}

static void recursions(void)
{
  for (TgMethod method = TG_METHOD_AM; method <= TG_METHOD_VYV_MINIMAX; method++)
    compare_each_k(method, false);
  compare_each_k(TG_METHOD_DERICHE, true);
}

static void heat_equation(void)
{
  const double gammas[] = {0, 1.0 / 3, 0.5};
  for (int i = 0; i < 2 * COUNT(gammas); i++) {
    TgBlurParams params = params_for(i % 2 ? TG_METHOD_DIFFUSION : TG_METHOD_DISCRETE, 0, 0);
    params.gamma = gammas[i / 2];
    compare_all(params, false, 0, 1e-12);
    params.boundary = i % 4;
    compare(params, &(Case){270, 70, 4, 0.9, 0.9}, 4e-6, 1e-12);
  }
}

int main(void)
{
  RUN(auto_is_the_gaussian);
  RUN(auto_at_every_small_height);
  RUN(short_kernels_across_the_jobs_of_a_long_image);
  RUN(truncated_kernels);
  RUN(transforms);
  RUN(boxes);
  RUN(boxes_with_residual);
  RUN(recursions);
  RUN(heat_equation);
  return finish_tests();
}
