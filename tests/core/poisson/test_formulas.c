/* The Poisson scale-space against Felsberg and Sommer's formulas. */
#include "poisson_adaptive.h"

#include <stdio.h>

static Image lowpass(Image image, double scale, TgBoundary boundary)
{
  return poisson(image, poisson_params(TG_POISSON_LOWPASS, scale, boundary), TG_DOUBLE);
}

static Image impulse(int side)
{
  Image image = new_image(side, side, 1);
  *sample_at(image, side / 2, side / 2, 0) = 1;
  return image;
}

/* Eq. 2, 3 and 4 have s, x and y as their numerator. */
static double kernel(double numerator, double x, double y, double s)
{
  return numerator / (2 * PI * pow(x * x + y * y + s * s, 1.5));
}

static void the_impulse_responses_are_equations_2_to_4(void)
{
  enum {
    SIDE = 101
  };
  const double s = 8;
  for (TgPoissonOutput output = TG_POISSON_LOWPASS; output <= TG_POISSON_RIESZ_Y; output++) {
    Image expected = new_image(SIDE, SIDE, 1);
    for (int i = 0; i < SIDE * SIDE; i++) {
      int x = i % SIDE - SIDE / 2, y = i / SIDE - SIDE / 2;
      double along = output == TG_POISSON_RIESZ_X ? x : y;
      expected.samples[i] = output == TG_POISSON_LOWPASS ? kernel(s, x, y, s)
                            : output == TG_POISSON_BANDPASS
                                ? kernel(s / 2, x, y, s / 2) - kernel(s, x, y, s)
                                : kernel(along, x, y, s / 2) - kernel(along, x, y, s);
    }
    Image response = poisson(impulse(SIDE), poisson_params(output, s, TG_BOUNDARY_ZERO), TG_DOUBLE);
    /* The grid lacks the frequencies beyond π, where the finer kernel has (1 + 4π) exp(−4π) of its
     * peak. */
    double error = largest_difference(response, expected) / kernel(s / 2, 0, 0, s / 2);
    printf("# output %d: %.1e of the peak\n", output, error);
    CHECK(error < (1 + 4 * PI) * exp(-4 * PI), "output %d: %g", output, error);
  }
}

static void every_linear_output_is_its_transfer_function(void)
{
  const int sizes[][2] = {{1, 1}, {1, 37}, {3, 2}, {20, 16}, {34, 19}, {23, 2}};
  const double scales[] = {0.3, 2, 9, 250};
  for (int isa = 0; isa < instruction_set_count(); isa++) {
    const char *name = use_instruction_set(isa);
    for (int i = 0; i < COUNT(sizes) * 8; i++) {
      Image image = random_image(sizes[i / 8][0], sizes[i / 8][1], random_below(2) ? 1 : 3);
      TgBoundary boundary = i % 2 ? TG_BOUNDARY_WRAP : TG_BOUNDARY_MIRROR;
      TgPoissonParams params = poisson_params(i / 2 % 4, scales[random_below(4)], boundary);
      params.ratio = random_below(3) * 0.4;
      Image expected = params.output == TG_POISSON_LOWPASS
                           ? by_definition(image, params.scale, INFINITY, 0, boundary)
                           : by_definition(image, params.ratio * params.scale, params.scale,
                                           "\0\0xy"[params.output], boundary);
      for (TgSampleType type = TG_FLOAT; type <= TG_DOUBLE; type++) {
        double error = largest_difference(poisson(image, params, type), expected);
        CHECK(error < (type == TG_FLOAT ? 1e-6 : 1e-13), "%s, case %d, scale %g: %g", name, i,
              params.scale, error);
      }
      free_images();
    }
  }
}

static void scales_add_up(void)
{
  Image image = random_image(61, 48, 3);
  for (int i = 0; i < 4; i++) {
    TgBoundary boundary = i % 2 ? TG_BOUNDARY_WRAP : TG_BOUNDARY_MIRROR;
    double first = i < 2 ? 0.2 : 7, second = 0.7;
    double error = largest_difference(lowpass(lowpass(image, first, boundary), second, boundary),
                                      lowpass(image, first + second, boundary));
    CHECK(error < 1e-14, "%g then %g: %g", first, second, error);
  }
}

static void a_plane_wave_has_one_amplitude_a_linear_phase_and_its_orientation(void)
{
  enum {
    WIDTH = 48,
    HEIGHT = 40
  };
  const int waves[][2] = {{3, 0}, {0, 3}, {5, 2}, {1, -7}, {4, -4}};
  for (int i = 0; i < 2 * COUNT(waves); i++) {
    TgSampleType type = i % 2;
    const int *cycles = waves[i / 2];
    double u = (double)cycles[0] / WIDTH, v = (double)cycles[1] / HEIGHT;
    Image wave = new_image(WIDTH, HEIGHT, 1), phases = new_image(WIDTH, HEIGHT, 1);
    for (int y = 0, at = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++, at++) {
        phases.samples[at] = u * x + v * y + 0.013;
        wave.samples[at] = 0.5 + 0.4 * cos(2 * PI * phases.samples[at]);
      }
    }
    Image outputs[3];
    for (int k = 0; k < 3; k++)
      outputs[k] =
          poisson(wave, poisson_params(TG_POISSON_AMPLITUDE + k, 2, TG_BOUNDARY_WRAP), type);

    double q = hypot(u, v), amplitude = 0.4 * (exp(-2 * PI * q) - exp(-4 * PI * q));
    double orientation = atan2(v, u) / (2 * PI), bound = type == TG_FLOAT ? 1e-4 : 1e-12;
    CHECK(largest_difference(outputs[0], flat_image(WIDTH, HEIGHT, 1, amplitude)) < bound / 100,
          "amplitude of wave %d", i);
    for (int at = 0; at < WIDTH * HEIGHT; at++)
      phases.samples[at] = remainder(phases.samples[at], 1);
    CHECK(largest_difference(outputs[1], phases) < bound, "phase of wave %d", i);
    CHECK(largest_difference(outputs[2], flat_image(WIDTH, HEIGHT, 1, orientation)) < bound,
          "orientation of wave %d", i);
  }
}

/* Δx Δu of appendix A.3. By Parseval, the spread in frequency is that of the gradient. */
static double uncertainty(Image response)
{
  const double slope_weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
  double energy = 0, spread = 0, gradient = 0;
  int center = response.width / 2;
  for (int y = 0; y < response.height; y++) {
    for (int x = 4; x < response.width - 4; x++) {
      const double *at = sample_at(response, x, y, 0);
      double slope = 0;
      for (int k = 1; k <= 4; k++)
        slope += slope_weights[k - 1] * (at[k] - at[-k]);
      energy += *at * *at;
      spread += *at * *at * (pow(x - center, 2) + pow(y - center, 2));
      gradient += 2 * slope * slope;
    }
  }
  return sqrt(spread / energy) * sqrt(gradient / energy) / (2 * PI);
}

static void the_uncertainty_is_root_1_5_times_the_gaussians(void)
{
  TgBlurParams gaussian = params_for(TG_METHOD_DCT, 4, 4);
  double least = uncertainty(blurred(impulse(81), &gaussian, IN_DOUBLE));
  double ours = uncertainty(lowpass(impulse(401), 4, TG_BOUNDARY_ZERO));
  printf("# uncertainty %.4f times the Gaussian's\n", ours / least);
  CHECK(fabs(2 * PI * least - 1) < 1e-4, "the Gaussian's is %g", least);
  CHECK(fabs(ours / least - sqrt(1.5)) < 1e-3, "%g", ours / least);
}

/* The formulas treat pixels as boxes, and the filter as points. That changes a response by 1/24 of
 * its curvature, which is at most this over s². */
#define SAMPLING_ERROR 0.05

/* The integral of eq. 2 over a rectangle from the origin. */
static double corner(double x, double y, double s)
{
  return atan(x * y / (s * sqrt(x * x + y * y + s * s))) / (2 * PI);
}

/* Beyond the padding the tail meets mirror images of the picture, `period` pixels apart at least.
 * Summing eq. 2 over them gives the bounds of docs/poisson.md. */
static double period_of(int side, double s)
{
  return side + fmin(128 + 128 * s, 8192);
}

/* With `zero` a white picture, and with `clamp` one in a black frame, is a rectangle on black. */
static void padding_leaves_the_documented_error(void)
{
  enum {
    WIDTH = 400,
    HEIGHT = 300
  };
  const double scales[] = {10, 100, 1500};
  for (int i = 0; i < 2 * COUNT(scales); i++) {
    double s = scales[i / 2];
    int frame = i % 2;
    Image image = new_image(WIDTH, HEIGHT, 1), expected = new_image(WIDTH, HEIGHT, 1);
    for (int y = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++) {
        double left = x + 0.5 - frame, right = WIDTH - 2 * frame - left;
        double top = y + 0.5 - frame, bottom = HEIGHT - 2 * frame - top;
        *sample_at(image, x, y, 0) = left > 0 && right > 0 && top > 0 && bottom > 0;
        *sample_at(expected, x, y, 0) = corner(left, top, s) + corner(right, top, s) +
                                        corner(left, bottom, s) + corner(right, bottom, s);
      }
    }
    TgBoundary boundary = frame ? TG_BOUNDARY_CLAMP : TG_BOUNDARY_ZERO;
    double error = largest_difference(
        poisson(image, poisson_params(TG_POISSON_LOWPASS, s, boundary), TG_FLOAT), expected);
    double bound = 1.5 * s * WIDTH * HEIGHT / pow(period_of(HEIGHT, s), 3);
    CHECK(error < bound + SAMPLING_ERROR / (s * s), "scale %g, boundary %d: %g", s, boundary,
          error);
  }
}

static void a_clamped_step_stays_a_step(void)
{
  enum {
    WIDTH = 60
  };
  const double s = 6;
  Image step = new_image(WIDTH, 3, 1), blur = new_image(WIDTH, 3, 1), odd = new_image(WIDTH, 3, 1);
  for (int i = 0; i < sample_count(step); i++) {
    double x = i % WIDTH - 9.5;
    step.samples[i] = x > 0;
    blur.samples[i] = 0.5 + atan(x / s) / PI;
    odd.samples[i] = log((x * x + s * s / 4) / (x * x + s * s)) / (2 * PI);
  }
  double bound = PI / 3 * s * WIDTH / pow(period_of(WIDTH, s), 2) + SAMPLING_ERROR / (s * s);
  CHECK(largest_difference(lowpass(step, s, TG_BOUNDARY_CLAMP), blur) < bound, "low-pass");
  TgPoissonParams params = poisson_params(TG_POISSON_RIESZ_X, s, TG_BOUNDARY_CLAMP);
  CHECK(largest_difference(poisson(step, params, TG_DOUBLE), odd) < 2e-3, "Riesz");
}

/* Flat but for a missing pixel in its middle, or for hidden and translucent pixels. */
static Image flat_with_gaps(int width, int height, int channels, int kind)
{
  Image image = flat_image(width, height, channels, 0.75);
  for (int i = 0; i < width * height && channels % 2 == 0; i++) {
    double *pixel = image.samples + (size_t)i * channels;
    pixel[channels - 1] = kind == 2 ? (i % width * 4 / width + 1) % 4 / 4.0 : 1;
    pixel[0] = pixel[channels - 1] > 0 ? pixel[0] : 0.125;
  }
  if (kind == 1)
    *sample_at(image, width / 2, height / 2, 0) = channels > 2 ? NAN : INFINITY;
  return image;
}

static void a_flat_color_has_no_detail_whatever_its_gaps(void)
{
  for (int i = 0; i < 7 * 4 * 3; i++) {
    int channels = 1 + i / 7 % 4, kind = i / 28;
    bool has_alpha = channels % 2 == 0;
    TgPoissonOutput output = i % 7;
    TgBoundary boundary = random_below(has_alpha && output != TG_POISSON_LOWPASS ? 4 : 3);
    Image image = flat_with_gaps(31, 18, channels, kind);
    TgPoissonParams params = poisson_params(output, 3, boundary);
    params.centered = true;
    Image result = poisson(image, params, random_below(2));

    double expected = output == TG_POISSON_LOWPASS     ? 0.75
                      : output == TG_POISSON_AMPLITUDE ? 0
                                                       : 0.5;
    int wrong = 0;
    for (int at = 0; at < sample_count(image); at++) {
      double alpha = image.samples[at / channels * channels + channels - 1];
      if (!has_alpha || at % channels < channels - 1)
        wrong += !(fabs(result.samples[at] - expected) < 1e-5) && (!has_alpha || alpha > 0);
      else if (output != TG_POISSON_LOWPASS || kind < 2)
        wrong += result.samples[at] != alpha;
    }
    CHECK(wrong == 0, "output %d, %d channels, gaps %d, boundary %d: %d wrong", output, channels,
          kind, boundary, wrong);
    free_images();
  }
}

static void even_translucency_changes_no_measurement(void)
{
  Image gray = random_image(30, 22, 1), veiled = flat_image(30, 22, 2, 0.25);
  for (ptrdiff_t i = 0; i < sample_count(gray); i++)
    veiled.samples[2 * i] = gray.samples[i];
  for (TgPoissonOutput output = TG_POISSON_LOWPASS; output <= TG_POISSON_ORIENTATION; output++) {
    TgPoissonParams params = poisson_params(output, 1.5, TG_BOUNDARY_MIRROR);
    Image expected = flat_image(30, 22, 2, 0.25), plain = poisson(gray, params, TG_DOUBLE);
    for (ptrdiff_t i = 0; i < sample_count(gray); i++)
      expected.samples[2 * i] = plain.samples[i];
    CHECK(largest_difference(poisson(veiled, params, TG_DOUBLE), expected) < 1e-11, "%d", output);
  }
}

static void scale_0_changes_no_bit_and_has_no_band(void)
{
  Image image = random_image(9, 7, 4);
  *sample_at(image, 1, 1, 3) = 0;
  CHECK(largest_difference(lowpass(image, 0, TG_BOUNDARY_ZERO), image) == 0, "low-pass");
  Image band = poisson(random_image(9, 7, 3), poisson_params(TG_POISSON_PHASE, 0, 0), TG_FLOAT);
  CHECK(largest_difference(band, new_image(9, 7, 3)) == 0, "phase");
}

static void values_beyond_white_are_neither_clipped_nor_trailed(void)
{
  Image image = flat_image(40, 30, 1, -2);
  *sample_at(image, 5, 5, 0) = 1e4;
  Image result = poisson(image, poisson_params(TG_POISSON_LOWPASS, 3, 0), TG_FLOAT);
  double error = largest_difference(result, by_definition(image, 3, INFINITY, 0, 0));
  CHECK(error < 2e-4, "%g", error);
}

static void the_stated_memory_allows_for_transparent_edges(void)
{
  Picture picture = picture_of(flat_image(70, 50, 4, 1), TG_FLOAT);
  TgPicture stream = streamed(&picture);
  for (TgPoissonOutput output = TG_POISSON_BANDPASS; output <= TG_POISSON_ORIENTATION; output++) {
    TgPoissonParams params = poisson_params(output, 1, TG_BOUNDARY_ZERO);
    TgRunOptions options = TG_RUN_OPTIONS_INIT;
    options.memory_limit = tg_poisson_memory(&params, &stream.layout, &options);
    CHECK(tg_poisson_picture(&params, &stream, &options, NULL), "output %d", output);
  }
}

int main(void)
{
  RUN(the_impulse_responses_are_equations_2_to_4);
  RUN(scales_add_up);
  RUN(a_plane_wave_has_one_amplitude_a_linear_phase_and_its_orientation);
  RUN(the_uncertainty_is_root_1_5_times_the_gaussians);
  RUN(padding_leaves_the_documented_error);
  RUN(a_clamped_step_stays_a_step);
  RUN(a_flat_color_has_no_detail_whatever_its_gaps);
  RUN(even_translucency_changes_no_measurement);
  RUN(scale_0_changes_no_bit_and_has_no_band);
  RUN(values_beyond_white_are_neither_clipped_nor_trailed);
  RUN(the_stated_memory_allows_for_transparent_edges);
  RUN(every_linear_output_is_its_transfer_function);
  return finish_tests();
}
