/* Holes that are wider than the kernel, in every filter. */
#include "failing.h"
#include "reference.h"

#include <truegauss-derivative.h>
#include <truegauss-poisson.h>

#include <stdatomic.h>

typedef enum {
  BLUR,
  DERIVATIVE,
  POISSON,
  ADAPTIVE
} Kind;

typedef struct {
  Kind kind;
  TgBlurParams blur;
  TgDerivativeParams derivative;
  TgPoissonParams poisson;
  TgAdaptiveParams adaptive;
  TgRunOptions options;
} Filter;

static const TgMethod derivative_methods[] = {TG_METHOD_AUTO, TG_METHOD_FIR, TG_METHOD_DCT,
                                              TG_METHOD_VYV, TG_METHOD_DISCRETE};

static Filter filter_of(Kind kind, double size, TgBoundary boundary)
{
  Filter filter = {kind,
                   TG_BLUR_PARAMS_INIT,
                   TG_DERIVATIVE_PARAMS_INIT,
                   TG_POISSON_PARAMS_INIT,
                   TG_ADAPTIVE_PARAMS_INIT,
                   TG_RUN_OPTIONS_INIT};
  filter.blur.sigma_x = filter.blur.sigma_y = filter.derivative.sigma = size;
  filter.poisson.scale = filter.adaptive.max_scale = size;
  filter.blur.boundary = filter.derivative.boundary = boundary;
  filter.poisson.boundary = filter.adaptive.boundary = boundary;
  filter.derivative.centered = filter.poisson.centered = false;
  filter.adaptive.levels = 2;
  return filter;
}

static bool run_on(const Filter *filter, const TgPicture *picture, TgError *error)
{
  switch (filter->kind) {
  case BLUR:
    return tg_blur_picture(&filter->blur, picture, &filter->options, error);
  case DERIVATIVE:
    return tg_derivative_picture(&filter->derivative, picture, &filter->options, error);
  case POISSON:
    return tg_poisson_picture(&filter->poisson, picture, &filter->options, error);
  default:
    return tg_adaptive_picture(&filter->adaptive, picture, &filter->options, error);
  }
}

static bool run(const Picture *picture, const void *filter, TgError *error)
{
  TgPicture stream = streamed(picture);
  return run_on(filter, &stream, error);
}

static Image result_of(Picture picture, const Filter *filter)
{
  TgError error = {0};
  Image result = new_image(picture.source.width, picture.source.height, picture.source.channels);
  picture.target = result;
  bool done = run(&picture, filter, &error);
  CHECK(done, "%s", error.message);
  return result;
}

/* Sets the channels from `first` up to `end`. */
static Image painted(Image image, TgRect area, int first, int end, double value)
{
  for (int y = area.y; y < area.y + area.height; y++)
    for (int x = area.x; x < area.x + area.width; x++)
      for (int c = first; c < end; c++)
        *sample_at(image, x, y, c) = value;
  return image;
}

static Image holed(Image image, TgRect hole)
{
  return painted(image, hole, 0, image.channels, NAN);
}

/* With 2 or 4 channels it is opaque. */
static Image flat(int width, int height, int channels, double value)
{
  TgRect all = {0, 0, width, height};
  Image image = painted(new_image(width, height, channels), all, 0, channels, value);
  return channels % 2 ? image : painted(image, all, channels - 1, channels, 1);
}

static Picture picture_of(Image source, TgSampleType type)
{
  return (Picture){source, .alpha = source.channels % 2 ? TG_ALPHA_NONE : TG_ALPHA_BLUR,
                   .type = type};
}

static Image cropped(Image image, TgRect area)
{
  Image part = new_image(area.width, area.height, image.channels);
  for (int y = 0; y < area.height; y++)
    memcpy(sample_at(part, 0, y, 0), sample_at(image, area.x, area.y + y, 0),
           sizeof(double) * area.width * image.channels);
  return part;
}

/* One hole lies inside, and one takes a corner and whole rows. */
static Image flat_with_holes(int channels, double value)
{
  Image image = holed(flat(110, 90, channels, value), (TgRect){15, 8, 60, 50});
  return holed(holed(image, (TgRect){80, 60, 30, 30}), (TgRect){0, 70, 110, 3});
}

static bool is_opaque(Image image)
{
  bool opaque = true;
  for (int i = image.channels - 1; i < sample_count(image); i += image.channels)
    opaque &= image.samples[i] == 1;
  return opaque;
}

/* At a `zero` boundary a flat picture stays flat only with selection weights. */
static void every_blur_fills_a_flat_picture(void)
{
  const double sigmas[][2] = {{0.1, 0.1}, {0.6, 0.6}, {1.5, 1.5}, {6, 6}, {2, 0}, {0, 5}};
  for (int i = 0; i < tg_method_count() * COUNT(sigmas) * 2; i++) {
    const double *sigma = sigmas[i / 2 % COUNT(sigmas)];
    Filter filter = filter_of(BLUR, 0, 0);
    filter.blur = params_for(i / 2 / COUNT(sigmas), sigma[0], sigma[1]);
    int channels = 1 + random_below(4);
    Picture picture = picture_of(flat_with_holes(channels, 0.3), i % 2);
    picture.alpha += picture.alpha && random_below(2);
    bool weighted = random_below(3) == 0;
    picture.weights = weighted ? flat(110, 90, 1, 0.25) : (Image){0};
    filter.blur.boundary = random_below(weighted ? 4 : 3);
    use_instruction_set(random_below(instruction_set_count()));

    Image result = result_of(picture, &filter), expected = flat(110, 90, channels, 0.3);
    /* A kernel of a single pixel is the identity, which keeps every bit. */
    int reach_x, reach_y;
    tg_blur_reach(&filter.blur, &reach_x, &reach_y);
    double error = largest_difference(result, expected);
    CHECK(reach_x + reach_y == 0 || (error < 1e-5 && (channels % 2 || is_opaque(result))),
          "%s, %d channels: %g", describe(&filter.blur), channels, error);
    free_images();
  }
}

/* The blur of a flat picture, deep in a hole that takes its left edge. */
static void a_zero_boundary_fades_a_hole_as_it_does_the_rest(void)
{
  for (int channels = 1; channels <= 4; channels++) {
    Filter filter = filter_of(BLUR, 2, TG_BOUNDARY_ZERO);
    filter.blur.method = TG_METHOD_FIR;
    Image expected = reference_blur(flat(60, 60, 1, 1), &filter.blur);
    Image image = holed(flat(60, 60, channels, 1), (TgRect){0, 10, 40, 40});
    Image result = result_of(picture_of(image, TG_DOUBLE), &filter);
    for (int x = 0; x < 20; x++)
      CHECK(fabs(*sample_at(result, x, 30, channels - 1) - *sample_at(expected, x, 30, 0)) < 1e-12,
            "%d channels at %d", channels, x);
  }
}

static void a_flat_picture_has_no_derivatives(void)
{
  const double sigmas[] = {0, 0.5, 1.5, 5};
  for (int i = 0; i < COUNT(derivative_methods) * COUNT(sigmas) * 8; i++) {
    Filter filter = filter_of(DERIVATIVE, sigmas[i / 8 % COUNT(sigmas)], random_below(3));
    filter.derivative.method = derivative_methods[i / 8 / COUNT(sigmas)];
    filter.derivative.output = i % 8;
    filter.derivative.scale_normalized = false;
    int channels = 1 + random_below(4);
    Image result = result_of(picture_of(flat_with_holes(channels, 0.3), random_below(2)), &filter);
    double error = largest_difference(result, flat(110, 90, channels, 0));
    CHECK(error < 1e-7, "case %d, %d channels: %g", i, channels, error);
    free_images();
  }
}

static void poisson_and_adaptive_filters_see_a_flat_picture(void)
{
  const double scales[] = {0.05, 0.5, 3};
  for (int i = 0; i < COUNT(scales) * 7 * 2; i++) {
    Filter filter =
        filter_of(POISSON, scales[i / 14], i % 2 ? TG_BOUNDARY_MIRROR : TG_BOUNDARY_WRAP);
    filter.poisson.output = i / 2 % 7;
    int channels = 1 + random_below(4);
    Image result = result_of(picture_of(flat_with_holes(channels, 0.3), i % 2), &filter);
    double level = filter.poisson.output == TG_POISSON_LOWPASS ? 0.3 : 0;
    double error = largest_difference(result, flat(110, 90, channels, level));
    CHECK(error < 1e-5, "Poisson case %d, %d channels: %g", i, channels, error);
    free_images();
  }
  /* This hole is wider than the squares in which scales are blended. */
  for (int i = 0; i < 8; i++) {
    Filter filter = filter_of(ADAPTIVE, 2, TG_BOUNDARY_MIRROR);
    filter.adaptive.mode = i % 4 == 1 ? TG_ADAPTIVE_SELECT : TG_ADAPTIVE_BLEND;
    filter.adaptive.output = i % 4 < 2 ? TG_ADAPTIVE_IMAGE : i % 4 - 1;
    filter.adaptive.noise = 0.01;
    int channels = i < 4 ? 1 : 4;
    Image image = holed(flat(420, 400, channels, 0.3), (TgRect){10, 10, 400, 380});
    double level = (double[]){0.3, 1, 0}[filter.adaptive.output];
    double error = largest_difference(result_of(picture_of(image, i / 4), &filter),
                                      flat(420, 400, channels, level));
    CHECK(error < 1e-5, "adaptive case %d: %g", i, error);
    free_images();
  }
}

static void near_the_rim_it_is_normalized_convolution(void)
{
  for (TgBoundary boundary = 0; boundary < TG_BOUNDARY_ZERO; boundary++) {
    Filter filter = filter_of(BLUR, 3, boundary);
    filter.blur.method = TG_METHOD_FIR;
    TgRect hole = {30, 0, 50, 60};
    Image image = holed(random_image(100, 90, 1), hole), planes = flat(100, 90, 2, 0);
    for (ptrdiff_t p = 0; p < sample_count(image); p++)
      planes.samples[2 * p] = image.samples[p];
    planes = reference_blur(painted(planes, hole, 0, 2, 0), &filter.blur);
    Image result = result_of(picture_of(image, TG_DOUBLE), &filter);
    double error = 0;
    for (ptrdiff_t p = 0; p < sample_count(image); p++) {
      const double *sums = planes.samples + 2 * p;
      if (sums[1] > 0.251)
        error = fmax(error, fabs(result.samples[p] - sums[0] / sums[1]));
    }
    CHECK(error < 1e-13, "%s: %g", describe(&filter.blur), error);
  }
}

/* A ramp that climbs 0.4 in 300 pixels. Its fill may be a few times as steep in places, whereas a
 * seam would be a large part of the whole climb. */
static void a_ramp_is_continued_within_its_range_and_without_a_step(void)
{
  for (int i = 0; i < 2 * tg_method_count(); i++) {
    Filter filter = filter_of(BLUR, i % 2 ? 1.5 : 8, TG_BOUNDARY_MIRROR);
    filter.blur.method = i / 2;
    Image image = new_image(300, 260, 1);
    for (int p = 0; p < sample_count(image); p++)
      image.samples[p] = 0.3 + 0.4 * (p % 300) / 300;
    Image result =
        result_of(picture_of(holed(image, (TgRect){41, 33, 220, 200}), TG_FLOAT), &filter);
    double step = 0;
    for (int p = 300; p < sample_count(image); p++) {
      step = fmax(step, fabs(result.samples[p] - result.samples[p - 300]));
      step = fmax(step, p % 300 ? fabs(result.samples[p] - result.samples[p - 1]) : 0);
    }
    double spread = largest_difference(result, flat(300, 260, 1, 0.5));
    CHECK(spread <= 0.2 && step < 5 * 0.4 / 300, "%s: %g, %g", describe(&filter.blur), spread,
          step);
    free_images();
  }
}

static void hidden_and_unselected_colors_stay_out_of_the_fill(void)
{
  TgRect left = {0, 0, 50, 90}, hole = {50, 10, 50, 70}, right = {50, 0, 60, 90};
  Filter filter = filter_of(BLUR, 1.5, TG_BOUNDARY_MIRROR);
  Picture selected =
      picture_of(holed(painted(flat(110, 90, 1, 0.3), left, 0, 1, 9), hole), TG_FLOAT);
  selected.weights = painted(flat(110, 90, 1, 1), left, 0, 1, 0);
  CHECK(largest_difference(cropped(result_of(selected, &filter), right), flat(60, 90, 1, 0.3)) <
            1e-6,
        "unselected");

  Image hidden = painted(painted(flat(110, 90, 2, 0.3), left, 0, 1, 9), left, 1, 2, 0);
  Image result = cropped(result_of(picture_of(holed(hidden, hole), TG_FLOAT), &filter), right);
  double tint = 0;
  for (const double *p = result.samples; p < result.samples + sample_count(result); p += 2)
    tint = fmax(tint, p[1] > 0 ? fabs(p[0] - 0.3) : 0);
  CHECK(tint < 1e-6 && *sample_at(result, 40, 45, 1) > 0.5, "hidden: %g", tint);
}

/* Dividing by an opacity of 0 leaves such pixels all around a shape. */
static void a_transparent_area_with_missing_colors_stays_transparent(void)
{
  TgRect hole = {10, 10, 60, 60};
  Image image = painted(painted(flat(80, 80, 4, 0.3), hole, 0, 3, NAN), hole, 3, 4, 0);
  for (Kind kind = BLUR; kind <= ADAPTIVE; kind++) {
    Filter filter = filter_of(kind, kind == POISSON ? 0.01 : 2, TG_BOUNDARY_MIRROR);
    double opacity = *sample_at(result_of(picture_of(image, TG_FLOAT), &filter), 40, 40, 3);
    CHECK(opacity < 0.5 / 255, "kind %d: %g", kind, opacity);
  }
}

typedef struct {
  TgPicture picture;
  TgRect prepared;
  int whole_readings;
  atomic_int stray_reads;
} Whole;

static bool prepare(void *user, const TgRect *area)
{
  Whole *whole = user;
  whole->prepared = *area;
  whole->whole_readings +=
      area->width == whole->picture.layout.width && area->height == whole->picture.layout.height;
  return true;
}

static bool read_whole(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Whole *whole = user;
  TgRect ready = whole->prepared;
  whole->stray_reads += area->x < ready.x || area->x + area->width > ready.x + ready.width ||
                        area->y < ready.y || area->y + area->height > ready.y + ready.height;
  return whole->picture.stream.read(whole->picture.stream.user, area, pixels, stride);
}

/* Filters the picture in chunks, and returns how often all of it was read. */
static int check_chunks(Picture picture, Filter filter, int reach)
{
  enum {
    CHUNK = 97
  };
  int width = picture.source.width, height = picture.source.height;
  Image expected = result_of(picture, &filter);
  Whole whole = {.picture = streamed(&picture)};
  TgOverview *overview = NULL;
  for (int y = 0; y < height; y += CHUNK) {
    for (int x = 0; x < width; x += CHUNK) {
      TgRect area = {x, y, (int)fmin(CHUNK, width - x), (int)fmin(CHUNK, height - y)};
      TgRect window = {.x = (int)fmax(x - reach, 0), .y = (int)fmax(y - reach, 0)};
      window.width = (int)fmin(x + CHUNK + reach, width) - window.x;
      window.height = (int)fmin(y + CHUNK + reach, height) - window.y;
      Picture part = picture_of(cropped(picture.source, window), picture.type);
      part.target = new_image(window.width, window.height, part.source.channels);
      TgPicture stream = streamed(&part);
      stream.whole = &(TgWholePicture){sizeof(TgWholePicture),
                                       width,
                                       height,
                                       window.x,
                                       window.y,
                                       read_whole,
                                       NULL,
                                       prepare,
                                       &whole,
                                       &overview};
      filter.blur.whole = filter.derivative.whole = (TgRect){-window.x, -window.y, width, height};
      CHECK(run_on(&filter, &stream, NULL), "at %d, %d", x, y);

      TgRect inner = {x - window.x, y - window.y, area.width, area.height};
      double error = largest_difference(cropped(part.target, inner), cropped(expected, area));
      CHECK(error < 1e-5, "kind %d, %s, at %d, %d: %g", filter.kind, describe(&filter.blur), x, y,
            error);
    }
  }
  CHECK(whole.stray_reads == 0, "%d", whole.stray_reads);
  tg_overview_free(overview);
  return whole.whole_readings;
}

static void windows_agree_with_the_whole_and_read_it_once(void)
{
  for (int i = 0; i < 12; i++) {
    Filter filter =
        filter_of(i % 3 ? BLUR : DERIVATIVE, i < 6 ? 1.5 : 5, (TgBoundary[]){0, 1, 3}[i / 2 % 3]);
    filter.blur.method =
        (TgMethod[]){TG_METHOD_AUTO, TG_METHOD_BOX, TG_METHOD_AUTO, TG_METHOD_VYV}[i % 4];
    int reach = tg_derivative_reach(&filter.derivative);
    if (filter.kind == BLUR)
      tg_blur_reach(&filter.blur, &reach, &reach);
    Image image = holed(random_image(451, 323, 1 + i % 2), (TgRect){33, 0, 390, 301});
    int readings = check_chunks(picture_of(image, TG_FLOAT), filter, reach);
    CHECK(readings == 1, "case %d: %d", i, readings);
    free_images();
  }
}

static void a_narrow_hole_is_filled_from_nearby(void)
{
  Image image = holed(random_image(300, 200, 2), (TgRect){94, 95, 6, 6});
  CHECK(check_chunks(picture_of(image, TG_FLOAT), filter_of(BLUR, 0.5, 0), 4) == 0, "σ = 0.5");
}

static bool note_progress(void *last, double fraction)
{
  *(double *)last = fraction;
  return true;
}

static void threads_change_no_bit_and_progress_ends_at_1(void)
{
  Picture picture =
      picture_of(holed(random_image(600, 290, 2), (TgRect){9, 9, 570, 270}), TG_FLOAT);
  for (Kind kind = BLUR; kind <= ADAPTIVE; kind++) {
    Filter filter = filter_of(kind, 1.5, TG_BOUNDARY_MIRROR);
    double last = 0;
    filter.options = (TgRunOptions){sizeof filter.options, 1, .progress = note_progress, &last};
    Image alone = result_of(picture, &filter);
    filter.options.threads = 3;
    CHECK(last == 1 && largest_difference(result_of(picture, &filter), alone) == 0, "kind %d",
          kind);
  }
}

static void memory_may_run_out_at_any_step(void)
{
  Picture picture = picture_of(holed(random_image(50, 40, 2), (TgRect){3, 3, 40, 33}), TG_FLOAT);
  picture.target = new_image(50, 40, 2);
  for (Kind kind = BLUR; kind <= ADAPTIVE; kind++) {
    Filter filter = filter_of(kind, 1, TG_BOUNDARY_MIRROR);
    filter.options.threads = 1;
    fail_each_allocation(run, &picture, &filter, "a wide hole");

    /* Each refusal names a larger need, until one is enough. */
    TgError error = {.bytes_needed = 1};
    bool done = false;
    while (!done && error.bytes_needed > filter.options.memory_limit) {
      filter.options.memory_limit = error.bytes_needed;
      done = run(&picture, &filter, &error);
    }
    CHECK(done, "kind %d: %s", kind, error.message);
  }
}

static void one_present_pixel_fills_any_shape(void)
{
  const int sizes[][2] = {{1, 2}, {700, 1}, {1, 700}, {3, 2}, {257, 9}, {513, 515}};
  for (int i = 0; i < COUNT(sizes); i++) {
    Image image = flat(sizes[i][0], sizes[i][1], 1, NAN);
    image.samples[random_below(sample_count(image))] = 0.3;
    Filter filter = filter_of(BLUR, 1, TG_BOUNDARY_MIRROR);
    double error = largest_difference(result_of(picture_of(image, TG_DOUBLE), &filter),
                                      flat(image.width, image.height, 1, 0.3));
    CHECK(error < 1e-12, "%d × %d: %g", image.width, image.height, error);
  }
}

int main(void)
{
  RUN(every_blur_fills_a_flat_picture);
  RUN(a_zero_boundary_fades_a_hole_as_it_does_the_rest);
  RUN(a_flat_picture_has_no_derivatives);
  RUN(poisson_and_adaptive_filters_see_a_flat_picture);
  RUN(near_the_rim_it_is_normalized_convolution);
  RUN(a_ramp_is_continued_within_its_range_and_without_a_step);
  RUN(hidden_and_unselected_colors_stay_out_of_the_fill);
  RUN(a_transparent_area_with_missing_colors_stays_transparent);
  RUN(windows_agree_with_the_whole_and_read_it_once);
  RUN(a_narrow_hole_is_filled_from_nearby);
  RUN(threads_change_no_bit_and_progress_ends_at_1);
  RUN(memory_may_run_out_at_any_step);
  RUN(one_present_pixel_fills_any_shape);
  return finish_tests();
}
