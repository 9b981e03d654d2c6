/* Opacity, missing data, windows, threads, and runs that fail. */
#include "derivatives.h"
#include "failing.h"

/* Each method on each of its routes. */
#define ROUTE_COUNT (2 * METHOD_COUNT)

static TgDerivativeParams route_params(int route, TgDerivative output)
{
  TgDerivativeParams params =
      derivative_params(derivative_methods[route / 2], output, route % 2 ? 8.2 : 1.3);
  params.scale_normalized = true;
  return params;
}

static Image filled(int width, int height, int channels, const double *pixel)
{
  Image image = new_image(width, height, channels);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = pixel[i % channels];
  return image;
}

static Image channel_of(Image image, int channel)
{
  Image result = new_image(image.width, image.height, 1);
  for (int i = 0; i < sample_count(result); i++)
    result.samples[i] = image.samples[i * image.channels + channel];
  return result;
}

/* 0.5 is halfway between two 8-bit levels, so the least noise would show. */
static void a_flat_image_is_exactly_gray(void)
{
  const double sigmas[] = {0.1, 0.5, 3, 3.9, 40, 1500};
  Image flat = filled(43, 29, 3, (double[]){200 / 255.0F, -2, 0.01F});
  for (int i = 0; i < METHOD_COUNT * COUNT(sigmas) * 3; i++) {
    TgDerivativeParams params =
        route_params(i % METHOD_COUNT * 2, 1 + random_below(OUTPUT_COUNT - 1));
    params.sigma = sigmas[i / METHOD_COUNT / 3];
    params.boundary = i / METHOD_COUNT % 3;
    params.centered = true;
    double error = largest_difference(differentiated(flat, &params, TG_FLOAT),
                                      filled(43, 29, 3, (double[]){0.5, 0.5, 0.5}));
    CHECK(error == 0, "%s: %g", describe_derivative(&params), error);
  }
}

static void gain_centering_and_normalizing(void)
{
  Image image = random_image(19, 11, 2);
  for (TgDerivative output = 0; output < OUTPUT_COUNT; output++) {
    TgDerivativeParams params = derivative_params(TG_METHOD_AUTO, output, 3);
    Image expected = differentiated(image, &params, TG_DOUBLE);
    for (int i = 0; i < sample_count(expected); i++)
      expected.samples[i] = 7 * (double[]){3, 1, 3, 3, 9, 9, 9, 9}[output] * expected.samples[i] +
                            (output == TG_DERIVATIVE_GRADIENT ? 0 : 0.5);
    params.gain = 7;
    params.scale_normalized = params.centered = true;
    CHECK(largest_difference(differentiated(image, &params, TG_DOUBLE), expected) < 1e-14, "%s",
          describe_derivative(&params));
  }
}

static void hidden_color_and_opacity_make_no_edges(void)
{
  Image disc = filled(41, 37, 4, (double[]){0, 1, 0, 0});
  for (int y = 0; y < disc.height; y++)
    for (int x = 0; x < disc.width; x++)
      if (hypot(x - 14, y - 18) < 16)
        memcpy(sample_at(disc, x, y, 0), (double[]){0.375, 0.125, 0.875, x % 3 ? 1 : 1 / 256.0},
               4 * sizeof(double));

  for (int i = 0; i < ROUTE_COUNT * OUTPUT_COUNT; i++) {
    TgDerivativeParams params = route_params(i / OUTPUT_COUNT, i % OUTPUT_COUNT);
    params.boundary = random_below(4);
    Image result = differentiated_with_alpha(disc, &params, i % 2);
    double seen = 0;
    for (int s = 0; s < sample_count(disc); s++)
      seen = fmax(seen, s % 4 < 3 && disc.samples[s | 3] > 0 ? fabs(result.samples[s]) : 0);
    CHECK(seen < 1e-9 && isfinite(peak_of(result)), "%s: %g", describe_derivative(&params), seen);
    CHECK(largest_difference(channel_of(result, 3), channel_of(disc, 3)) == 0, "%s",
          describe_derivative(&params));
  }
}

/* At this σ, central differences of the blur are within 1 % of its derivatives. */
static void translucent_color_is_that_of_the_blur_that_keeps_alpha(void)
{
  Image image = random_image(60, 50, 2);
  for (int p = 0; p < 60 * 50; p++) {
    int x = p % 60, y = p / 60;
    *sample_at(image, x, y, 0) += sin(x / 9.0 + y / 14.0);
    *sample_at(image, x, y, 1) *= pow(sin(x / 17.0 - y / 11.0), 4);
  }
  TgBlurParams blur = params_for(TG_METHOD_DCT, 8.2, 8.2);
  Picture smooth = {image, new_image(60, 50, 2), .alpha = TG_ALPHA_KEEP, .type = TG_DOUBLE};
  CHECK(blur_picture(&smooth, &blur, NULL, NULL), "the blur");

  for (int i = 0; i < 3 * OUTPUT_COUNT; i++) {
    TgDerivativeParams params = derivative_params(TG_METHOD_DISCRETE, i % OUTPUT_COUNT, 0);
    if (params.output == TG_DERIVATIVE_DIRECTION)
      continue;
    Image expected = differentiated(channel_of(smooth.target, 0), &params, TG_DOUBLE);
    params = derivative_params(derivative_methods[i / OUTPUT_COUNT], params.output, 8.2);
    Image result = channel_of(differentiated_with_alpha(image, &params, TG_FLOAT), 0);
    double error = largest_difference(result, expected) / peak_of(expected);
    CHECK(error < 0.02, "%s: %g", describe_derivative(&params), error);
  }
}

static void an_even_opacity_changes_nothing(void)
{
  for (int i = 0; i < 2 * ROUTE_COUNT; i++) {
    Image image = random_image(33, 21, 4);
    for (int s = 3; s < sample_count(image); s += 4)
      image.samples[s] = i % 2 ? 1 : 0.25;
    TgDerivativeParams params = route_params(i / 2, 2 + random_below(6));
    params.boundary = random_below(3);
    Image expected = differentiated(image, &params, TG_FLOAT);
    for (int s = 3; s < sample_count(image); s += 4)
      expected.samples[s] = image.samples[s];
    double error =
        largest_difference(differentiated_with_alpha(image, &params, TG_FLOAT), expected);
    CHECK(error < 1e-6, "%s: %g", describe_derivative(&params), error);
  }
}

static void missing_pixels_contribute_nothing(void)
{
  for (int i = 0; i < 4 * ROUTE_COUNT; i++) {
    int channels = 1 + i % 4;
    bool has_alpha = channels == 2 || (channels == 4 && i % 8 == 3);
    TgDerivativeParams params = route_params(i / 4, 2 + random_below(6));
    params.boundary = random_below(4);
    Image (*run)(Image, const TgDerivativeParams *, TgSampleType) =
        has_alpha ? differentiated_with_alpha : differentiated;
    /* Only black stays flat at a `zero` boundary. */
    double level = params.boundary == TG_BOUNDARY_ZERO && !has_alpha ? 0 : 0.75;
    Image image = filled(23, 17, channels, (double[]){level, level, level, level});
    Image expected = run(image, &params, TG_FLOAT);
    *sample_at(image, 5, 7, 0) = NAN;
    *sample_at(image, 22, 0, channels - 1) = -INFINITY;
    double error = largest_difference(run(image, &params, TG_FLOAT), expected);
    CHECK(error < 1e-9, "%s, %d channels: %g", describe_derivative(&params), channels, error);
  }
}

static void a_zero_boundary_counts_despite_a_missing_pixel(void)
{
  TgDerivativeParams params = route_params(0, TG_DERIVATIVE_DX);
  params.boundary = TG_BOUNDARY_ZERO;
  Image image = random_image(40, 9, 3), expected = differentiated(image, &params, TG_FLOAT);
  image.samples[0] = NAN;
  TgRect far = {20, 0, 20, 9};
  CHECK(largest_difference(cropped(differentiated(image, &params, TG_FLOAT), far),
                           cropped(expected, far)) < 1e-6,
        "far from it");
}

static void bright_pixels_are_not_clipped_and_leave_no_trail(void)
{
  for (int i = 0; i < ROUTE_COUNT; i++) {
    TgDerivativeParams params = route_params(i, TG_DERIVATIVE_GRADIENT);
    params.sigma += 1;
    Image line = filled(400, 1, 1, (double[]){-2}), unit = new_image(400, 1, 1);
    line.samples[9] = 1e4 - 2;
    unit.samples[9] = 1;
    Image result = differentiated(line, &params, TG_FLOAT);
    CHECK(peak_of(cropped(result, (TgRect){300, 0, 100, 1})) < 1e-7, "%s",
          describe_derivative(&params));
    double peak = peak_of(differentiated(unit, &params, TG_DOUBLE));
    CHECK(fabs(peak_of(result) / peak / 1e4 - 1) < 1e-5, "%s", describe_derivative(&params));
    line.samples[9] = 1e29;
    CHECK(fabs(peak_of(differentiated(line, &params, TG_FLOAT)) / peak / 1e29 - 1) < 1e-5, "%s",
          describe_derivative(&params));
  }
}

static void a_window_gives_what_the_whole_does(void)
{
  for (int i = 0; i < 2 * ROUTE_COUNT; i++) {
    TgDerivativeParams params = route_params(i / 2, 2 + random_below(6));
    params.sigma += 1;
    params.boundary =
        (TgBoundary[]){TG_BOUNDARY_MIRROR, TG_BOUNDARY_CLAMP, TG_BOUNDARY_ZERO}[random_below(3)];
    int reach = tg_derivative_reach(&params), start = 7 + i;
    /* Long enough for several tiles, down or across. */
    Image image = random_image(600 + 2 * reach, 5, 2);
    TgRect window = {start, 0, 290 + 2 * reach, 5}, inner = {reach, 0, 290, 5};
    Image part = cropped(image, window);
    Image whole = differentiated(i % 2 ? transposed(image) : image, &params, TG_DOUBLE);
    params.whole =
        i % 2 ? (TgRect){0, -start, 5, image.width} : (TgRect){-start, 0, image.width, 5};
    part = differentiated(i % 2 ? transposed(part) : part, &params, TG_DOUBLE);
    double error =
        largest_difference(cropped(i % 2 ? transposed(part) : part, inner),
                           cropped(cropped(i % 2 ? transposed(whole) : whole, window), inner));
    CHECK(error < 1e-7, "%s: %g", describe_derivative(&params), error);
  }
}

typedef struct {
  double last, cancel_at;
  bool fell;
} Progress;

static bool note_progress(void *user, double fraction)
{
  Progress *progress = user;
  progress->fell |= fraction < progress->last;
  progress->last = fraction;
  return fraction < progress->cancel_at;
}

static void threads_progress_and_cancelling(void)
{
  Picture picture = {random_image(270, 140, 4), new_image(270, 140, 4), .type = TG_FLOAT};
  TgPicture description = streamed(&picture);
  for (int i = 0; i < ROUTE_COUNT; i++) {
    TgDerivativeParams params = route_params(i, TG_DERIVATIVE_GRADIENT);
    params.boundary = i % 4;
    Progress progress = {.cancel_at = 2};
    TgRunOptions options = {sizeof options, 1, .progress = note_progress, .user = &progress};
    CHECK(tg_derivative_picture(&params, &description, &options, NULL) && progress.last == 1 &&
              !progress.fell,
          "%s", describe_derivative(&params));
    Image alone = cropped(picture.target, (TgRect){0, 0, 270, 140});

    options.threads = 3;
    CHECK(tg_derivative_picture(&params, &description, &options, NULL) &&
              largest_difference(alone, picture.target) == 0,
          "%s", describe_derivative(&params));

    TgError error;
    progress.cancel_at = 0.9 * random_unit();
    CHECK(!tg_derivative_picture(&params, &description, &options, &error) &&
              error.status == TG_ERROR_CANCELLED,
          "%s", describe_derivative(&params));
  }
}

static bool differentiate(const Picture *picture, const void *params, TgError *error)
{
  TgPicture description = streamed(picture);
  return tg_derivative_picture(params, &description, NULL, error);
}

static void every_allocation_may_fail(void)
{
  for (int i = 0; i < 2 * ROUTE_COUNT; i++) {
    Picture picture = {random_image(13, 11, 2), new_image(13, 11, 2),
                       .alpha = i % 2 ? TG_ALPHA_KEEP : TG_ALPHA_NONE};
    TgDerivativeParams params = route_params(i / 2, TG_DERIVATIVE_DX);
    fail_each_allocation(differentiate, &picture, &params, describe_derivative(&params));
  }
}

static void the_memory_limit_is_kept_and_foreseen(void)
{
  for (int i = 0; i < ROUTE_COUNT; i++) {
    Picture picture = {random_image(150, 90, 3), new_image(150, 90, 3), .type = TG_FLOAT};
    TgPicture description = streamed(&picture);
    TgDerivativeParams params = route_params(i, TG_DERIVATIVE_GRADIENT);
    TgRunOptions options = TG_RUN_OPTIONS_INIT;
    size_t foreseen = tg_derivative_memory(&params, &description.layout, &options);
    TgError error = {0};
    options.memory_limit = foreseen / 4;
    CHECK(!tg_derivative_picture(&params, &description, &options, &error) &&
              error.status == TG_ERROR_MEMORY && error.bytes_needed > options.memory_limit &&
              peak_of(picture.target) == 0,
          "%s", describe_derivative(&params));
    options.memory_limit = foreseen;
    CHECK(tg_derivative_picture(&params, &description, &options, NULL), "%s",
          describe_derivative(&params));
  }
}

static void the_stated_memory_allows_for_transparent_edges(void)
{
  Picture picture = {filled(150, 90, 4, (double[]){0.25, 0.5, 0.75, 1}), new_image(150, 90, 4),
                     .alpha = TG_ALPHA_KEEP, .type = TG_FLOAT};
  TgPicture description = streamed(&picture);
  for (int i = 0; i < ROUTE_COUNT; i++) {
    TgDerivativeParams params = route_params(i, TG_DERIVATIVE_DX);
    params.boundary = TG_BOUNDARY_ZERO;
    TgRunOptions options = TG_RUN_OPTIONS_INIT;
    options.memory_limit = tg_derivative_memory(&params, &description.layout, &options);
    CHECK(tg_derivative_picture(&params, &description, &options, NULL), "%s",
          describe_derivative(&params));
  }
}

static void check_refused(const TgDerivativeParams *params, const TgPicture *picture,
                          const char *cause)
{
  TgError error = {0};
  CHECK(!tg_derivative_picture(params, picture, NULL, &error) &&
            error.status == TG_ERROR_ARGUMENT && strstr(error.message, cause),
        "%s: %s", cause, error.message);
}

static void bad_arguments_are_named(void)
{
  Picture picture = {new_image(2, 2, 1), new_image(2, 2, 1), .type = TG_FLOAT};
  TgPicture description = streamed(&picture);
  TgDerivativeParams good = derivative_params(TG_METHOD_VYV, TG_DERIVATIVE_DX, 1);
  TgDerivativeParams bad[] = {good, good, good, good, good, good, good};
  const char *const causes[] = {"output", "sigma",    "method", "k must be from 3 to 5",
                                "gamma",  "boundary", "gain"};
  bad[0].output = OUTPUT_COUNT;
  bad[1].sigma = NAN;
  bad[2].method = TG_METHOD_BOX;
  bad[3].k = 2;
  bad[4].gamma = 0.6;
  bad[5].boundary = 4;
  bad[6].gain = INFINITY;
  for (int i = 0; i < COUNT(bad); i++) {
    check_refused(&bad[i], &description, causes[i]);
    CHECK(!tg_derivative_check(&bad[i], NULL) && tg_derivative_reach(&bad[i]) == 0, "%s",
          causes[i]);
  }
  check_refused(NULL, &description, "NULL");
  check_refused(&good, NULL, "NULL");
  description.layout.width = 0;
  CHECK(tg_derivative_picture(&good, &description, NULL, NULL), "an empty picture");
  description.read_weights = description.stream.read;
  check_refused(&good, &description, "read_weights");
}

int main(void)
{
  RUN(a_flat_image_is_exactly_gray);
  RUN(gain_centering_and_normalizing);
  RUN(hidden_color_and_opacity_make_no_edges);
  RUN(translucent_color_is_that_of_the_blur_that_keeps_alpha);
  RUN(an_even_opacity_changes_nothing);
  RUN(missing_pixels_contribute_nothing);
  RUN(a_zero_boundary_counts_despite_a_missing_pixel);
  RUN(bright_pixels_are_not_clipped_and_leave_no_trail);
  RUN(a_window_gives_what_the_whole_does);
  RUN(threads_progress_and_cancelling);
  RUN(every_allocation_may_fail);
  RUN(the_memory_limit_is_kept_and_foreseen);
  RUN(the_stated_memory_allows_for_transparent_edges);
  RUN(bad_arguments_are_named);
  return finish_tests();
}
