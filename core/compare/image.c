/* Measurements on the caller's image. */
#include "base/error.h"
#include "subject.h"

#include <math.h>
#include <time.h>

static double sample_difference(double a, double b)
{
  if (isfinite(a) && isfinite(b))
    return a - b;
  return isfinite(a) || isfinite(b) ? INFINITY : 0;
}

/* Returns the signed difference of the channel that differs most, and adds the squared differences
 * of the colors to `squares`. */
static inline double compare_pixel(const TgImage *a, const TgImage *b, int x, int y,
                                   double *squares)
{
  const void *pixel_a = tg_image_pixel(a, x, y), *pixel_b = tg_image_pixel(b, x, y);
  int colors = a->layout.channels - (a->alpha != TG_ALPHA_NONE);
  double opacity_a = 1, opacity_b = 1;
  if (a->alpha != TG_ALPHA_NONE) {
    opacity_a = tg_get_sample(pixel_a, a->layout.type, colors);
    opacity_b = tg_get_sample(pixel_b, b->layout.type, colors);
  }
  double largest = sample_difference(opacity_a, opacity_b);
  for (int c = 0; c < colors; c++) {
    double step = sample_difference(opacity_a * tg_get_sample(pixel_a, a->layout.type, c),
                                    opacity_b * tg_get_sample(pixel_b, b->layout.type, c));
    *squares += step * step;
    largest = fabs(step) > fabs(largest) ? step : largest;
  }
  return largest;
}

static bool check_pair(const TgImage *a, const TgImage *b, TgError *error)
{
  if (!tg_check_image(a, error) || !tg_check_image(b, error))
    return false;
  return (a->layout.width == b->layout.width && a->layout.height == b->layout.height &&
          a->layout.channels == b->layout.channels && a->alpha == b->alpha) ||
         tg_fail(error, TG_ERROR_ARGUMENT, "the images differ in size, channels or alpha");
}

bool tg_measure_difference(const TgImage *a, const TgImage *b, TgDifference *difference,
                           TgError *error)
{
  if (!check_pair(a, b, error))
    return false;
  const TgLayout *layout = &a->layout;
  double squares = 0, largest = 0;
  for (int y = 0; y < layout->height; y++) {
    for (int x = 0; x < layout->width; x++) {
      double size = fabs(compare_pixel(a, b, x, y, &squares));
      largest = size > largest ? size : largest;
    }
  }
  int colors = layout->channels - (a->alpha != TG_ALPHA_NONE);
  double rmse = sqrt(squares / fmax(1, (double)layout->width * layout->height * colors));
  *difference = (TgDifference){rmse, largest, -20 * log10(rmse)};
  return true;
}

bool tg_measure_difference_map(const TgImage *a, const TgImage *b, float *map, TgError *error)
{
  if (!check_pair(a, b, error))
    return false;
  double unused = 0;
  for (int y = 0; y < a->layout.height; y++)
    for (int x = 0; x < a->layout.width; x++)
      *map++ = (float)compare_pixel(a, b, x, y, &unused);
  return true;
}

bool tg_measure_semigroup(const TgSubject *subject, const TgImage *source, const TgView *iterated,
                          const TgView *direct, TgError *error)
{
  TgContext context;
  TgTrial trial;
  if (!tg_trial_begin(subject, &context, &trial, error) ||
      !tg_check_source_and_target(source, iterated, error))
    return false;
  trial.params.sigma_x = fmin(trial.params.sigma_x, TG_MAX_SEMIGROUP_SIGMA);
  trial.params.sigma_y = fmin(trial.params.sigma_y, TG_MAX_SEMIGROUP_SIGMA);

  /* The two targets take turns, so that the last step lands in `iterated`. */
  TgImage last = *source;
  for (int left = TG_SEMIGROUP_STEPS; left > 0; left--) {
    const TgView *target = left % 2 ? iterated : direct;
    if (!tg_trial_blur(&trial, &last, target))
      return tg_context_end(&context, false, error);
    last.view = *target;
  }
  trial.params.sigma_x *= sqrt(TG_SEMIGROUP_STEPS);
  trial.params.sigma_y *= sqrt(TG_SEMIGROUP_STEPS);
  return tg_context_end(&context, tg_trial_blur(&trial, source, direct), error);
}

static double now(void)
{
  struct timespec time = {0};
  (void)clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bool tg_measure_time(const TgSubject *subject, const TgImage *source, const TgView *target,
                     double budget, double *seconds, TgError *error)
{
  TgContext context;
  TgTrial trial;
  if (!tg_trial_begin(subject, &context, &trial, error))
    return false;
  if (!(budget >= 0 && isfinite(budget)))
    return tg_fail(error, TG_ERROR_ARGUMENT, "budget must be finite and at least 0, not %g",
                   budget);

  double quickest = INFINITY, first = now(), start = first;
  do {
    if (!tg_trial_blur(&trial, source, target))
      return tg_context_end(&context, false, error);
    double end = now();
    quickest = fmin(quickest, end - start);
    start = end;
  } while (start - first < budget);
  *seconds = quickest;
  return tg_context_end(&context, true, error);
}
