/* Running out of memory. */
#include "failing.h"

#include <stdatomic.h>

static bool blur(const Picture *picture, const void *params, TgError *error)
{
  return blur_picture(picture, params, NULL, error);
}

static void every_allocation_may_fail(void)
{
  Picture plain = {random_image(31, 21, 2), new_image(31, 21, 2), .alpha = TG_ALPHA_BLUR};
  Picture gapped = {random_image(31, 21, 2), plain.target, .alpha = TG_ALPHA_KEEP};
  Picture weighted = {plain.source, plain.target, .weights = random_image(31, 21, 1)};
  gapped.source.samples[77] = NAN;
  for (int i = 0; i < 2 * tg_method_count(); i++) {
    TgBlurParams params = params_for(i / 2, i % 2 ? 50 : 1, i % 2 ? 25 : 1.2);
    params.boundary = random_below(4);
    fail_each_allocation(blur, &plain, &params, describe(&params));
    fail_each_allocation(blur, &gapped, &params, describe(&params));
    fail_each_allocation(blur, &weighted, &params, describe(&params));
  }
}

static bool count_call(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  (void)area, (void)pixels, (void)stride;
  ++*(atomic_int *)user;
  return false;
}

static void past_the_limit_the_refusal_comes_first(void)
{
  /* GIMP's largest canvas. */
  TgLayout layout = {524288, 524288, 4, TG_DOUBLE};
  const TgMethod methods[] = {TG_METHOD_AUTO, TG_METHOD_BOX, TG_METHOD_VYV, TG_METHOD_DCT};
  for (int i = 0; i < COUNT(methods); i++) {
    TgBlurParams params = params_for(methods[i], 5, 5);
    TgPlan *plan = tg_blur_plan(&params, &layout, NULL);
    atomic_int calls = 0;
    TgRunOptions options = TG_RUN_OPTIONS_INIT;
    options.memory_limit = (size_t)1 << 30;
    TgError error = {0};
    bool done = tg_plan_stream(plan, &(TgStream){count_call, count_call, &calls}, &options, &error);
    CHECK(!done && error.status == TG_ERROR_MEMORY && calls == 0, "%s", describe(&params));

    /* Between the passes is the image itself, or for `auto` a band of some hundred rows. */
    double rows = (double)error.bytes_needed / (524288.0 * 4 * 8);
    CHECK(i == 0 ? rows > 64 && rows < 256 : rows > 524288 && rows < 1.1 * 524288, "%s: %g",
          describe(&params), rows);
    CHECK(tg_plan_memory(plan, &options) == error.bytes_needed, "%s", describe(&params));
    tg_plan_free(plan);
  }
}

static void a_plans_memory_is_a_limit_for_an_opaque_picture(void)
{
  Picture picture = {random_image(500, 400, 3), new_image(500, 400, 3), .type = TG_FLOAT};
  for (int sigma = 1; sigma < 100; sigma *= 4) {
    TgBlurParams params = params_for(TG_METHOD_AUTO, sigma, sigma);
    TgPlan *plan = tg_blur_plan(&params, &(TgLayout){500, 400, 3, TG_FLOAT}, NULL);
    TgRunOptions options = TG_RUN_OPTIONS_INIT;
    options.memory_limit = tg_plan_memory(plan, &options);
    TgError error = {0};
    CHECK(blur_picture(&picture, &params, &options, &error), "σ = %d: %zu bytes, and it needs %zu",
          sigma, options.memory_limit, error.bytes_needed);
    tg_plan_free(plan);
  }
}

/* For LeakSanitizer. */
static void a_thousand_plans(void)
{
  for (int i = 0; i < 1000; i++) {
    TgBlurParams params = params_for(i % tg_method_count(), 0, 0.2 + 30 * random_unit());
    params.sigma_x = 30 * pow(random_unit(), 3);
    params.boundary = random_below(4);
    int width = 1 + random_below(60);
    Picture picture = {random_image(width, 17, 3), new_image(width, 17, 3), .type = i % 2};
    CHECK(blur_picture(&picture, &params, NULL, NULL), "%s", describe(&params));
    free_images();
  }
}

int main(void)
{
  RUN(every_allocation_may_fail);
  RUN(past_the_limit_the_refusal_comes_first);
  RUN(a_plans_memory_is_a_limit_for_an_opaque_picture);
  RUN(a_thousand_plans);
  return finish_tests();
}
