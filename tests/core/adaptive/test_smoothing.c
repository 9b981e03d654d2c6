/* Scale-adaptive smoothing on pictures whose clean form is known. */
#include "poisson_adaptive.h"

#include <stdio.h>

#define BLEND adaptive_params(TG_ADAPTIVE_IMAGE, TG_ADAPTIVE_BLEND)
#define SELECT adaptive_params(TG_ADAPTIVE_IMAGE, TG_ADAPTIVE_SELECT)

#define SIGMA 0.05

static Image smoothed(Image image, TgAdaptiveMode mode)
{
  return adaptive(image, adaptive_params(TG_ADAPTIVE_IMAGE, mode), TG_FLOAT);
}

static double estimate(Image image, double *kept)
{
  Picture picture = picture_of(image, TG_FLOAT);
  TgPicture stream = streamed(&picture);
  TgAdaptiveParams params = BLEND;
  double noise = NAN;
  CHECK(tg_adaptive_measure(&params, &stream, NULL, &noise, kept, NULL), "measuring");
  return noise;
}

/* The color `left` up to the middle, and then `right`. */
static Image step(int width, int height, int channels, const double *left, const double *right)
{
  Image image = new_image(width, height, channels);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = (i / channels % width < width / 2 ? left : right)[i % channels];
  return image;
}

/* The statistics of a − b over columns from…to − 1. `mix` weights the channels; NULL takes the
 * first. */
typedef struct {
  double mean, deviation, rms;
} Error;

static Error error_of(Image a, Image b, int from, int to, const double *mix)
{
  double sum = 0, squares = 0, count = (double)a.height * (to - from);
  for (int y = 0; y < a.height; y++) {
    for (int x = from; x < to; x++) {
      double difference = 0;
      for (int c = 0; c < a.channels; c++)
        difference += (mix ? mix[c] : c == 0) * (*sample_at(a, x, y, c) - *sample_at(b, x, y, c));
      sum += difference / count;
      squares += difference * difference / count;
    }
  }
  return (Error){sum, sqrt(squares - sum * sum), sqrt(squares)};
}

enum {
  BANDS = 3
};

/* Eq. 10, or where it finds no maximum, the finest band above its threshold. */
static int level_for(const double *energy, const double *threshold, bool maxima_only)
{
  for (int k = 0; k + 1 < BANDS; k++)
    if (energy[k] > threshold[k] && energy[k] >= energy[k + 1])
      return k;
  int k = maxima_only ? BANDS : 0;
  while (k < BANDS && energy[k] <= threshold[k])
    k++;
  return k;
}

static Image monogenic_energy(Image image, double fine, double coarse)
{
  Image energy = new_image(image.width, image.height, 1);
  for (int part = 0; part < 3; part++) {
    Image response = by_definition(image, fine, coarse, "\0xy"[part], TG_BOUNDARY_WRAP);
    for (int i = 0; i < sample_count(image); i++)
      energy.samples[i] += pow(response.samples[i], 2);
  }
  return energy;
}

static Image median_of(Image index)
{
  Image median = new_image(index.width, index.height, 1);
  for (int at = 0; at < sample_count(index); at++) {
    for (int level = 0; level < BANDS; level++) {
      int above = 0;
      for (int i = 0; i < 9; i++)
        above +=
            *sample_at(index, (at + index.width + i % 3 - 1) % index.width,
                       (at / index.width + index.height + i / 3 - 1) % index.height, 0) > level;
      median.samples[at] += above >= 5;
    }
  }
  return median;
}

static void select_is_equation_10(void)
{
  enum {
    WIDTH = 45,
    HEIGHT = 35
  };
  const double scales[] = {0, 0.5, 1, 2};
  Image clean = new_image(WIDTH, HEIGHT, 1), impulse = new_image(WIDTH, HEIGHT, 1);
  for (int i = 0; i < WIDTH * HEIGHT; i++)
    clean.samples[i] = i < WIDTH * HEIGHT / 3 ? 0.3 * sin(pow(i % WIDTH, 2) / 30) : 0;
  impulse.samples[0] = SIGMA;
  Image image = with_noise(clean, SIGMA), energies[BANDS], lowpasses[BANDS + 1] = {image};

  /* White noise has in each pixel the energy that an impulse has in all. */
  double thresholds[BANDS] = {0};
  for (int k = 0; k < BANDS; k++) {
    energies[k] = monogenic_energy(image, scales[k], scales[k + 1]);
    lowpasses[k + 1] = by_definition(image, scales[k + 1], INFINITY, 0, TG_BOUNDARY_WRAP);
    Image spread = monogenic_energy(impulse, scales[k], scales[k + 1]);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
      thresholds[k] += 2 * spread.samples[i];
  }

  for (int i = 0; i < 6; i++) {
    TgAdaptiveOutput output = i % 3;
    bool median = i >= 3;
    Image levels = new_image(WIDTH, HEIGHT, 1);
    for (int at = 0; at < WIDTH * HEIGHT; at++)
      levels.samples[at] = level_for(
          (double[]){energies[0].samples[at], energies[1].samples[at], energies[2].samples[at]},
          thresholds, output == TG_ADAPTIVE_SPARSE);
    levels = median ? median_of(levels) : levels;
    Image result =
        adaptive(image,
                 (TgAdaptiveParams){sizeof(TgAdaptiveParams), output, TG_ADAPTIVE_SELECT, 2, BANDS,
                                    SIGMA, 2, median, TG_BOUNDARY_WRAP, .profile = NULL},
                 TG_DOUBLE);
    int uses[BANDS + 1] = {0}, wrong = 0;
    for (int at = 0; at < WIDTH * HEIGHT; at++) {
      int k = (int)levels.samples[at];
      const double expected[] = {lowpasses[k].samples[at], (double)k / BANDS,
                                 k < BANDS ? 4 * sqrt(energies[k].samples[at]) : 0};
      uses[k]++;
      wrong += !(fabs(result.samples[at] - expected[output]) < 1e-5);
    }
    /* An energy may lie within rounding of its threshold. */
    CHECK(wrong <= 2, "case %d: %d pixels", i, wrong);
    CHECK(uses[0] > 10 && uses[1] > 10 && uses[BANDS] > 10, "case %d is too simple", i);
  }
}

/* The figures of docs/adaptive.md. */
static void noise_falls_up_to_an_edge_that_stays_sharp(void)
{
  enum {
    HALF = 40
  };
  Image clean = step(2 * HALF, 800, 1, (double[]){0.25}, (double[]){0.75});
  Image noisy = with_noise(clean, SIGMA);
  for (int mode = TG_ADAPTIVE_BLEND; mode <= TG_ADAPTIVE_SELECT; mode++) {
    Image result = smoothed(noisy, mode);
    double worst = 0, bias = 0;
    printf("# mode %d, noise left at 1, 2, … pixels from the edge:", mode);
    for (int distance = 0; distance < 24; distance++) {
      Error error = error_of(result, clean, HALF + distance, HALF + distance + 1, NULL);
      printf(" %.2f", error.deviation / SIGMA);
      worst = fmax(worst, mode == TG_ADAPTIVE_SELECT && distance < 2 ? 0 : error.deviation);
      bias = fmax(bias, fabs(error.mean));
    }
    double lost = error_of(result, clean, HALF - 1, HALF, NULL).mean -
                  error_of(result, clean, HALF, HALF + 1, NULL).mean;
    printf("; %.3f of the step is within one pixel\n", 1 - lost / 0.5);
    /* Selecting leaves the two pixels at the edge as they are. */
    CHECK(worst < SIGMA / 2, "mode %d leaves noise of %g", mode, worst);
    CHECK(bias < SIGMA, "mode %d has a halo of %g, which is worse than the noise", mode, bias);
    CHECK(lost < 0.1 * 0.5, "mode %d: the step loses %g", mode, lost);
  }
}

static void the_estimate_finds_white_noise(void)
{
  const double sigmas[] = {0.001, 0.04, 0.9};
  for (int i = 0; i < 2 * COUNT(sigmas); i++) {
    Image clean = step(150, 100, i % 2 ? 3 : 1, (double[]){0, 0.2, 0.9}, (double[]){1, 0.6, 0});
    double found = estimate(with_noise(clean, sigmas[i / 2]), NULL);
    CHECK(fabs(found / sigmas[i / 2] - 1) < 0.08, "%g for %g", found, sigmas[i / 2]);
  }
}

static void the_estimate_passes_over_flat_and_hidden_areas(void)
{
  /* Too small to be met by the first few squares that are measured. */
  Image noisy = with_noise(flat_image(60, 60, 1, 0.5), SIGMA), cutout = new_image(900, 800, 2);
  Image framed = flat_image(130, 130, 1, 1);
  for (int y = 0; y < 60; y++) {
    for (int x = 0; x < 60; x++) {
      *sample_at(cutout, x, y, 0) = *sample_at(framed, 30 + x, 30 + y, 0) =
          *sample_at(noisy, x, y, 0);
      *sample_at(cutout, x, y, 1) = 1;
    }
  }
  CHECK(fabs(estimate(cutout, NULL) / SIGMA - 1) < 0.1, "%g", estimate(cutout, NULL));
  CHECK(fabs(estimate(framed, NULL) / SIGMA - 1) < 0.15, "%g", estimate(framed, NULL));

  Image drawing = step(90, 70, 3, (double[]){0, 0.2, 0.9}, (double[]){1, 0.6, 0});
  CHECK(largest_difference(smoothed(drawing, TG_ADAPTIVE_BLEND), drawing) < 1e-4, "a drawing");
}

static void the_kept_share_is_that_of_the_sparse_output(void)
{
  Image image = with_noise(step(90, 50, 1, (double[]){0.2}, (double[]){0.6}), SIGMA);
  Image sparse = adaptive(image, adaptive_params(TG_ADAPTIVE_SPARSE, 0), TG_FLOAT);
  double kept = NAN, count = 0;
  estimate(image, &kept);
  for (int i = 0; i < sample_count(sparse); i++)
    count += sparse.samples[i] > 0;
  CHECK(kept == count / sample_count(sparse) && kept > 0.02 && kept < 0.2, "%g", kept);
}

static void a_high_threshold_leaves_the_coarsest_low_pass_and_0_everything(void)
{
  Image image = with_noise(flat_image(64, 48, 1, 0.5), SIGMA);
  for (int mode = TG_ADAPTIVE_BLEND; mode <= TG_ADAPTIVE_SELECT; mode++) {
    TgAdaptiveParams params = adaptive_params(TG_ADAPTIVE_IMAGE, mode);
    params.threshold = 0;
    CHECK(largest_difference(adaptive(image, params, TG_DOUBLE), image) < (mode ? 0.2 : 1e-9),
          "mode %d", mode);
    params.threshold = TG_MAX_ADAPTIVE_THRESHOLD;
    Image flat = flat_image(64, 48, 1, 0.5), result = adaptive(image, params, TG_DOUBLE);
    /* A low-pass that reaches to ρ = 1/4 passes 1/14 of white noise. */
    CHECK(error_of(result, flat, 0, 64, NULL).rms < SIGMA / 11, "mode %d", mode);
  }
}

static void an_edge_gets_no_fringe_and_shelters_no_color_noise(void)
{
  const double red_less_blue[] = {0.7071, 0, -0.7071},
               green_less_rest[] = {-0.4082, 0.8165, -0.4082};
  /* Gray; orange to blue; red to blue, of one brightness. None has any green less the rest. */
  const double edges[][2][3] = {{{0.2, 0.2, 0.2}, {0.8, 0.8, 0.8}},
                                {{0.9, 0.7, 0.5}, {0.1, 0.2, 0.3}},
                                {{0.7, 0.5, 0.3}, {0.3, 0.5, 0.7}}};
  for (int i = 0; i < COUNT(edges); i++) {
    Image clean = step(60, 200, 3, edges[i][0], edges[i][1]), noisy = with_noise(clean, SIGMA);
    for (int mode = TG_ADAPTIVE_BLEND; mode <= TG_ADAPTIVE_SELECT; mode++) {
      Image result = smoothed(noisy, mode);
      for (int x = 26; x < 34; x++) {
        CHECK(fabs(error_of(result, clean, x, x + 1, green_less_rest).mean) < 0.012,
              "edge %d, mode %d: a fringe at %d", i, mode, x);
        CHECK(fabs(error_of(result, clean, x, x + 1, red_less_blue).mean) < (mode ? 2 : 1) * SIGMA,
              "edge %d, mode %d: bleeding at %d", i, mode, x);
      }
      double left = error_of(result, clean, 28, 32, green_less_rest).rms / SIGMA;
      CHECK(mode == TG_ADAPTIVE_SELECT || left < (i < 2 ? 0.2 : 0.4), "edge %d: %g", i, left);
    }
  }
}

static void blotches_of_color_go_although_the_finest_band_has_none(void)
{
  const double red_less_blue[] = {0.7071, 0, -0.7071};
  Image clean = flat_image(160, 160, 3, 0.5), grain = with_noise(new_image(160, 160, 1), 0.02);
  TgBlurParams soft = params_for(TG_METHOD_AUTO, 1.5, 1.5);
  Image noisy = blurred(with_noise(clean, 0.06), &soft, IN_FLOAT);
  for (int i = 0; i < sample_count(noisy); i++)
    noisy.samples[i] += grain.samples[i / 3];
  double before = error_of(noisy, clean, 0, 160, red_less_blue).rms;
  double after = error_of(smoothed(noisy, TG_ADAPTIVE_BLEND), clean, 0, 160, red_less_blue).rms;
  CHECK(after < 0.5 * before, "%g of %g", after, before);
}

static void each_strength_acts_on_its_own_noise(void)
{
  const double brightness[] = {0.5774, 0.5774, 0.5774}, color[] = {0.7071, 0, -0.7071};
  Image clean = flat_image(96, 96, 3, 0.5), noisy = with_noise(clean, SIGMA);
  for (int keeps_color = 0; keeps_color < 2; keeps_color++) {
    TgAdaptiveParams params = BLEND;
    *(keeps_color ? &params.color_boost : &params.brightness_boost) = -1;
    Image result = adaptive(noisy, params, TG_FLOAT);
    double kept = error_of(result, clean, 0, 96, keeps_color ? color : brightness).rms / SIGMA;
    double gone = error_of(result, clean, 0, 96, keeps_color ? brightness : color).rms / SIGMA;
    CHECK(kept > 0.95 && gone < 0.35, "case %d leaves %g and %g", keeps_color, kept, gone);
  }
}

static void what_is_removed_is_shown_four_times_on_gray(void)
{
  Image noisy = with_noise(flat_image(50, 40, 2, 0.75), SIGMA);
  for (int mode = TG_ADAPTIVE_BLEND; mode <= TG_ADAPTIVE_SELECT; mode++) {
    TgAdaptiveParams params = adaptive_params(TG_ADAPTIVE_IMAGE, mode);
    Image expected = adaptive(noisy, params, TG_DOUBLE);
    for (int i = 0; i < sample_count(noisy); i += 2)
      expected.samples[i] = 0.5 + 4 * (noisy.samples[i] - expected.samples[i]);
    params.shows_removed = true;
    CHECK(largest_difference(adaptive(noisy, params, TG_DOUBLE), expected) < 1e-12, "%d", mode);
  }
}

/* As photon noise does in linear light. One level for both halves would fail one of them. */
static void noise_that_grows_with_the_tone_goes_from_both_ends(void)
{
  Image clean = step(320, 256, 1, (double[]){0.1}, (double[]){0.7});
  Image noisy = with_noise(clean, 0.01), strong = with_noise(clean, 0.04);
  for (int i = 0; i < sample_count(clean); i++) {
    double stripes = 0.02 * sin(i % 320 * 1.2) * (i / 320 < 64);
    noisy.samples[i] = i % 320 < 160 ? noisy.samples[i] + stripes : strong.samples[i];
    clean.samples[i] += i % 320 < 160 ? stripes : 0;
  }
  Image result = smoothed(noisy, TG_ADAPTIVE_BLEND);
  double dark = error_of(result, clean, 0, 140, NULL).rms / 0.01;
  double bright = error_of(result, clean, 180, 320, NULL).rms / 0.04;
  CHECK(dark < 0.4 && bright < 0.25, "%g and %g are left", dark, bright);
}

static void a_profile_of_twelve_figures_has_no_tones_and_no_blotches(void)
{
  Image noisy = with_noise(flat_image(64, 64, 3, 0.5), 0.0625);
  TgNoiseProfile profile = {.count = 12};
  for (int i = 0; i < TG_MAX_NOISE_FIGURES; i++)
    profile.figures[i] = i < 12 ? 0.0625F : 1;
  TgAdaptiveParams stored = BLEND, given = BLEND;
  stored.profile = &profile;
  given.noise = 0.0625;
  CHECK(largest_difference(adaptive(noisy, stored, TG_FLOAT), adaptive(noisy, given, TG_FLOAT)) ==
            0,
        "white noise");
}

static void a_reduced_profile_has_the_coarser_octaves(void)
{
  TgNoiseProfile profile = {12, {1, 1, 1, 2, 2, 2, 4, 8, 8, 6, 6, 6}};
  double brightness = NAN, color = NAN;
  CHECK(tg_noise_profile_reduce(&profile, 0.25, NULL) &&
            tg_noise_profile_levels(&profile, &brightness, &color, NULL),
        "a profile of twelve figures");
  CHECK(fabs(brightness - sqrt((1 + 3 * 2.25) / 4)) < 1e-6, "%g", brightness);
  CHECK(fabs(color - sqrt((4 + 3 * 2.25) / 4)) < 1e-6, "%g", color);
}

static void squares_leave_no_seams(void)
{
  /* Shifting a picture that wraps changes nothing but where the seams fall on it. */
  enum {
    WIDTH = 464,
    SHIFT = 96
  };
  Image image = with_noise(step(WIDTH, 32, 1, (double[]){0.1}, (double[]){0.9}), SIGMA);
  Image shifted = new_image(WIDTH, 32, 1), back = new_image(WIDTH, 32, 1);
  TgAdaptiveParams params = BLEND;
  params.boundary = TG_BOUNDARY_WRAP;
  params.noise = SIGMA;
  for (int i = 0; i < sample_count(image); i++)
    *sample_at(shifted, (i + SHIFT) % WIDTH, i / WIDTH, 0) = image.samples[i];
  shifted = adaptive(shifted, params, TG_FLOAT);
  for (int i = 0; i < sample_count(image); i++)
    back.samples[i] = *sample_at(shifted, (i + SHIFT) % WIDTH, i / WIDTH, 0);
  double seam = largest_difference(back, adaptive(image, params, TG_FLOAT));
  CHECK(seam < SIGMA / 10, "%g", seam);
}

static void a_faint_last_column_reaches_the_first_only_by_wrapping(void)
{
  Image image = new_image(300, 4, 1);
  for (int y = 0; y < image.height; y++)
    *sample_at(image, image.width - 1, y, 0) = 0.01;
  for (int i = 0; i < 8; i++) {
    TgAdaptiveParams params = adaptive_params(TG_ADAPTIVE_IMAGE, i / 4);
    params.boundary = i % 4;
    params.noise = SIGMA;
    double first = fabs(adaptive(image, params, TG_FLOAT).samples[0]);
    CHECK(params.boundary == TG_BOUNDARY_WRAP ? first > 5e-4 : first < 1e-4, "%d: %g", i, first);
  }
}

static void flat_stays_flat_at_any_size_and_with_missing_pixels(void)
{
  const int sizes[][2] = {{1, 1}, {1, 500}, {3, 2}, {67, 41}, {211, 5}};
  const double scales[] = {1e-9, 0.4, 4, 9};
  for (int i = 0; i < COUNT(sizes) * 8; i++) {
    int channels = 1 + i % 4;
    Image flat = flat_image(sizes[i / 8][0], sizes[i / 8][1], channels, 0.75);
    Image image = with_noise(flat, 0);
    if (flat.width * flat.height > 1)
      image.samples[random_below(sample_count(image))] = i % 3 ? NAN : -INFINITY;
    TgAdaptiveParams params = adaptive_params(TG_ADAPTIVE_IMAGE, i / 4 % 2);
    params.boundary = random_below(channels % 2 ? 3 : 4);
    params.noise = random_below(2) * SIGMA;
    params.max_scale = i == 16 ? TG_MAX_ADAPTIVE_SCALE : scales[random_below(4)];
    params.levels = i == 17 ? TG_MAX_ADAPTIVE_LEVELS : 1 + random_below(3);
    double error = largest_difference(adaptive(image, params, random_below(2)), flat);
    CHECK(error < 2e-6, "case %d: %g", i, error);
    free_images();
  }
}

static void opacity_is_kept_and_hidden_color_counts_for_nothing(void)
{
  Image clean = flat_image(70, 60, 4, 0.5), image = with_noise(clean, SIGMA);
  for (int i = 0; i < 70 * 60; i++)
    image.samples[4 * i + 3] = i % 70 < 30 ? 0 : i % 70 < 50 ? 1.0 / 256 : 1;
  Image other = with_noise(image, 0);
  for (int i = 0; i < 70 * 60; i++)
    other.samples[(ptrdiff_t)4 * i] += i % 70 < 30;
  for (int mode = TG_ADAPTIVE_BLEND; mode <= TG_ADAPTIVE_SELECT; mode++) {
    Image result = smoothed(image, mode);
    CHECK(error_of(result, image, 0, 70, (double[]){0, 0, 0, 1}).rms == 0, "opacity");
    CHECK(error_of(result, image, 0, 30, NULL).rms == 0, "hidden color");
    CHECK(error_of(result, smoothed(other, mode), 30, 70, NULL).rms == 0, "a leak");
    CHECK(error_of(result, clean, 30, 33, NULL).rms < 0.35 * SIGMA, "noise at the rim");
  }
}

static void values_beyond_white_are_neither_clipped_nor_trailed(void)
{
  const double peaks[] = {1e4, 1e29};
  for (int i = 0; i < 2 * COUNT(peaks); i++) {
    Image clean = flat_image(80, 60, 3, -2);
    *sample_at(clean, 5, 5, 0) = (float)peaks[i / 2];
    Image result = smoothed(with_noise(clean, SIGMA), i % 2);
    CHECK(fabs(*sample_at(result, 5, 5, 0) / peaks[i / 2] - 1) < 1e-3, "case %d", i);
    double error = error_of(result, clean, 30, 80, NULL).rms;
    CHECK(error < SIGMA / 2, "case %d: %g", i, error);
  }
}

static void scale_0_changes_no_bit(void)
{
  Image image = random_image(9, 7, 4);
  TgAdaptiveParams params = SELECT;
  params.max_scale = 0;
  CHECK(largest_difference(adaptive(image, params, TG_DOUBLE), image) == 0, "the image");
}

static void a_profile_carries_the_noise_to_another_picture(void)
{
  Image noisy = with_noise(flat_image(160, 160, 3, 0.5), 0.05);
  TgAdaptiveParams params = adaptive_params(TG_ADAPTIVE_IMAGE, TG_ADAPTIVE_BLEND);
  Image estimated = adaptive(noisy, params, TG_FLOAT);
  Picture picture = picture_of(noisy, TG_FLOAT);
  TgPicture stream = streamed(&picture);
  TgNoiseProfile profile;
  CHECK(tg_adaptive_profile(&params, &stream, NULL, &profile, NULL), "measuring");

  params.profile = &profile;
  CHECK(largest_difference(adaptive(noisy, params, TG_FLOAT), estimated) == 0, "the same picture");
  TgNoiseProfile halved = profile;
  for (int i = 0; i < halved.count; i++)
    halved.figures[i] /= 2;
  TgAdaptiveParams weaker = params, boosted = params;
  weaker.profile = &halved;
  boosted.brightness_boost = boosted.color_boost = -0.5;
  CHECK(largest_difference(adaptive(noisy, weaker, TG_FLOAT), adaptive(noisy, boosted, TG_FLOAT)) ==
            0,
        "every figure is a standard deviation");
  Picture clean = picture_of(flat_image(40, 40, 3, 0.5), TG_FLOAT);
  TgPicture clean_stream = streamed(&clean);
  double noise = NAN;
  CHECK(tg_adaptive_measure(&params, &clean_stream, NULL, &noise, NULL, NULL), "measuring");
  CHECK(fabs(noise - 0.05) < 0.005, "a clean picture is taken to have %g", noise);

  TgError error;
  profile.figures[1] = NAN;
  CHECK(!tg_adaptive_picture(&params, &stream, NULL, &error) && error.status == TG_ERROR_ARGUMENT,
        "a figure that is no number");
  profile = (TgNoiseProfile){.count = TG_MAX_NOISE_FIGURES + 1};
  CHECK(!tg_noise_profile_check(&profile, NULL), "a wrong count");
}

static bool note_progress(void *last, double fraction)
{
  *(double *)last = fraction;
  return true;
}

/* The picture is large enough for the estimate to stop before it has seen all of it. */
static void measuring_takes_progress_to_1(void)
{
  Picture picture = picture_of(random_image(900, 800, 1), TG_FLOAT);
  TgPicture stream = streamed(&picture);
  for (int is_given = 0; is_given < 2; is_given++) {
    TgAdaptiveParams params = BLEND;
    params.noise = is_given * SIGMA;
    double last = 0;
    TgRunOptions options = {sizeof options, .progress = note_progress, .user = &last};
    TgNoiseProfile profile;
    CHECK(tg_adaptive_profile(&params, &stream, &options, &profile, NULL), "measuring");
    CHECK(last == 1, "noise %g: %g", params.noise, last);
  }
}

int main(void)
{
  RUN(select_is_equation_10);
  RUN(noise_falls_up_to_an_edge_that_stays_sharp);
  RUN(the_estimate_finds_white_noise);
  RUN(the_estimate_passes_over_flat_and_hidden_areas);
  RUN(a_profile_carries_the_noise_to_another_picture);
  RUN(measuring_takes_progress_to_1);
  RUN(the_kept_share_is_that_of_the_sparse_output);
  RUN(a_high_threshold_leaves_the_coarsest_low_pass_and_0_everything);
  RUN(an_edge_gets_no_fringe_and_shelters_no_color_noise);
  RUN(blotches_of_color_go_although_the_finest_band_has_none);
  RUN(each_strength_acts_on_its_own_noise);
  RUN(what_is_removed_is_shown_four_times_on_gray);
  RUN(noise_that_grows_with_the_tone_goes_from_both_ends);
  RUN(a_profile_of_twelve_figures_has_no_tones_and_no_blotches);
  RUN(a_reduced_profile_has_the_coarser_octaves);
  RUN(squares_leave_no_seams);
  RUN(a_faint_last_column_reaches_the_first_only_by_wrapping);
  RUN(flat_stays_flat_at_any_size_and_with_missing_pixels);
  RUN(opacity_is_kept_and_hidden_color_counts_for_nothing);
  RUN(values_beyond_white_are_neither_clipped_nor_trailed);
  RUN(scale_0_changes_no_bit);
  return finish_tests();
}
