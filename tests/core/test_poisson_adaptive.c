/* Threads, progress, cancelling, memory and refusals of Poisson Blur and adaptive smoothing. */
#include "failing.h"
#include "poisson_adaptive.h"

#include <stdio.h>

typedef struct {
  bool is_adaptive;
  TgPoissonParams poisson;
  TgAdaptiveParams adaptive;
  TgRunOptions options;
} Run;

enum {
  RUNS = 6
};

/* One for each way through the code. */
static Run run_number(int i)
{
  const TgPoissonOutput outputs[] = {TG_POISSON_LOWPASS, TG_POISSON_PHASE};
  Run run = {i >= 2, poisson_params(outputs[i % 2], 2, TG_BOUNDARY_MIRROR),
             adaptive_params(i < 4 ? TG_ADAPTIVE_IMAGE : i - 3, i % 2), TG_RUN_OPTIONS_INIT};
  run.adaptive.levels = 2;
  run.adaptive.max_scale = 2;
  return run;
}

static bool filter(const Picture *picture, const void *data, TgError *error)
{
  const Run *run = data;
  TgPicture stream = streamed(picture);
  return run->is_adaptive ? tg_adaptive_picture(&run->adaptive, &stream, &run->options, error)
                          : tg_poisson_picture(&run->poisson, &stream, &run->options, error);
}

static size_t memory_of(const Run *run, TgLayout layout)
{
  return run->is_adaptive ? tg_adaptive_memory(&run->adaptive, &layout, &run->options)
                          : tg_poisson_memory(&run->poisson, &layout, &run->options);
}

static void threads_change_no_bit(void)
{
  Image image = random_image(211, 140, 3);
  for (int i = 0; i < RUNS; i++) {
    Run run = run_number(i);
    Picture one = picture_of(image, TG_FLOAT), many = picture_of(image, TG_FLOAT);
    run.options.threads = 1;
    CHECK(filter(&one, &run, NULL), "run %d", i);
    run.options.threads = 3;
    CHECK(filter(&many, &run, NULL), "run %d", i);
    CHECK(largest_difference(one.target, many.target) == 0, "run %d", i);
  }
}

typedef struct {
  double last, stop_at;
  int calls, falls;
} Progress;

static bool follow(void *user, double fraction)
{
  Progress *progress = user;
  progress->falls += fraction < progress->last;
  progress->last = fraction;
  progress->calls++;
  return fraction < progress->stop_at;
}

static void progress_rises_to_1_and_cancels(void)
{
  Picture picture = picture_of(random_image(120, 100, 1), TG_FLOAT);
  const double stops[] = {0, 0.3, 0.9, 2};
  for (int i = 0; i < RUNS * COUNT(stops); i++) {
    Run run = run_number(i % RUNS);
    Progress progress = {.stop_at = stops[i / RUNS]};
    run.options.threads = 1;
    run.options.progress = follow;
    run.options.user = &progress;
    TgError error = {0};
    bool done = filter(&picture, &run, &error);
    if (progress.stop_at > 1)
      CHECK(done && progress.last == 1 && progress.falls == 0 && progress.calls > 5, "case %d", i);
    else
      CHECK(!done && error.status == TG_ERROR_CANCELLED, "case %d", i);
  }
}

static void every_allocation_may_fail(void)
{
  for (int i = 0; i < RUNS; i++) {
    Run run = run_number(i);
    run.adaptive.levels = 1;
    Picture picture = picture_of(random_image(21, 13, 1 + i % 2), TG_FLOAT);
    picture.source.samples[8] = NAN;
    char description[16];
    (void)snprintf(description, sizeof description, "run %d", i);
    fail_each_allocation(filter, &picture, &run, description);
  }
}

static void the_stated_memory_is_enough_and_half_of_it_is_refused(void)
{
  Image image = random_image(70, 50, 3);
  for (int i = 0; i < RUNS; i++) {
    Run run = run_number(i);
    Picture picture = picture_of(image, TG_DOUBLE);
    size_t needed = memory_of(&run, streamed(&picture).layout);
    TgError error = {0};
    run.options.memory_limit = needed / 2;
    CHECK(!filter(&picture, &run, &error) && error.status == TG_ERROR_MEMORY &&
              error.bytes_needed > needed / 2 && isnan(picture.target.samples[0]),
          "run %d", i);
    run.options.memory_limit = needed;
    CHECK(filter(&picture, &run, &error), "run %d: %s", i, error.message);
  }
}

static void memory_does_not_grow_with_the_levels(void)
{
  Picture picture = picture_of(random_image(70, 50, 3), TG_FLOAT);
  for (int i = 2; i < RUNS; i++) {
    Run run = run_number(i);
    run.options.threads = 2;
    run.adaptive.levels = 1;
    run.options.memory_limit = memory_of(&run, streamed(&picture).layout);
    run.adaptive.levels = TG_MAX_ADAPTIVE_LEVELS;
    CHECK(filter(&picture, &run, NULL), "run %d", i);

    double images = (double)memory_of(&run, (TgLayout){4000, 3000, 3, TG_FLOAT}) / (12e6 * 12);
    CHECK(images < (i == 2 ? 0.1 : 3.4), "run %d takes %g images", i, images);
  }
}

static void refuses(const Run *run, const Picture *picture, const char *name)
{
  TgError error = {0};
  CHECK(!filter(picture, run, &error) && error.status == TG_ERROR_ARGUMENT &&
            strstr(error.message, name),
        "%s: %s", name, error.message);
}

#define REFUSES(number, part, field, value) \
  do {                                      \
    Run bad = run_number(number);           \
    bad.part.field = (value);               \
    refuses(&bad, &picture, #field);        \
  } while (0)

static void bad_arguments_are_named(void)
{
  Picture picture = picture_of(random_image(4, 4, 3), TG_FLOAT);
  REFUSES(0, poisson, struct_size, 0);
  REFUSES(0, poisson, output, 7);
  REFUSES(0, poisson, scale, NAN);
  REFUSES(0, poisson, ratio, 1.5);
  REFUSES(0, poisson, boundary, 4);
  REFUSES(0, poisson, gain, INFINITY);
  REFUSES(2, adaptive, output, 3);
  REFUSES(2, adaptive, mode, 2);
  REFUSES(2, adaptive, max_scale, 33);
  REFUSES(2, adaptive, levels, 0);
  REFUSES(2, adaptive, noise, -1);
  REFUSES(2, adaptive, threshold, NAN);
  REFUSES(2, adaptive, boundary, 4);
  REFUSES(2, adaptive, brightness_boost, -2);
  REFUSES(2, adaptive, color_boost, NAN);

  Run run = run_number(2);
  refuses(&run, &(Picture){random_image(4, 4, 2), .alpha = TG_ALPHA_NONE}, "colors");
  picture.weights = random_image(4, 4, 1);
  refuses(&run, &picture, "read_weights");
}

static void an_empty_picture_is_no_error(void)
{
  for (int i = 0; i < RUNS; i++) {
    Run run = run_number(i);
    Picture picture = picture_of(new_image(0, 5, 3), TG_FLOAT);
    CHECK(filter(&picture, &run, NULL), "run %d", i);
    CHECK(memory_of(&run, streamed(&picture).layout) < 1000, "run %d", i);
  }
}

int main(void)
{
  RUN(threads_change_no_bit);
  RUN(progress_rises_to_1_and_cancels);
  RUN(every_allocation_may_fail);
  RUN(the_stated_memory_is_enough_and_half_of_it_is_refused);
  RUN(memory_does_not_grow_with_the_levels);
  RUN(bad_arguments_are_named);
  RUN(an_empty_picture_is_no_error);
  return finish_tests();
}
