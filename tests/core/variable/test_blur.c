/* The variable blur against a plain sum of each pixel's own kernel. */
#include "../failing.h"
#include "../reference.h"

#include <truegauss-variable.h>

#define MAX_RADIUS 400

typedef struct {
  TgVariableParams params;
  Image map;
} Blur;

static bool read_map(void *user, const TgRect *area, void *sigmas, ptrdiff_t stride)
{
  const Image *map = user;
  for (int y = 0; y < area->height; y++)
    for (int x = 0; x < area->width; x++)
      ((float *)((char *)sigmas + y * stride))[x] =
          (float)*sample_at(*map, area->x + x, area->y + y, 0);
  return true;
}

static Blur blur_by(Image map, double max_sigma, bool occlusion)
{
  Blur blur = {TG_VARIABLE_PARAMS_INIT, map};
  blur.params.read_map = read_map;
  blur.params.max_sigma = max_sigma;
  blur.params.occlusion = occlusion;
  return blur;
}

static bool run(const TgPicture *picture, const Blur *given, const TgRunOptions *options,
                TgError *error)
{
  Blur blur = *given;
  blur.params.map_user = &blur.map;
  return tg_variable_picture(&blur.params, picture, options, error);
}

static bool filter(const Picture *picture, const void *blur, TgError *error)
{
  TgPicture description = streamed(picture);
  return run(&description, blur, NULL, error);
}

static Image result_as(Image source, const Blur *blur, TgAlpha alpha, TgSampleType type)
{
  Picture picture = {source, new_image(source.width, source.height, source.channels),
                     .alpha = alpha, .type = type};
  TgError error = {0};
  CHECK(filter(&picture, blur, &error), "%s", error.message);
  int lost = 0;
  for (int i = 0; i < sample_count(source); i++)
    lost += isnan(picture.target.samples[i]) && !isnan(source.samples[i]);
  CHECK(lost == 0, "%d samples have become NaN", lost);
  return picture.target;
}

static Image result_of(Image source, const Blur *blur)
{
  return result_as(source, blur, TG_ALPHA_NONE, TG_FLOAT);
}

/* Maps and pictures */

enum {
  RAMP,
  EDGES,
  NOISE,
  SLANT,
  MAP_KINDS
};

static Image map_of(int kind, int width, int height, double largest)
{
  Image map = new_image(width, height, 1);
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      double shares[] = {[RAMP] = (double)y / height,
                         [EDGES] = (x + y / 3) / 23 % 5 / 4.0,
                         [NOISE] = pow(random_unit(), 2),
                         [SLANT] = fmin(fmax((2.0 * x + y) / (width + height) - 0.2, 0), 1)};
      *sample_at(map, x, y, 0) = (float)(largest * shares[kind]);
    }
  }
  return map;
}

static Image filled(int width, int height, int channels, double value)
{
  Image image = new_image(width, height, channels);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = value;
  return image;
}

/* Black and white: blocks in the first channel, and noise in the others. */
static Image harsh_image(int width, int height, int channels)
{
  Image image = new_image(width, height, channels);
  for (int i = 0; i < sample_count(image); i++) {
    int x = i / channels % width, y = i / channels / width;
    image.samples[i] = i % channels ? random_below(2) : (x / 37 + y / 29) % 2;
  }
  return image;
}

/* The reference */

static int extended(int index, int length, TgBoundary boundary)
{
  if (boundary == TG_BOUNDARY_ZERO || boundary == TG_BOUNDARY_CLAMP) {
    int nearest = index < 0 ? 0 : index >= length ? length - 1 : index;
    return boundary == TG_BOUNDARY_CLAMP || nearest == index ? nearest : -1;
  }
  int period = boundary == TG_BOUNDARY_WRAP ? length : 2 * length;
  index = (index % period + period) % period;
  return index < length ? index : period - 1 - index;
}

/* Returns the variance of the samples, which it normalizes. */
static double sample_gaussian(double width, int radius, double *weights)
{
  double sum = 0, variance = 0;
  for (int n = -radius; n <= radius; n++)
    sum += weights[n] = exp(-0.5 * n * n / (width * width));
  for (int n = -radius; n <= radius; n++)
    variance += n * n * (weights[n] /= sum);
  return variance;
}

/* Below σ = 1 the width is that at which the samples have the variance σ². */
static void sample_kernel(double sigma, int radius, double *weights)
{
  double low = 1e-3, high = 2;
  for (int i = 0; sigma < 1 && i < 50; i++)
    *(sample_gaussian((low + high) / 2, radius, weights) < sigma * sigma ? &low : &high) =
        (low + high) / 2;
  sample_gaussian(sigma < 1 ? low : sigma, radius, weights);
}

static double pixel_error(Image source, const Blur *blur, Image result, int x, int y)
{
  double sigma = *sample_at(blur->map, x, y, 0), storage[2 * MAX_RADIUS + 1];
  double *weights = storage + MAX_RADIUS, sums[TG_MAX_CHANNELS] = {0}, worst = 0;
  int radius = (int)(6.5 * sigma) + 3;
  sample_kernel(sigma, radius, weights);
  for (int dy = -radius; dy <= radius; dy++) {
    int row = extended(y + dy, source.height, blur->params.boundary);
    for (int dx = -radius; row >= 0 && dx <= radius; dx++) {
      int column = extended(x + dx, source.width, blur->params.boundary);
      for (int c = 0; column >= 0 && c < source.channels; c++)
        sums[c] += weights[dx] * weights[dy] * *sample_at(source, column, row, c);
    }
  }
  for (int c = 0; c < source.channels; c++) {
    double error = fabs(*sample_at(result, x, y, c) - sums[c]);
    worst = error <= worst ? worst : isnan(error) ? INFINITY : error;
  }
  return worst;
}

/* At the corners, and at pixels picked at random. */
static double sampled_error(Image source, const Blur *blur, int pixels)
{
  Image result = result_of(source, blur);
  double worst = 0;
  for (int i = 0; i < pixels; i++) {
    int x = i < 4 ? i % 2 * (source.width - 1) : random_below(source.width);
    int y = i < 4 ? i / 2 * (source.height - 1) : random_below(source.height);
    worst = fmax(worst, pixel_error(source, blur, result, x, y));
  }
  return worst;
}

#define ROUNDING 1.5e-6

static void each_pixel_has_its_own_gaussian(void)
{
  static const double largest[] = {1.1, 5, 28}, tolerances[] = {1e-4, 1e-7, 1e-5, 0.03};
  for (int i = 0; i < MAP_KINDS * COUNT(largest) * COUNT(tolerances); i++) {
    const char *set = use_instruction_set(i % 5 % instruction_set_count());
    int kind = i % MAP_KINDS, size = i / MAP_KINDS % COUNT(largest);
    Blur blur = blur_by(map_of(kind, 150, 200, largest[size]), largest[size], false);
    blur.params.tolerance = tolerances[i / MAP_KINDS / COUNT(largest)];
    blur.params.boundary = (i + i / 4) % 4;
    double error =
        sampled_error(harsh_image(150, 200, 1 + i % 7 % 4), &blur, size < 2 ? 1500 : 150);
    CHECK(error < blur.params.tolerance + ROUNDING, "%s, map %d to σ = %g, edge %d, %g: %g", set,
          kind, largest[size], blur.params.boundary, blur.params.tolerance, error);
    free_images();
  }
}

static void small_pictures_give_what_the_extended_ones_do(void)
{
  static const int sizes[][2] = {{1, 1}, {1, 90}, {3, 2}, {70, 5}};
  for (int i = 0; i < 4 * COUNT(sizes); i++) {
    int width = sizes[i / 4][0], height = sizes[i / 4][1];
    Blur blur = blur_by(map_of(NOISE, width, height, 60), 60, false);
    blur.params.boundary = i % 4;
    double error = sampled_error(random_image(width, height, 2), &blur, 20);
    CHECK(error < 1e-4, "%d × %d, edge %d: %g", width, height, i % 4, error);
  }
}

static void a_constant_map_gives_the_blur(void)
{
  static const double sigmas[] = {0.05, 0.4, 0.99, 3.4, 11, 250, TG_MAX_SIGMA};
  for (int i = 0; i < 8 * COUNT(sigmas); i++) {
    Picture picture = {random_image(97, 70, 4), new_image(97, 70, 4),
                       .alpha = i % 3 ? TG_ALPHA_BLUR : TG_ALPHA_KEEP, .type = TG_DOUBLE};
    TgBlurParams params = params_for(TG_METHOD_AUTO, sigmas[i / 8], sigmas[i / 8]);
    params.tolerance = 1e-9;
    params.boundary = i % 4;
    CHECK(blur_picture(&picture, &params, NULL, NULL), "runs");
    Blur blur = blur_by(filled(97, 70, 1, sigmas[i / 8]), TG_MAX_SIGMA, i / 4 % 2);
    blur.params.boundary = params.boundary;
    blur.params.tolerance = 1e-6;
    Image result = result_as(picture.source, &blur, picture.alpha, i % 5 ? TG_FLOAT : TG_DOUBLE);
    /* Colors are compared as they show. */
    for (int at = 0; at < sample_count(result); at++) {
      result.samples[at] *= at % 4 < 3 ? result.samples[at | 3] : 1;
      picture.target.samples[at] *= at % 4 < 3 ? picture.target.samples[at | 3] : 1;
    }
    double error = largest_difference(result, picture.target);
    CHECK(error < 1e-5, "%s, case %d: %g", describe(&params), i, error);
    free_images();
  }
}

static void a_sigma_of_0_keeps_every_bit(void)
{
  for (int occlusion = 0; occlusion < 2; occlusion++) {
    Image source = new_image(200, 90, 4), map = map_of(EDGES, 200, 90, 9);
    for (int i = 0; i < sample_count(source); i++)
      source.samples[i] = i % 20 == 3 ? 0 : i == 41 ? NAN : random_unit() / 3;
    *sample_at(map, 60, 40, 0) = NAN;
    *sample_at(map, 61, 40, 0) = -5;
    Blur blur = blur_by(map, 9, occlusion);
    Image result = result_as(source, &blur, TG_ALPHA_BLUR, TG_DOUBLE);
    int wrong = 0;
    for (int i = 0; i < sample_count(source); i++) {
      bool is_kept =
          result.samples[i] == source.samples[i] || (i == 41 && isnan(result.samples[i]));
      wrong += is_kept == (map.samples[i / 4] > 0) || (i != 41 && !isfinite(result.samples[i]));
    }
    CHECK(wrong == 0, "%d samples", wrong);
  }
}

static void flat_stays_flat_and_opaque_even_with_holes(void)
{
  for (int i = 0; i < 4 * MAP_KINDS; i++) {
    Image source = filled(180, 140, 2, 1), expected = filled(180, 140, 2, 1);
    Image map = map_of(i % MAP_KINDS, 180, 140, i % 3 ? 20 : 900);
    for (int at = 0; at < sample_count(source); at += 2) {
      bool is_hole = i / 8 && at / 2 % 180 / 30 == 3 && map.samples[at / 2] > 0.01;
      source.samples[at] = is_hole ? NAN : 0.75;
      expected.samples[at] = 0.75;
    }
    Blur blur = blur_by(map, 900, i / 4 % 2);
    double error = largest_difference(result_as(source, &blur, TG_ALPHA_BLUR, TG_FLOAT), expected);
    CHECK(error < 3e-6, "case %d: %g", i, error);
  }
}

static void one_opaque_pixel_stays_so_at_any_sigma(void)
{
  for (int i = 0; i < 12; i++) {
    Blur blur = blur_by(filled(1, 1, 1, TG_MAX_SIGMA / (1 + i / 3.0)), TG_MAX_SIGMA, false);
    blur.params.tolerance = TG_MIN_VARIABLE_TOLERANCE;
    blur.params.boundary = i % 3;
    double value = result_of(filled(1, 1, 1, 1), &blur).samples[0];
    CHECK(fabs(value - 1) < 1e-6, "case %d: %.8f", i, value);
  }
}

/* Occlusion */

/* A red disc on blue. Its edge, and that of its σ, fades over `softness` pixels. */
static Image disc(double softness, double own_sigma, double sigma, Image *map)
{
  Image image = new_image(260, 220, 3);
  *map = new_image(260, 220, 1);
  for (int i = 0; i < sample_count(*map); i++) {
    double beyond = hypot(i % 260 - 130.3, floor(i / 260.0) - 110) - 50;
    double ground = softness > 0 ? fmin(fmax(beyond / softness, 0), 1) : beyond > 0;
    image.samples[3 * i] = (float)(1 - ground);
    image.samples[3 * i + 2] = (float)ground;
    map->samples[i] = own_sigma + ground * (sigma - own_sigma);
  }
  return image;
}

static void a_sharp_disc_does_not_bleed(void)
{
  static const double sigmas[] = {0.3, 2, 7, 40, 300};
  for (int i = 0; i < 3 * COUNT(sigmas); i++) {
    use_instruction_set(i % instruction_set_count());
    Image map, source = disc(0, 0, sigmas[i / 3], &map);
    Blur blur = blur_by(map, sigmas[i / 3], true);
    blur.params.boundary = i % 3;
    double error = largest_difference(result_of(source, &blur), source);
    CHECK(error < 1e-5, "σ = %g: %g", sigmas[i / 3], error);
  }
}

/* A Gaussian's edge falls by 0.4 / σ from one pixel to the next. A cut-out would fall by 0.5, which
 * the bound tells from that above σ = 1.6. */
static void a_less_blurred_disc_fades_out_by_its_own_sigma(void)
{
  for (int i = 0; i < 10; i++) {
    double own = 0.5 * pow(1.3, i), halo = 0, step = 0;
    Image map, source = disc(0, own, 4 * own, &map);
    Blur blur = blur_by(map, 4 * own, true);
    Image result = result_of(source, &blur);
    for (int x = 131; x < 260; x++) {
      const double *pixel = sample_at(result, x, 110, 0);
      halo = fmax(halo, x > 181 + 3 * own ? fabs(pixel[0]) : 0);
      step = fmax(step, fabs(pixel[0] - pixel[-3]));
    }
    CHECK(halo < 0.002 && step < 2 * 0.4 / own, "σ = %g: %g, %g", own, halo, step);
  }
}

/* The red falls all the way out, keeps to the edge, and is still soft there. */
static void a_soft_edge_blends_without_a_rim(void)
{
  static const double softness[] = {1, 4, 12};
  for (int i = 0; i < 2 * COUNT(softness); i++) {
    double sigma = i % 2 ? 30 : 10, width = softness[i / 2], rise = 0, halo = 0, missed = 0;
    Image map, source = disc(width, 0, sigma, &map);
    Blur blur = blur_by(map, sigma, true);
    Image result = result_of(source, &blur);
    for (int x = 131; x < 260; x++) {
      const double *pixel = sample_at(result, x, 110, 0), own = *sample_at(source, x, 110, 0);
      rise = fmax(rise, fmax(pixel[0] - pixel[-3], fabs(pixel[0] + pixel[2] - 1)));
      halo = fmax(halo, own == 0 ? pixel[0] : 0);
      missed = fmax(missed, fabs(pixel[0] - own));
    }
    CHECK(rise < 1e-3 && halo < 0.005 && missed < 0.3, "σ = %g over %g pixels: %g, %g, %g", sigma,
          width, rise, halo, missed);
  }
}

/* Around pixels with a σ of 0, the blur is G(mask × picture) / G(mask). */
static void what_is_left_is_a_normalized_convolution(void)
{
  static const double sigmas[] = {0.4, 1.5, 4, 13};
  for (int i = 0; i < 3 * COUNT(sigmas); i++) {
    int width = i % 3 == 2 ? 3 : 150, height = i % 3 == 2 ? 2 : 100;
    Image source = harsh_image(width, height, 1), pair = new_image(width, height, 2);
    Image map = new_image(width, height, 1);
    for (int at = 0; at < sample_count(map); at++) {
      bool is_blurred = at % 37 != 1 && hypot(at % width - 70, floor(1.0 * at / width) - 40) > 25;
      map.samples[at] = is_blurred * sigmas[i / 3];
      pair.samples[2 * at] = is_blurred * source.samples[at];
      pair.samples[2 * at + 1] = is_blurred;
    }
    Blur blur = blur_by(map, sigmas[i / 3], true);
    blur.params.boundary = i % 3;
    blur.params.tolerance = 1e-6;
    double storage[2 * MAX_RADIUS + 1];
    int radius = (int)(6.5 * sigmas[i / 3]) + 3;
    sample_kernel(sigmas[i / 3], radius, storage + radius);
    Image kernel = {2 * radius + 1, 1, 1, storage};
    pair = convolved(convolved(pair, kernel, i % 3), transposed(kernel), i % 3);
    Image result = result_of(source, &blur);
    for (int at = 0; at < sample_count(map); at++)
      if (map.samples[at] > 0)
        source.samples[at] = pair.samples[2 * at] / pair.samples[2 * at + 1];
    double error = largest_difference(result, source);
    CHECK(error < 2e-5, "σ = %g, edge %d: %g", sigmas[i / 3], i % 3, error);
  }
}

/* A subject stands before two depths. Noise that is blurred by 10 or more is nearly flat. */
static void a_plateau_between_two_depths_is_no_mix_of_them(void)
{
  Image source = harsh_image(120, 120, 2), map = new_image(120, 120, 1);
  for (int at = 0; at < sample_count(map); at++)
    map.samples[at] = at % 120 < 50 ? 0 : at / 120 < 60 ? 10 : 20;
  Blur blur = blur_by(map, 20, true);
  Image result = result_of(source, &blur);
  int rough = 0;
  for (int y = 40; y < 60; y++)
    for (int x = 51; x < 70; x++)
      rough += !(fabs(*sample_at(result, x, y, 1) - *sample_at(result, x + 1, y, 1)) < 0.005);
  CHECK(rough == 0, "%d pixels", rough);
}

/* Noise that is blurred by 5 or more is nearly flat, unless some of the sharp side is mixed in. */
static void a_steep_ramp_is_an_edge_only_if_the_map_has_edges(void)
{
  Image source = harsh_image(100, 40, 2);
  for (int has_edges = 0; has_edges < 2; has_edges++) {
    Blur blur = blur_by(map_of(RAMP, 100, 40, 40), 40, true);
    blur.params.has_edges = has_edges;
    Image result = result_of(source, &blur);
    double step = 0;
    for (int x = 1; x < 100; x++)
      step = fmax(step, fabs(*sample_at(result, x, 5, 1) - *sample_at(result, x - 1, 5, 1)));
    CHECK(has_edges ? step > 0.1 : step < 0.03, "%d: %g", has_edges, step);
  }
}

static void occlusion_leaves_a_gentle_slope_exact(void)
{
  Blur blur = blur_by(map_of(RAMP, 40, 900, 30), 30, true);
  for (int i = 0; i < 40 * 900; i++)
    blur.map.samples[i] += 0.7;
  blur.params.max_sigma = 31;
  double error = sampled_error(harsh_image(40, 900, 2), &blur, 200);
  CHECK(error < 1e-4, "%g", error);
}

/* A pixel of 1 with a σ of 0, among pixels of 1, is left out. The zeros beyond the edge are not. */
static void the_outside_counts_with_occlusion(void)
{
  for (int sigma = 2; sigma < 20; sigma += 9) {
    Blur blur = blur_by(filled(120, 120, 1, sigma), sigma, true);
    *sample_at(blur.map, 3, 60, 0) = 0;
    blur.params.boundary = TG_BOUNDARY_ZERO;
    double storage[2 * MAX_RADIUS + 1], *weights = storage + MAX_RADIUS;
    sample_gaussian(sigma, MAX_RADIUS, weights);
    double lost = weights[0] * weights[3], expected = ((1 + weights[0]) / 2 - lost) / (1 - lost);
    double found = *sample_at(result_of(filled(120, 120, 1, 1), &blur), 0, 60, 0);
    CHECK(fabs(found - expected) < 1e-4, "σ = %d: %g for %g", sigma, found, expected);
  }
}

/* Running */

static Image part_of(Image image, TgRect area)
{
  Image part = new_image(area.width, area.height, image.channels);
  for (int y = 0; y < area.height; y++)
    memcpy(sample_at(part, 0, y, 0), sample_at(image, area.x, area.y + y, 0),
           sizeof(double) * area.width * image.channels);
  return part;
}

static void windows_and_threads_give_the_same(void)
{
  for (int i = 0; i < 2 * MAP_KINDS; i++) {
    Image source = harsh_image(330, 310, 3);
    Blur blur = blur_by(map_of(i / 2, 330, 310, 12), 12, i % 2);
    Image whole = result_of(source, &blur);
    Picture picture = {source, .target = new_image(330, 310, 3)};
    TgPicture description = streamed(&picture);
    TgRunOptions options = TG_RUN_OPTIONS_INIT;
    options.threads = 1 + 4 * (i / 2 % 2);
    CHECK(run(&description, &blur, &options, NULL) &&
              largest_difference(picture.target, whole) == 0,
          "case %d", i);

    int reach = tg_variable_reach(&blur.params);
    TgRect wanted = {151, 120, 45, 70}, inner = {reach, reach, wanted.width, wanted.height};
    TgRect window = {wanted.x - reach, wanted.y - reach, 45 + 2 * reach, 70 + 2 * reach};
    picture = (Picture){part_of(source, window), .target = part_of(source, window)};
    description = streamed(&picture);
    description.wanted = inner;
    blur.map = part_of(blur.map, window);
    blur.params.whole = (TgRect){-window.x, -window.y, 330, 310};
    CHECK(run(&description, &blur, NULL, NULL), "runs");
    double error = largest_difference(part_of(picture.target, inner), part_of(whole, wanted));
    CHECK(error < ROUNDING, "case %d: %g", i, error);
    free_images();
  }
}

static bool cancel_late(void *user, double fraction)
{
  return fraction < *(double *)user;
}

static void limits_cancelling_and_bad_arguments(void)
{
  Picture picture = {random_image(300, 200, 4), .target = new_image(300, 200, 4)};
  TgPicture description = streamed(&picture);
  Blur blur = blur_by(map_of(NOISE, 300, 200, 40), 40, true);
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  TgError error;
  options.memory_limit = tg_variable_memory(&blur.params, &description.layout, &options);
  CHECK(run(&description, &blur, &options, &error), "%s", error.message);
  options.memory_limit /= 8;
  CHECK(!run(&description, &blur, &options, &error) && error.status == TG_ERROR_MEMORY,
        "the limit");

  options = (TgRunOptions){sizeof options, 1, .progress = cancel_late};
  for (int step = 0; step < 4; step++) {
    options.user = &(double){0.05 + 0.3 * step};
    CHECK(!run(&description, &blur, &options, &error) && error.status == TG_ERROR_CANCELLED,
          "cancelling in step %d", step);
  }
  for (int channels = 3; channels <= 4; channels++) {
    size_t bytes =
        tg_variable_memory(&blur.params, &(TgLayout){4000, 3000, channels, TG_FLOAT}, &options);
    CHECK(bytes < 3 * sizeof(float) * 4000 * 3000 * channels, "%zu bytes", bytes);
  }

  blur.params.max_sigma = NAN;
  CHECK(!run(&description, &blur, NULL, &error) && strstr(error.message, "max_sigma"), "NaN");
  blur = (Blur){.params = TG_VARIABLE_PARAMS_INIT};
  CHECK(!run(&description, &blur, NULL, &error) && strstr(error.message, "read_map"), "no map");
}

static void running_out_of_memory_is_an_error(void)
{
  Picture picture = {random_image(70, 50, 2), .target = new_image(70, 50, 2)};
  Blur blur = blur_by(map_of(EDGES, 70, 50, 9), 9, true);
  fail_each_allocation(filter, &picture, &blur, "the variable blur");
}

static void shapes_and_depths_follow_their_formulas(void)
{
  TgFocusShape shape = {sizeof shape, 50.5, 40.5, 90, 20, 3, 8, 4};
  float row[101], column[81], depths[] = {0, 0.25F, 0.5F, 1, 7, -1, NAN};
  tg_read_focus_shape(&shape, &(TgRect){0, 40, 101, 1}, row, sizeof row);
  tg_read_focus_shape(&shape, &(TgRect){50, 0, 1, 81}, column, sizeof(float));
  CHECK(row[41] == 0 && fabs(row[36] - 2.0) < 1e-5 && row[69] == 4, "across the ellipse");
  CHECK(column[11] == 0 && fabs(column[76] - 1.0) < 1e-5, "along the ellipse");

  /* A band that rises to the right. */
  shape.angle = 45;
  shape.aspect = INFINITY;
  tg_read_focus_shape(&shape, &(TgRect){0, 0, 101, 1}, row, sizeof row);
  CHECK(row[90] == 0 && fabs(row[70] - (20 / sqrt(2) - 10) / 2) < 1e-5, "%g", row[70]);

  static const float expected[] = {2, 0, 2, 6, 6, 2, 2};
  tg_depths_to_sigmas(&(TgView){depths, 0}, COUNT(depths), 1, 0.25, 6);
  for (int i = 0; i < COUNT(depths); i++)
    CHECK(depths[i] == expected[i], "depth %d gives %g", i, depths[i]);
}

int main(void)
{
  RUN(each_pixel_has_its_own_gaussian);
  RUN(small_pictures_give_what_the_extended_ones_do);
  RUN(a_constant_map_gives_the_blur);
  RUN(a_sigma_of_0_keeps_every_bit);
  RUN(flat_stays_flat_and_opaque_even_with_holes);
  RUN(one_opaque_pixel_stays_so_at_any_sigma);
  RUN(a_sharp_disc_does_not_bleed);
  RUN(a_less_blurred_disc_fades_out_by_its_own_sigma);
  RUN(a_soft_edge_blends_without_a_rim);
  RUN(what_is_left_is_a_normalized_convolution);
  RUN(a_plateau_between_two_depths_is_no_mix_of_them);
  RUN(a_steep_ramp_is_an_edge_only_if_the_map_has_edges);
  RUN(occlusion_leaves_a_gentle_slope_exact);
  RUN(the_outside_counts_with_occlusion);
  RUN(windows_and_threads_give_the_same);
  RUN(limits_cancelling_and_bad_arguments);
  RUN(running_out_of_memory_is_an_error);
  RUN(shapes_and_depths_follow_their_formulas);
  return finish_tests();
}
