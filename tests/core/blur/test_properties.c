/* What holds of every blur, on seeded random cases. */
#include "harness.h"

#define CASES 700

typedef struct {
  TgBlurParams params;
  Way way;
  Image image;
  double rounding;
} Case;

static double random_sigma(void)
{
  int kind = random_below(12);
  return kind == 0 ? 0 : kind == 1 ? 1500 * random_unit() : 0.1 * pow(400, random_unit());
}

static int random_side(void)
{
  return 1 + random_below(random_below(4) ? 40 : 300);
}

static Case random_case(void)
{
  const TgMethodInfo *method = tg_method_info(random_below(tg_method_count()));
  Case test = {.params = params_for(method->method, 0, 0)};
  test.params.sigma_x = random_sigma();
  test.params.sigma_y = random_sigma();
  test.params.k = method->k_min + random_below(method->k_max - method->k_min + 1);
  test.params.gamma = random_below(3) * 0.25;
  test.params.boundary = random_below(4);
  test.params.tolerance = pow(10, -1 - 5 * random_unit());
  use_instruction_set(random_below(instruction_set_count()));

  test.way.type = random_below(2);
  test.way.threads = 1 + random_below(4);
  test.way.row_slack = random_below(2) * random_below(20);
  test.way.in_place = random_below(2);
  test.way.upside_down = random_below(4) == 0;
  test.way.streamed = random_below(3) == 0;
  test.rounding = test.way.type == TG_FLOAT ? 5e-6 : 1e-12;

  int width = random_side(), height = random_side();
  test.image = random_image(width, height, 1 + random_below(4));
  return test;
}

static void for_each_case(double (*error_of)(Case *test))
{
  for (int i = 0; i < CASES; i++) {
    Case test = random_case();
    double error = error_of(&test);
    CHECK(error <= test.rounding, "case %d, %s, %d×%d×%d: %g", i, describe(&test.params),
          test.image.width, test.image.height, test.image.channels, error);
    free_images();
  }
}

static Image combination(Image a, Image b)
{
  Image result = new_image(a.width, a.height, a.channels);
  for (int i = 0; i < sample_count(a); i++)
    result.samples[i] = 0.75 * a.samples[i] - 0.5 * b.samples[i];
  return result;
}

static double linearity_error(Case *test)
{
  Image a = test->image, b = random_image(a.width, a.height, a.channels);
  return largest_difference(
      blurred(combination(a, b), &test->params, test->way),
      combination(blurred(a, &test->params, test->way), blurred(b, &test->params, test->way)));
}

static double flatness_error(Case *test)
{
  test->params.boundary %= TG_BOUNDARY_ZERO;
  for (int i = 0; i < sample_count(test->image); i++)
    test->image.samples[i] = test->image.samples[i % test->image.channels];
  return largest_difference(blurred(test->image, &test->params, test->way), test->image);
}

static Image flipped(Image image, bool across)
{
  Image result = new_image(image.width, image.height, image.channels);
  for (int y = 0; y < image.height; y++)
    for (int x = 0; x < image.width; x++)
      memcpy(
          sample_at(result, across ? image.width - 1 - x : x, across ? y : image.height - 1 - y, 0),
          sample_at(image, x, y, 0), image.channels * sizeof(double));
  return result;
}

static double flip_error(Case *test)
{
  bool across = random_below(2);
  return largest_difference(blurred(flipped(test->image, across), &test->params, test->way),
                            flipped(blurred(test->image, &test->params, test->way), across));
}

static double transposition_error(Case *test)
{
  TgBlurParams swapped = test->params;
  swapped.sigma_x = test->params.sigma_y;
  swapped.sigma_y = test->params.sigma_x;
  return largest_difference(blurred(transposed(test->image), &swapped, test->way),
                            transposed(blurred(test->image, &test->params, test->way)));
}

static double way_error(Case *test)
{
  Image result = blurred(test->image, &test->params, test->way);
  use_instruction_set(0);
  return largest_difference(result, blurred(test->image, &test->params, IN_DOUBLE));
}

static double thread_error(Case *test)
{
  Way alone = test->way;
  alone.threads = 1;
  test->way.threads = 2 + random_below(5);
  test->rounding = 0;
  /* Enough samples that the threads are used. */
  Image image = random_image(200 + random_below(200), 130, test->image.channels);
  test->params.sigma_x = fmin(test->params.sigma_x, 100);
  test->params.sigma_y = fmin(test->params.sigma_y, 100);
  return largest_difference(blurred(image, &test->params, test->way),
                            blurred(image, &test->params, alone));
}

static void linear(void)
{
  for_each_case(linearity_error);
}

static void flat_stays_flat(void)
{
  for_each_case(flatness_error);
}

static void commutes_with_flips(void)
{
  for_each_case(flip_error);
}

static void commutes_with_transposition(void)
{
  for_each_case(transposition_error);
}

static void same_in_every_layout_and_instruction_set(void)
{
  for_each_case(way_error);
}

static void identical_on_any_number_of_threads(void)
{
  for_each_case(thread_error);
}

int main(void)
{
  RUN(linear);
  RUN(flat_stays_flat);
  RUN(commutes_with_flips);
  RUN(commutes_with_transposition);
  RUN(same_in_every_layout_and_instruction_set);
  RUN(identical_on_any_number_of_threads);
  return finish_tests();
}
