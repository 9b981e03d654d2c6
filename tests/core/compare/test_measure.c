/* The measuring code, on blurs whose figures are known from a formula or from the whole matrix. */
#include "reference.h"

#include <truegauss-measure.h>

static TgSubject subject_for(const TgBlurParams *params)
{
  TgSubject subject = TG_SUBJECT_INIT;
  subject.params = params;
  return subject;
}

static TgImage wrapped(Image image)
{
  return (TgImage){{image.width, image.height, image.channels, TG_DOUBLE},
                   TG_ALPHA_NONE,
                   {image.samples, (ptrdiff_t)sizeof(double) * image.width * image.channels}};
}

static double operator_error(const TgSubject *subject)
{
  double norm = NAN;
  CHECK(tg_measure_operator_error(subject, &norm, NULL), "%s", describe(subject->params));
  return norm;
}

static double measured_sigma(TgMethod method, double sigma)
{
  TgBlurParams params = params_for(method, sigma, sigma);
  TgSubject subject = subject_for(&params);
  double measured = NAN;
  CHECK(tg_measure_sigma(&subject, &measured, NULL), "%s", describe(&params));
  return measured;
}

/* Eq. 50 by its definition. Blurring the identity leaves a row of the matrix in each column. */
static void check_norms(double sigma, int length, TgBoundary boundary)
{
  Image identity = identity_matrix(length), result = new_image(length, length, 1);
  TgImage source = wrapped(identity), target = wrapped(result);
  TgBlurParams params = params_for(TG_METHOD_AUTO, sigma, 0);
  params.boundary = boundary;
  TgSubject subject = subject_for(&params);
  Image exact = exact_blur(identity, &params);
  for (params.method = 0; (int)params.method < tg_method_count(); params.method++) {
    tg_blur_by_method(NULL, &params, &source, &target.view, NULL, NULL);
    double norm = operator_error(&subject), whole = operator_norm(result, exact);
    /* A coarse grid is no convolution: its error varies with the phase. */
    TgRoute route, unused;
    tg_blur_route(&params, &route, &unused);
    double share = length == 1000 ? 1 : route == TG_ROUTE_MULTIRATE ? 0.95 : 0.999;
    CHECK(norm <= whole + 1e-13 && norm >= share * whole - 1e-13, "%s: %g for %g",
          describe(&params), norm, whole);
  }
  free_images();
}

static void operator_error_is_the_norm_of_the_matrix(void)
{
  check_norms(0.4, 1000, TG_BOUNDARY_CLAMP);
  check_norms(15, 1000, TG_BOUNDARY_ZERO);
  check_norms(21, 48 * 21, TG_BOUNDARY_MIRROR);
  check_norms(25, 48 * 25, TG_BOUNDARY_WRAP);
}

static bool blur_with_zero_edges(void *user, const TgBlurParams *params, const TgImage *source,
                                 const TgView *target, const TgRunOptions *options, TgError *error)
{
  TgBlurParams wrong = *params;
  wrong.boundary = TG_BOUNDARY_ZERO;
  return tg_blur_exactly(user, &wrong, source, target, options, error);
}

/* The first sample loses the weight beyond the edge: half of all but the middle weight. */
static void operator_error_sees_a_wrong_edge(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 5, 5);
  TgSubject subject = subject_for(&params);
  subject.blur = blur_with_zero_edges;
  double norm = operator_error(&subject), expected = (1 - 1 / (5 * sqrt(2 * PI))) / 2;
  CHECK(fabs(norm - expected) < 1e-9, "%g for %g", norm, expected);
}

static const struct {
  int delay;
  double weight;
} echoes[] = {{-10, -0.01}, {-9, -0.01}, {-7, -0.01}, {0, 0.01}, {4, 0.01}, {9, 0.01}};

static bool blur_with_echoes(void *user, const TgBlurParams *params, const TgImage *source,
                             const TgView *target, const TgRunOptions *options, TgError *error)
{
  if (!tg_blur_exactly(user, params, source, target, options, error))
    return false;
  for (int y = 0; y < source->layout.height; y++) {
    const double *in = (double *)((char *)source->view.pixels + y * source->view.stride);
    double *out = (double *)((char *)target->pixels + y * target->stride);
    for (int i = 0; i < COUNT(echoes); i++)
      for (int x = 0; x < source->layout.width; x++)
        if (x - echoes[i].delay >= 0 && x - echoes[i].delay < source->layout.width)
          out[x] += echoes[i].weight * in[x - echoes[i].delay];
  }
  return true;
}

/* The norm of a convolution is the sum of its weights' magnitudes. */
static void operator_error_sees_a_lopsided_kernel_on_a_long_line(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 21, 21);
  TgSubject subject = subject_for(&params);
  subject.blur = blur_with_echoes;
  double norm = operator_error(&subject);
  CHECK(fabs(norm - 0.01 * COUNT(echoes)) < 1e-12, "%g", norm);
}

static bool blur_clamping(void *user, const TgBlurParams *params, const TgImage *source,
                          const TgView *target, const TgRunOptions *options, TgError *error)
{
  TgBlurParams clamping = *params;
  clamping.boundary = TG_BOUNDARY_CLAMP;
  return tg_blur_exactly(user, &clamping, source, target, options, error);
}

static void extending_gives_every_edge_rule(void)
{
  TgClampingBlur clamping = {blur_clamping, NULL};
  /* In one run, by axes, along x alone, and with margins so wide that rows take several pieces. */
  static const double sigmas[][2] = {{0.6, 1}, {3, 1.5}, {3, 0}, {400, 1}};
  for (int i = 0; i < 13; i++) {
    Image image = random_image(20, 150, 2), result = new_image(20, 150, 2);
    TgImage source = wrapped(image), target = wrapped(result);
    TgBlurParams params = params_for(TG_METHOD_FIR, sigmas[i / 4][0], sigmas[i / 4][1]);
    params.boundary = i % 4;
    CHECK(tg_blur_by_extending(&clamping, &params, &source, &target.view, NULL, NULL) &&
              largest_difference(result, exact_blur(image, &params)) < 1e-13,
          "%s", describe(&params));
  }
}

/* The color is G(opacity × color) / G(opacity), in one run and by axes. */
static void extending_keeps_opacity(void)
{
  TgClampingBlur clamping = {blur_clamping, NULL};
  Image image = random_image(40, 60, 2), weighted = new_image(40, 60, 2);
  for (int i = 0; i < sample_count(image); i++)
    weighted.samples[i] = image.samples[i] * (i % 2 ? 1 : image.samples[i + 1]);
  for (int by_axes = 0; by_axes < 2; by_axes++) {
    TgBlurParams params = params_for(TG_METHOD_FIR, by_axes ? 3 : 0.8, 0.8);
    Image expected = exact_blur(weighted, &params), result = new_image(40, 60, 2);
    for (int i = 0; i < sample_count(image); i += 2) {
      expected.samples[i] /= expected.samples[i + 1];
      expected.samples[i + 1] = image.samples[i + 1];
    }
    TgImage source = wrapped(image), target = wrapped(result);
    source.alpha = TG_ALPHA_KEEP;
    CHECK(tg_blur_by_extending(&clamping, &params, &source, &target.view, NULL, NULL), "runs");
    double error = largest_difference(result, expected);
    CHECK(error < 1e-12, "%s: %g", describe(&params), error);
  }
}

/* Cutting at 2σ and normalizing moves twice the weight that is cut. */
static void figures_hold_from_zero_to_the_largest_sigma(void)
{
  TgBlurParams params = params_for(TG_METHOD_SAMPLED, TG_MAX_SIGMA, TG_MAX_SIGMA);
  params.k = 2;
  TgSubject subject = subject_for(&params);
  double norm = operator_error(&subject), expected = 2 * erfc(3000.5 / (1500 * sqrt(2)));
  CHECK(fabs(norm / expected - 1) < 1e-5, "%g for %g", norm, expected);

  for (int method = 0; method < tg_method_count(); method++) {
    params = params_for(method, 0, 0);
    CHECK(operator_error(&subject) == 0 && measured_sigma(method, 0) == 0, "%s", describe(&params));
  }
}

static void sigma_is_that_of_the_formulas(void)
{
  static const TgMethod exact_variance[] = {TG_METHOD_DCT, TG_METHOD_DISCRETE, TG_METHOD_EBOX,
                                            TG_METHOD_AM_ORIGINAL};
  static const double sigmas[] = {0.1, 0.5, 5, 80, TG_MAX_SIGMA};
  for (int m = 0; m < COUNT(exact_variance); m++) {
    for (int i = 0; i < COUNT(sigmas); i++) {
      double measured = measured_sigma(exact_variance[m], sigmas[i]);
      CHECK(fabs(measured / sigmas[i] - 1) < 1e-4, "%s: %g for %g",
            tg_method_info(exact_variance[m])->name, measured, sigmas[i]);
    }
  }
  /* Three boxes of 11 pixels. */
  double box = measured_sigma(TG_METHOD_BOX, 5);
  CHECK(fabs(box - sqrt(3 * (11 * 11 - 1) / 12.0)) < 1e-6, "%g", box);
}

static void responses_are_those_of_the_formulas(void)
{
  TgBlurParams params = params_for(TG_METHOD_BOX, 5, 5);
  TgSubject subject = subject_for(&params);
  double gains[40];
  CHECK(tg_measure_frequencies(&subject, 0.5, COUNT(gains), gains, NULL), "box");
  for (int i = 1; i < COUNT(gains); i++) {
    double half = PI * 0.5 * i / (COUNT(gains) - 1);
    double expected = pow(fabs(sin(11 * half) / (11 * sin(half))), 3);
    CHECK(fabs(gains[i] - expected) < 1e-12, "step %d: %g for %g", i, gains[i], expected);
  }

  params = params_for(TG_METHOD_BOX, 3, 2);
  subject.blur = tg_blur_exactly;
  double line[9], plane[5][9];
  CHECK(tg_measure_impulse(&subject, 4, 0, line, NULL), "line");
  CHECK(tg_measure_impulse(&subject, 4, 2, *plane, NULL), "plane");
  for (int x = -4; x <= 4; x++) {
    double across = exp(-x * x / 18.0) / (3 * sqrt(2 * PI));
    CHECK(fabs(line[x + 4] - across) < 1e-14, "x = %d", x);
    for (int y = -2; y <= 2; y++)
      CHECK(fabs(plane[y + 2][x + 4] - across * exp(-y * y / 8.0) / (2 * sqrt(2 * PI))) < 1e-14,
            "x = %d, y = %d", x, y);
  }
}

static void difference_by_hand(void)
{
  double a[] = {0.5, 1, 9, 0}, b[] = {0.6, 1, -9, 0};
  TgImage first = wrapped((Image){2, 1, 2, a}), second = wrapped((Image){2, 1, 2, b});
  TgDifference d = {0};
  CHECK(tg_measure_difference(&first, &second, &d, NULL) && d.largest == 18, "%g", d.largest);

  first.alpha = second.alpha = TG_ALPHA_BLUR;
  tg_measure_difference(&first, &second, &d, NULL);
  CHECK(fabs(d.largest - 0.1) < 1e-15 && fabs(d.rmse - sqrt(0.005)) < 1e-15, "hidden color");
  CHECK(fabs(d.psnr - 10 * log10(200)) < 1e-12, "%g dB", d.psnr);
  float map[2] = {0};
  tg_measure_difference_map(&first, &second, map, NULL);
  CHECK(map[0] == -0.1F && map[1] == 0, "map: %g, %g", map[0], map[1]);

  b[0] = NAN;
  tg_measure_difference(&first, &second, &d, NULL);
  CHECK(d.largest == INFINITY && d.psnr == -INFINITY, "one NaN");
  tg_measure_difference(&second, &second, &d, NULL);
  CHECK(d.largest == 0 && d.psnr == INFINITY, "equal");
}

static void semigroup_is_ten_blurs_and_one(void)
{
  Image image = random_image(40, 30, 2), steps = new_image(40, 30, 2), once = new_image(40, 30, 2);
  TgImage source = wrapped(image), iterated = wrapped(steps), direct = wrapped(once);
  TgBlurParams params = params_for(TG_METHOD_FIR, 0.5, 0.3);
  TgSubject subject = subject_for(&params);
  subject.blur = tg_blur_exactly;
  CHECK(tg_measure_semigroup(&subject, &source, &iterated.view, &direct.view, NULL), "runs");

  TgBlurParams wide = params_for(TG_METHOD_FIR, 0.5 * sqrt(10), 0.3 * sqrt(10));
  CHECK(largest_difference(once, exact_blur(image, &wide)) < 1e-13, "one blur");
  for (int i = 0; i < 10; i++)
    image = exact_blur(image, &params);
  CHECK(largest_difference(steps, image) < 1e-13, "ten blurs");

  params.sigma_x = TG_MAX_SIGMA;
  CHECK(tg_measure_semigroup(&subject, &source, &iterated.view, &direct.view, NULL), "largest σ");
}

static bool refuse(void *user, double fraction)
{
  (void)user, (void)fraction;
  return false;
}

static void timing_blurs_and_errors_come_back(void)
{
  Image image = random_image(40, 30, 1), result = new_image(40, 30, 1);
  TgImage source = wrapped(image), target = wrapped(result);
  TgBlurParams params = params_for(TG_METHOD_DCT, 4, 4);
  TgSubject subject = subject_for(&params);
  double value = 0;
  CHECK(tg_measure_time(&subject, &source, &target.view, 0, &value, NULL) && value > 0, "time");
  CHECK(largest_difference(result, exact_blur(image, &params)) < 1e-13, "the result stays");

  TgError error;
  CHECK(!tg_measure_time(&subject, &source, NULL, 0, &value, &error), "no target");
  CHECK(!tg_measure_time(&subject, &source, &target.view, NAN, &value, &error), "budget");
  CHECK(!tg_measure_impulse(&subject, -1, 0, &value, &error), "radius");
  CHECK(!tg_measure_frequencies(&subject, 0.5, 1, &value, &error), "count");
  CHECK(!tg_measure_sigma(NULL, &value, &error) && error.status == TG_ERROR_ARGUMENT, "NULL");
  target.layout.height--;
  CHECK(!tg_measure_difference(&source, &target, &(TgDifference){0}, &error), "sizes");

  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  options.progress = refuse;
  subject.options = &options;
  CHECK(!tg_measure_operator_error(&subject, &value, &error) && error.status == TG_ERROR_CANCELLED,
        "cancelling");
}

static bool note_limit(void *limit, const TgBlurParams *params, const TgImage *source,
                       const TgView *target, const TgRunOptions *options, TgError *error)
{
  *(size_t *)limit = options->memory_limit;
  return tg_blur_by_method(NULL, params, source, target, NULL, error);
}

static bool note_options(void *noted, const TgBlurParams *params, const TgImage *source,
                         const TgView *target, const TgRunOptions *options, TgError *error)
{
  memcpy(noted, options, options->struct_size);
  return tg_blur_by_method(NULL, params, source, target, NULL, error);
}

static void a_subject_gets_options_of_its_callers_size(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 2, 2);
  TgRunOptions options = TG_RUN_OPTIONS_INIT, noted = {.threads = -1};
  options.struct_size = offsetof(TgRunOptions, expects_missing);
  TgSubject subject = {sizeof subject, note_options, &noted, &params, &options};
  double sigma;
  CHECK(tg_measure_sigma(&subject, &sigma, NULL) && noted.struct_size == options.struct_size &&
            noted.threads == 0,
        "%zu bytes, %d threads", noted.struct_size, noted.threads);
}

static void the_signals_count_against_the_memory_limit(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 2, 2);
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  size_t left = 0;
  TgSubject subject = {sizeof subject, note_limit, &left, &params, &options};
  TgError error = {0};
  double results[9];

  /* The impulse and its response are 1000 doubles each. */
  options.memory_limit = 20000;
  CHECK(tg_measure_sigma(&subject, results, &error) && left == 4000, "%zu", left);
  options.memory_limit = 15999;
  CHECK(!tg_measure_sigma(&subject, results, &error) && error.bytes_needed == 16000, "%s",
        error.message);
  CHECK(!tg_measure_frequencies(&subject, 0.5, 9, results, NULL), "frequencies");
  CHECK(!tg_measure_impulse(&subject, 1, 1, results, NULL), "impulse");
  /* The whole matrix is 1000 × 1000 doubles. */
  options.memory_limit = 8000000;
  CHECK(!tg_measure_operator_error(&subject, results, &error) && error.status == TG_ERROR_MEMORY,
        "%s", error.message);

  Image image = random_image(100, 100, 1), target = new_image(100, 100, 1);
  TgImage source = {{100, 100, 1, TG_DOUBLE}, TG_ALPHA_NONE, {image.samples, 800}};
  options.memory_limit = 80000;
  CHECK(!tg_blur_by_extending(&(TgClampingBlur){note_limit, &left}, &params, &source,
                              &(TgView){target.samples, 800}, &options, &error) &&
            error.status == TG_ERROR_MEMORY,
        "%s", error.message);
}

int main(void)
{
  RUN(operator_error_is_the_norm_of_the_matrix);
  RUN(operator_error_sees_a_wrong_edge);
  RUN(operator_error_sees_a_lopsided_kernel_on_a_long_line);
  RUN(extending_gives_every_edge_rule);
  RUN(extending_keeps_opacity);
  RUN(figures_hold_from_zero_to_the_largest_sigma);
  RUN(sigma_is_that_of_the_formulas);
  RUN(responses_are_those_of_the_formulas);
  RUN(difference_by_hand);
  RUN(semigroup_is_ten_blurs_and_one);
  RUN(timing_blurs_and_errors_come_back);
  RUN(the_signals_count_against_the_memory_limit);
  RUN(a_subject_gets_options_of_its_callers_size);
  return finish_tests();
}
