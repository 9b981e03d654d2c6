/* The three ways to sharpen, on pictures whose sharp form is known. */
#include "failing.h"
#include "poisson_adaptive.h"

#include <truegauss-sharpen.h>

#define LEVEL (1.0 / 255)
#define METHODS 3

typedef struct {
  TgSharpenParams params;
  TgRunOptions options;
} Run;

static Run run_of(TgSharpenMethod method, double sigma)
{
  Run run = {TG_SHARPEN_PARAMS_INIT, TG_RUN_OPTIONS_INIT};
  run.params.method = method;
  run.params.sigma = sigma;
  return run;
}

static bool filter(const Picture *picture, const void *data, TgError *error)
{
  const Run *run = data;
  TgPicture stream = streamed(picture);
  return tg_sharpen_picture(&run->params, &stream, &run->options, error);
}

static Image sharpened(Image image, Run run, TgSampleType type)
{
  Picture picture = picture_of(image, type);
  TgError error = {0};
  CHECK(filter(&picture, &run, &error), "%s", error.message);
  return picture.target;
}

static Image gaussian(Image image, double sigma)
{
  TgBlurParams params = params_for(TG_METHOD_FIR, sigma, sigma);
  params.tolerance = 1e-8;
  return blurred(image, &params, IN_DOUBLE);
}

static void inverse_undoes_vyv(void)
{
  const double sigmas[] = {0.3, 0.5, 1.2, 2};
  const int sizes[][2] = {{150, 37}, {5, 34}, {1, 9}};
  for (int i = 0; i < COUNT(sigmas) * 36; i++) {
    Run run = run_of(TG_SHARPEN_INVERSE, sigmas[i / 36]);
    TgBlurParams blur = params_for(TG_METHOD_VYV, run.params.sigma, run.params.sigma);
    blur.k = run.params.k = 3 + i % 3;
    blur.boundary = run.params.boundary = i / 3 % 4;
    const int *size = sizes[i / 12 % 3];
    Image image = random_image(size[0], size[1], 1 + 2 * (i % 2));
    Image result = sharpened(blurred(image, &blur, IN_DOUBLE), run, TG_DOUBLE);
    CHECK(largest_difference(result, image) < 1e-6, "%s: %g", describe(&blur),
          largest_difference(result, image));
    free_images();
  }
}

static void unsharp_is_the_formula(void)
{
  const double sigmas[] = {1, 3, 40};
  Image image = random_image(130, 70, 3);
  for (int i = 0; i < 2 * COUNT(sigmas); i++) {
    Run run = run_of(TG_SHARPEN_UNSHARP, sigmas[i / 2]);
    run.params.amount = i % 2 ? 7 : 0.5;
    Image expected = gaussian(image, run.params.sigma);
    for (int at = 0; at < sample_count(image); at++)
      expected.samples[at] =
          image.samples[at] + run.params.amount * (image.samples[at] - expected.samples[at]);
    double error = largest_difference(sharpened(image, run, i % 2), expected);
    CHECK(error < 0.1 * LEVEL, "case %d: %g", i, error);
  }
}

/* The faults of deconvolution are looked for in the mean of the rows of upright stripes. */
enum {
  WIDTH = 96,
  HEIGHT = 160,
  MIDDLE = WIDTH / 2
};

typedef struct {
  double sigma, noise; /* the latter in levels */
  bool is_light;
} Shot;

static const Shot shots[] = {{0.8, 1, true}, {1.5, 2, false}, {2, 4, true}};

static double seen(double value, const Shot *shot)
{
  value = fmin(fmax(value, 0), 1);
  return shot->is_light ? sqrt(value) : value;
}

/* Blurs, adds noise, clips and rounds, and restores that. All in values as they are seen. */
static Image restored_stripe(const Shot *shot, double ground, double stripe, int from, int to)
{
  Image scene = new_image(WIDTH, HEIGHT, 3);
  for (int i = 0; i < sample_count(scene); i++)
    scene.samples[i] =
        pow(i / 3 % WIDTH >= from && i / 3 % WIDTH < to ? stripe : ground, 1 + shot->is_light);
  Image soft = gaussian(scene, shot->sigma);
  for (int i = 0; i < sample_count(soft); i++)
    soft.samples[i] = shot->is_light ? sqrt(soft.samples[i]) : soft.samples[i];
  Image noisy = with_noise(soft, shot->noise * LEVEL);
  for (int i = 0; i < sample_count(noisy); i++)
    noisy.samples[i] =
        pow(round(255 * fmin(fmax(noisy.samples[i], 0), 1)) / 255, 1 + shot->is_light);

  Run run = run_of(TG_SHARPEN_RESTORE, shot->sigma);
  run.params.is_light = shot->is_light;
  Image result = sharpened(noisy, run, TG_FLOAT);
  for (int i = 0; i < sample_count(result); i++)
    result.samples[i] = seen(result.samples[i], shot);
  return result;
}

static double column_mean(Image image, int x)
{
  double sum = 0;
  for (int i = 0; i < 3 * HEIGHT; i++)
    sum += *sample_at(image, x, i / 3, i % 3);
  return sum / (3 * HEIGHT);
}

/* The largest of sign × (mean − level) in these columns, in levels. */
static double excess(Image image, int from, int to, double level, double sign)
{
  double largest = -INFINITY;
  for (int x = from; x < to; x++)
    largest = fmax(largest, sign * (column_mean(image, x) - level));
  return largest / LEVEL;
}

/* An unsharp mask of amount 1 overshoots a step by 8 % of it, which here is 13 levels. */
static void an_edge_gets_far_steeper_with_no_halo(void)
{
  for (const Shot *shot = shots; shot < shots + COUNT(shots); shot++) {
    Image result = restored_stripe(shot, 0.25, 0.9, MIDDLE, WIDTH);
    double steepest = 0;
    for (int x = 1; x < WIDTH; x++)
      steepest = fmax(steepest, column_mean(result, x) - column_mean(result, x - 1));
    double blurred_slope = 0.65 / (shot->sigma * sqrt(2 * PI));
    CHECK(steepest > fmin(1.75 * blurred_slope, 0.5), "σ %g: %g", shot->sigma, steepest);
    double dark = excess(result, 0, MIDDLE, 0.25, -1),
           bright = excess(result, MIDDLE, WIDTH, 0.9, 1);
    CHECK(dark < 6 && bright < 10, "σ %g: %g and %g", shot->sigma, dark, bright);
  }
}

static void a_clipped_highlight_gets_no_dark_ring_inside_or_out(void)
{
  const double peaks[] = {1.15, 1.5, 2, 5};
  for (int i = 0; i < COUNT(shots) * COUNT(peaks); i++) {
    const Shot *shot = &shots[i % COUNT(shots)];
    Image result = restored_stripe(shot, 0.35, peaks[i / COUNT(shots)], MIDDLE, WIDTH);
    double outside = excess(result, 0, MIDDLE, 0.35, -1);
    double inside = excess(result, MIDDLE + (int)ceil(1.5 * shot->sigma), WIDTH, 1, -1);
    CHECK(outside < 6 && inside < 2, "case %d: %g and %g", i, outside, inside);
  }
}

/* An inverse that is merely cut off has a second lobe of 13 %, as sin x / x does. */
static void a_line_gets_no_double(void)
{
  for (int i = 0; i < 2 * COUNT(shots); i++) {
    const Shot *shot = &shots[i / 2];
    double sign = i % 2 ? 1 : -1;
    Image result = restored_stripe(shot, 0.5, 0.5 + 0.45 * sign, MIDDLE, MIDDLE + 2);
    double line = excess(result, MIDDLE, MIDDLE + 2, 0.5, sign);
    double echo = excess(result, MIDDLE + 2 + (int)ceil(1.5 * shot->sigma), WIDTH, 0.5, sign);
    CHECK(line > 30 && echo < 0.1 * line, "case %d: %g beside %g", i, echo, line);
  }
}

/* A transform joins the dark edge to the bright one. */
static void the_edges_of_the_picture_do_not_ring_and_the_noise_falls(void)
{
  for (const Shot *shot = shots; shot < shots + COUNT(shots); shot++) {
    Image result = restored_stripe(shot, 0.2, 0.85, MIDDLE, WIDTH);
    double squares = 0, worst = 0;
    for (int at = 0; at < 40; at++) {
      int x = at < 20 ? at : WIDTH + 19 - at;
      double level = at < 20 ? 0.2 : 0.85;
      worst = fmax(worst, fabs(column_mean(result, x) - level) / LEVEL);
      for (int i = 0; i < 3 * HEIGHT; i++)
        squares += pow((*sample_at(result, x, i / 3, i % 3) - level) / LEVEL, 2) / (120 * HEIGHT);
    }
    CHECK(worst < 1 && sqrt(squares) < 0.6 * shot->noise, "σ %g: %g, noise %g", shot->sigma, worst,
          sqrt(squares));
  }
}

static Image shifted(Image gray, int by)
{
  Image result = new_image(gray.width, gray.height, 1);
  for (int i = 0; i < sample_count(gray); i++)
    *sample_at(result, (i + by) % gray.width, i / gray.width, 0) = gray.samples[i];
  return result;
}

/* Shifting a picture that wraps changes nothing but where the seams fall on it. */
static void squares_leave_no_seams(void)
{
  enum {
    LENGTH = 400,
    ROWS = 16,
    SHIFT = 96
  };
  Image tones = random_image(LENGTH, 1, 1), sharp = new_image(LENGTH, ROWS, 1);
  for (int i = 0; i < sample_count(sharp); i++)
    sharp.samples[i] = tones.samples[i % LENGTH / 7];
  for (const Shot *shot = shots; shot < shots + COUNT(shots); shot++) {
    Run run = run_of(TG_SHARPEN_RESTORE, shot->sigma);
    TgBlurParams blur = params_for(TG_METHOD_AUTO, shot->sigma, shot->sigma);
    blur.boundary = run.params.boundary = TG_BOUNDARY_WRAP;
    run.params.noise = shot->noise * LEVEL;
    run.params.is_light = shot->is_light;
    Image image = with_noise(blurred(sharp, &blur, IN_FLOAT), run.params.noise);
    for (int is_upright = 0; is_upright < 2; is_upright++) {
      run.params.amount = 1 + 2 * is_upright;
      Image results[2];
      for (int shift = 0; shift < 2; shift++) {
        Image moved = shifted(image, shift * SHIFT);
        moved = is_upright ? transposed(sharpened(transposed(moved), run, TG_FLOAT))
                           : sharpened(moved, run, TG_FLOAT);
        results[shift] = shifted(moved, LENGTH - shift * SHIFT);
      }
      double seam = largest_difference(results[0], results[1]) / run.params.amount;
      CHECK(seam < LEVEL, "σ %g, case %d: %g levels", shot->sigma, is_upright, seam / LEVEL);
    }
  }
}

static void the_amount_scales_the_change(void)
{
  Image image = with_noise(gaussian(random_image(40, 30, 1), 1), LEVEL);
  for (int method = 0; method < METHODS; method++) {
    Run run = run_of(method, 1);
    Image half = sharpened(image, run, TG_DOUBLE);
    CHECK(largest_difference(half, image) > 0.02, "method %d does nothing", method);
    for (int i = 0; i < sample_count(image); i++)
      half.samples[i] = (half.samples[i] + image.samples[i]) / 2;
    run.params.amount = 0.5;
    CHECK(largest_difference(sharpened(image, run, TG_DOUBLE), half) < 1e-6, "method %d", method);
    run.params.amount = 0;
    CHECK(largest_difference(sharpened(image, run, TG_DOUBLE), image) == 0, "method %d", method);
    CHECK(largest_difference(sharpened(image, run_of(method, 0), TG_DOUBLE), image) == 0, "σ of 0");
  }
}

static void a_large_amount_does_not_bring_the_noise_back(void)
{
  Image flat = flat_image(64, 64, 3, 0.5), noisy = with_noise(flat, 3 * LEVEL);
  Run run = run_of(TG_SHARPEN_RESTORE, 1);
  run.params.amount = 3;
  CHECK(largest_difference(sharpened(noisy, run, TG_FLOAT), flat) < largest_difference(noisy, flat),
        "the noise");
}

static void any_size_and_sigma_keep_flat_flat_and_the_rest_finite(void)
{
  const double sigmas[] = {1e-9, 0.2, 0.8, 4, TG_MAX_UNDONE_SIGMA};
  const int sizes[][2] = {{1, 1}, {3, 70}, {41, 2}, {37, 35}};
  for (int i = 0; i < 2 * METHODS * COUNT(sigmas); i++) {
    Run run = run_of(i % METHODS, sigmas[i / (2 * METHODS)]);
    run.params.is_light = random_below(2);
    run.params.boundary = random_below(3);
    const int *size = sizes[random_below(COUNT(sizes))];
    Image flat = flat_image(size[0], size[1], 1 + random_below(4), 0.75);
    double error = largest_difference(sharpened(flat, run, i % 2), flat);
    CHECK(error < 2e-5, "case %d: %g", i, error);

    Image wild = with_noise(flat, 1);
    wild.samples[random_below(sample_count(wild))] = 1e29;
    if (tg_sharpen_reach(&run.params) > 0)
      wild.samples[random_below(sample_count(wild))] = NAN;
    run.params.boundary = random_below(4);
    CHECK(isfinite(largest_difference(sharpened(wild, run, i % 2), flat)), "case %d", i);
    free_images();
  }
}

static void opacity_is_kept_and_hidden_color_counts_for_nothing(void)
{
  Image image = gaussian(random_image(60, 40, 2), 1), other = new_image(60, 40, 2);
  for (int i = 0; i < sample_count(image); i += 2) {
    bool is_hidden = i / 2 % 60 < 20;
    image.samples[i + 1] = other.samples[i + 1] = is_hidden ? 0 : 0.5;
    other.samples[i] = image.samples[i] + is_hidden;
  }
  for (int method = TG_SHARPEN_RESTORE; method <= TG_SHARPEN_UNSHARP; method++) {
    Image one = sharpened(image, run_of(method, 1), TG_FLOAT);
    Image two = sharpened(other, run_of(method, 1), TG_FLOAT);
    int wrong = 0;
    for (int i = 0; i < sample_count(image); i += 2)
      wrong +=
          one.samples[i + 1] != image.samples[i + 1] ||
          one.samples[i] != (image.samples[i + 1] > 0 ? two.samples[i] : (float)image.samples[i]);
    CHECK(wrong == 0, "method %d: %d pixels", method, wrong);
  }
}

static void a_missing_pixel_is_filled_in_all_its_colors(void)
{
  Image flat = flat_image(30, 20, 3, 0.5), image = with_noise(flat, 0);
  *sample_at(image, 9, 9, 0) = NAN;
  *sample_at(image, 9, 9, 1) = 100;
  for (int method = 0; method < METHODS; method++)
    CHECK(largest_difference(sharpened(image, run_of(method, 0.6), TG_DOUBLE), flat) < 1e-5, "%d",
          method);
}

static void an_unsharp_mask_too_small_to_fill_leaves_no_nan(void)
{
  Image image = flat_image(4, 4, 1, NAN);
  Image result = sharpened(image, run_of(TG_SHARPEN_UNSHARP, 1e-9), TG_FLOAT);
  CHECK(largest_difference(result, new_image(4, 4, 1)) == 0, "missing samples");
}

static void with_a_profile_nothing_beyond_the_reach_counts(void)
{
  Image image = with_noise(gaussian(random_image(520, 12, 1), 1), 2 * LEVEL);
  Picture picture = picture_of(image, TG_FLOAT);
  TgPicture stream = streamed(&picture);
  Run run = run_of(TG_SHARPEN_RESTORE, 1);
  Image estimated = sharpened(image, run, TG_FLOAT);
  CHECK(tg_sharpen_reach(&run.params) == TG_MAX_SIDE, "the estimate needs everything");
  TgNoiseProfile profile;
  CHECK(tg_sharpen_profile(&run.params, &stream, NULL, &profile, NULL), "measuring");
  run.params.profile = &profile;

  int side = tg_sharpen_tile_side(&run.params), reach = tg_sharpen_reach(&run.params);
  if (!CHECK(side > 0 && reach < image.width, "%d and %d", side, reach))
    return;
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] += 0.3 * (i % image.width > reach);
  Image changed = sharpened(image, run, TG_FLOAT);
  for (int y = 0; y < image.height; y++)
    CHECK(*sample_at(changed, 0, y, 0) == *sample_at(estimated, 0, y, 0), "row %d", y);
}

static void threads_change_no_bit_and_instruction_sets_little(void)
{
  Image image = with_noise(gaussian(random_image(230, 40, 3), 1), LEVEL);
  for (int method = 0; method < METHODS; method++) {
    Run run = run_of(method, 1);
    run.params.is_light = true;
    run.options.threads = 1;
    Image first = sharpened(image, run, TG_FLOAT);
    run.options.threads = 3;
    CHECK(largest_difference(sharpened(image, run, TG_FLOAT), first) == 0, "method %d", method);
    for (int i = 0; i < instruction_set_count(); i++) {
      const char *name = use_instruction_set(i);
      double error = largest_difference(sharpened(image, run, TG_FLOAT), first);
      CHECK(error < 0.1 * LEVEL, "method %d with %s: %g", method, name, error);
    }
  }
}

static bool stop_at_once(void *user, double fraction)
{
  (void)user;
  return fraction < 0;
}

static void a_run_can_be_canceled_limited_and_starved(void)
{
  for (int method = 0; method < METHODS; method++) {
    Picture picture = picture_of(random_image(21, 13, 1), TG_FLOAT);
    Run run = run_of(method, 1);
    TgLayout layout = streamed(&picture).layout;
    size_t needed = tg_sharpen_memory(&run.params, &layout, &run.options);
    TgError error = {0};
    run.options.memory_limit = needed / 2;
    CHECK(!filter(&picture, &run, &error) && error.status == TG_ERROR_MEMORY, "method %d", method);
    run.options.memory_limit = needed;
    CHECK(filter(&picture, &run, &error), "method %d: %s", method, error.message);
    run.options.progress = stop_at_once;
    CHECK(!filter(&picture, &run, &error) && error.status == TG_ERROR_CANCELLED, "%d", method);

    run = run_of(method, 1);
    picture.source.samples[8] = NAN;
    fail_each_allocation(filter, &picture, &run, "sharpening");
  }
}

#define REFUSES(way, field, value)                                                                \
  do {                                                                                            \
    Run bad = run_of(way, 1);                                                                     \
    TgError error = {0};                                                                          \
    bad.params.field = (value);                                                                   \
    CHECK(!filter(&picture, &bad, &error) && strstr(error.message, #field), "%s", error.message); \
  } while (0)

static void bad_arguments_are_named(void)
{
  Picture picture = picture_of(random_image(4, 4, 3), TG_FLOAT);
  REFUSES(TG_SHARPEN_RESTORE, method, 3);
  REFUSES(TG_SHARPEN_RESTORE, sigma, 10.5);
  REFUSES(TG_SHARPEN_UNSHARP, sigma, NAN);
  REFUSES(TG_SHARPEN_UNSHARP, amount, -1);
  REFUSES(TG_SHARPEN_RESTORE, noise, 2);
  REFUSES(TG_SHARPEN_INVERSE, k, 2);
  REFUSES(TG_SHARPEN_INVERSE, boundary, 4);
}

static double estimated_blur(Image image)
{
  Picture picture = picture_of(image, TG_FLOAT);
  TgPicture stream = streamed(&picture);
  double sigma = NAN;
  CHECK(tg_estimate_blur(&stream, NULL, &sigma, NULL), "estimating");
  return sigma;
}

static void the_blur_of_tiles_is_found_and_none_where_there_is_no_edge(void)
{
  Image tones = random_image(9, 9, 1), tiles = new_image(160, 160, 1), ramp = new_image(300, 70, 1);
  for (int i = 0; i < sample_count(tiles); i++)
    tiles.samples[i] = 0.9 * *sample_at(tones, i % 160 / 19, i / 160 / 19, 0);
  for (int sigma = 1; sigma <= 3; sigma++) {
    double found = estimated_blur(with_noise(gaussian(tiles, sigma), 2 * LEVEL));
    CHECK(fabs(found / sigma - 1) < 0.2, "%g for %d", found, sigma);
  }

  Image captioned = with_noise(gaussian(tiles, 2), 2 * LEVEL);
  memset(sample_at(captioned, 0, 135, 0), 0, sizeof(double) * 25 * 160);
  CHECK(fabs(estimated_blur(captioned) / 2 - 1) < 0.2, "%g with a bar", estimated_blur(captioned));

  /* Rounded and without noise, its grounds are exactly flat. Only the left half is in focus. */
  Image plain = gaussian(tiles, 1.5), soft = with_noise(gaussian(tiles, 4), LEVEL);
  for (int i = 0; i < sample_count(plain); i++)
    plain.samples[i] = round(255 * (i % 160 < 76 ? plain : soft).samples[i]) / 255;
  CHECK(fabs(estimated_blur(plain) / 1.5 - 1) < 0.2, "%g on plain ground", estimated_blur(plain));

  for (int i = 0; i < sample_count(ramp); i++)
    ramp.samples[i] = round(i % 300 * 0.7) / 255;
  Image flat = flat_image(100, 100, 3, 0.5);
  const Image edgeless[] = {flat, with_noise(flat, 0.03), ramp, random_image(5, 5, 1)};
  for (int i = 0; i < COUNT(edgeless); i++)
    CHECK(estimated_blur(edgeless[i]) == 0, "case %d", i);
}

int main(void)
{
  RUN(inverse_undoes_vyv);
  RUN(unsharp_is_the_formula);
  RUN(an_edge_gets_far_steeper_with_no_halo);
  RUN(a_clipped_highlight_gets_no_dark_ring_inside_or_out);
  RUN(a_line_gets_no_double);
  RUN(the_edges_of_the_picture_do_not_ring_and_the_noise_falls);
  RUN(squares_leave_no_seams);
  RUN(the_amount_scales_the_change);
  RUN(a_large_amount_does_not_bring_the_noise_back);
  RUN(any_size_and_sigma_keep_flat_flat_and_the_rest_finite);
  RUN(opacity_is_kept_and_hidden_color_counts_for_nothing);
  RUN(a_missing_pixel_is_filled_in_all_its_colors);
  RUN(an_unsharp_mask_too_small_to_fill_leaves_no_nan);
  RUN(with_a_profile_nothing_beyond_the_reach_counts);
  RUN(threads_change_no_bit_and_instruction_sets_little);
  RUN(a_run_can_be_canceled_limited_and_starved);
  RUN(bad_arguments_are_named);
  RUN(the_blur_of_tiles_is_found_and_none_where_there_is_no_edge);
  return finish_tests();
}
