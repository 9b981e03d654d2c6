/* Opacity, missing data and weights, for every method. */
#include "pictures.h"
#include "reference.h"

enum {
  SIDE = 64
};

static const double violet[] = {0.125, 0.015625, 0.8125, 1};

static Image flat(int width, int height, int channels, const double *pixel)
{
  Image image = new_image(width, height, channels);
  for (int i = 0; i < sample_count(image); i++)
    image.samples[i] = pixel[i % channels];
  return image;
}

/* On transparent green. */
static Image violet_disc(void)
{
  Image image = flat(SIDE, SIDE, 4, (double[]){0, 1, 0, 0});
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++)
      if (hypot(x - 30, y - 33) < 12)
        memcpy(sample_at(image, x, y, 0), violet, sizeof violet);
  return image;
}

static Image result_of(Picture picture, const TgBlurParams *params)
{
  TgError error;
  Image result = new_image(picture.source.width, picture.source.height, picture.source.channels);
  picture.target = result;
  if (!blur_picture(&picture, params, NULL, &error))
    CHECK(false, "%s: %s", describe(params), error.message);
  return result;
}

static void for_each_blur(void (*test)(TgBlurParams params, TgSampleType type))
{
  const double sigmas[] = {0.1, 0.7, 3.5, 20};
  for (int m = 0; m < tg_method_count(); m++) {
    for (int i = 0; i < 2 * COUNT(sigmas); i++) {
      TgBlurParams params = params_for(m, sigmas[i / 2], sigmas[i / 2]);
      params.boundary = random_below(TG_BOUNDARY_ZERO);
      use_instruction_set(random_below(instruction_set_count()));
      test(params, i % 2);
      free_images();
    }
  }
}

static void check_disc(TgBlurParams params, TgSampleType type)
{
  Image result = result_of((Picture){violet_disc(), .alpha = TG_ALPHA_BLUR, .type = type}, &params);
  double tint = 0;
  bool in_range = true;
  for (const double *p = result.samples; p < result.samples + sample_count(result); p += 4) {
    in_range &= p[3] >= 0 && p[3] <= 1;
    /* Wherever 8 bits show anything. */
    for (int c = 0; c < 3 && p[3] >= 0.5 / 255; c++)
      tint = fmax(tint, fabs(p[c] - violet[c]));
  }
  CHECK(in_range && tint < 5e-4, "%s: %g", describe(&params), tint);
  CHECK(*sample_at(result, 30, 33, 3) > 0.1, "%s", describe(&params));
}

static void hidden_color_stays_hidden(void)
{
  for_each_blur(check_disc);
}

static void check_kept_alpha(TgBlurParams params, TgSampleType type)
{
  Image disc = violet_disc();
  Image result = result_of((Picture){disc, .alpha = TG_ALPHA_KEEP, .type = type}, &params);
  double error = 0;
  for (int i = 0; i < sample_count(disc); i++)
    if (i % 4 == 3 || disc.samples[i | 3] > 0)
      error = fmax(error, fabs(result.samples[i] - disc.samples[i]) * (i % 4 == 3 ? 1e30 : 1));
  CHECK(error < 1e-5, "%s: %g", describe(&params), error);
}

static void kept_alpha_is_untouched(void)
{
  for_each_blur(check_kept_alpha);
}

static void opaque_stays_exactly_opaque(void)
{
  const double sigmas[] = {0.1, 0.5, 1, 2.5, 5, 11, 14, 40, 300, 1500};
  for (int m = 0; m < tg_method_count(); m++) {
    const TgMethodInfo *info = tg_method_info(m);
    for (int i = 0; i < 3 * COUNT(sigmas); i++) {
      TgBlurParams params = params_for(m, sigmas[i / 3], sigmas[i / 3]);
      params.k = (int[]){info->k_min, 0, info->k_max}[i % 3];
      params.boundary = random_below(TG_BOUNDARY_ZERO);
      Image image = flat(131, 90, 2, (double[]){0.578125, 1});
      Image result = result_of((Picture){image, .alpha = TG_ALPHA_BLUR}, &params);
      double least = 1;
      for (int j = 1; j < sample_count(result); j += 2)
        least = fmin(least, result.samples[j]);
      CHECK(least == 1, "%s: 1 − %g", describe(&params), 1 - least);
      /* Half a level of 16 bits. */
      CHECK(largest_difference(result, image) < 0.5 / 65535, "%s", describe(&params));
      free_images();
    }
  }
}

static void check_gaps(TgBlurParams params, TgSampleType type)
{
  /* A narrower kernel may be a single pixel, which cannot fill a gap. */
  params.sigma_x = params.sigma_y = fmax(params.sigma_x, 1);
  for (int channels = 1; channels <= 4; channels++) {
    const double *pixel = violet + 4 - channels;
    Image image = flat(SIDE, 150, channels, pixel);
    *sample_at(image, 9, 140, 0) = NAN;
    *sample_at(image, 0, 100, channels - 1) = INFINITY;
    *sample_at(image, 40, 90, channels / 2) = -3e38;
    TgAlpha alpha = channels % 2 ? TG_ALPHA_NONE : channels == 2 ? TG_ALPHA_KEEP : TG_ALPHA_BLUR;
    double error =
        largest_difference(result_of((Picture){image, .alpha = alpha, .type = type}, &params),
                           flat(SIDE, 150, channels, pixel));
    CHECK(error < 1e-5, "%s, %d channels: %g", describe(&params), channels, error);
  }
}

static void missing_pixels_are_filled_from_around(void)
{
  for_each_blur(check_gaps);
}

static void a_gap_changes_nothing_beyond_its_reach(void)
{
  for (TgBoundary boundary = 0; boundary <= TG_BOUNDARY_ZERO; boundary++) {
    TgBlurParams params = params_for(TG_METHOD_AUTO, 2, 2);
    params.boundary = boundary;
    Image image = random_image(SIDE, SIDE, 4);
    Image whole = result_of((Picture){image, .alpha = TG_ALPHA_BLUR}, &params);
    *sample_at(image, 30, 40, 1) = NAN;
    Image gapped = result_of((Picture){image, .alpha = TG_ALPHA_BLUR}, &params);
    whole.height = 20;
    CHECK(largest_difference(whole, gapped) < 2e-6, "%s", describe(&params));
  }
}

static void nothing_but_gaps_gives_zero(void)
{
  TgBlurParams params = params_for(TG_METHOD_AUTO, 2, 2);
  Image result = result_of((Picture){.source = flat(9, 9, 3, (double[]){NAN, 0, 1})}, &params);
  CHECK(largest_difference(result, new_image(9, 9, 3)) == 0, "all missing");
}

/* Color is G(w·α·c) / G(w·α), and opacity is G(w·α) / G(w). */
static void weighted_blur_is_a_ratio_of_convolutions(void)
{
  for (int i = 0; i < 8; i++) {
    TgBlurParams params = params_for(TG_METHOD_FIR, 2, 3);
    params.boundary = i % 4;
    bool weighted = i >= 4;
    Image image = random_image(40, 30, 2), weights = random_image(40, 30, 1);
    Image planes = new_image(40, 30, 3), expected = new_image(40, 30, 2);
    for (ptrdiff_t p = 0; p < sample_count(weights); p++) {
      planes.samples[3 * p + 2] = weighted ? weights.samples[p] : 1;
      planes.samples[3 * p + 1] = planes.samples[3 * p + 2] * image.samples[2 * p + 1];
      planes.samples[3 * p] = planes.samples[3 * p + 1] * image.samples[2 * p];
    }
    planes = reference_blur(planes, &params);
    for (ptrdiff_t p = 0; p < sample_count(weights); p++) {
      const double *sums = planes.samples + 3 * p;
      expected.samples[2 * p] = sums[0] / sums[1];
      expected.samples[2 * p + 1] = sums[1] / (weighted ? sums[2] : 1);
    }
    Picture picture = {image, .weights = weighted ? weights : (Image){0}, TG_ALPHA_BLUR, TG_DOUBLE};
    double error = largest_difference(result_of(picture, &params), expected);
    CHECK(error < 1e-13, "%s: %g", describe(&params), error);
  }
}

static void check_selection(TgBlurParams params, TgSampleType type)
{
  params.boundary = random_below(4);
  Image image = new_image(SIDE, SIDE, 3), weights = new_image(SIDE, SIDE, 1);
  for (int i = 0; i < SIDE * SIDE; i++) {
    bool selected = i % SIDE > i / SIDE;
    weights.samples[i] = selected;
    image.samples[3 * i + (selected ? 2 : 0)] = 1;
  }
  Image result = result_of((Picture){image, .weights = weights, .type = type}, &params);
  for (int i = 0; i < sample_count(image); i++)
    result.samples[i] = weights.samples[i / 3] > 0 ? result.samples[i] : image.samples[i];
  double error = largest_difference(result, image);
  CHECK(error < 1e-5, "%s: %g", describe(&params), error);
}

static void unweighted_pixels_contribute_nothing(void)
{
  for_each_blur(check_selection);
}

static void sigma_zero_keeps_every_bit(void)
{
  for (int m = 0; m < tg_method_count(); m++) {
    TgBlurParams params = params_for(m, 0, 0);
    Image disc = violet_disc(), weights = random_image(SIDE, SIDE, 1);
    Image result = result_of((Picture){disc, .weights = weights, TG_ALPHA_BLUR}, &params);
    CHECK(largest_difference(result, disc) == 0, "%s", describe(&params));
  }
}

int main(void)
{
  RUN(hidden_color_stays_hidden);
  RUN(kept_alpha_is_untouched);
  RUN(opaque_stays_exactly_opaque);
  RUN(missing_pixels_are_filled_from_around);
  RUN(a_gap_changes_nothing_beyond_its_reach);
  RUN(nothing_but_gaps_gives_zero);
  RUN(weighted_blur_is_a_ratio_of_convolutions);
  RUN(unweighted_pixels_contribute_nothing);
  RUN(sigma_zero_keeps_every_bit);
  return finish_tests();
}
