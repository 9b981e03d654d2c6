/* Samples of 8 and 16 bits: their curves, their dither, and plans that run on them. */
#include "reference.h"

#include <stdint.h>
#include <truegauss-codec.h>

#define MAX_LEVELS 65536

/* The exponent of each channel's curve. 0 stands for sRGB's, of IEC 61966-2-1. */
static const double mixed_exponents[TG_MAX_CHANNELS] = {0, 2.2, 1.8, 1};
static const double srgb_exponents[TG_MAX_CHANNELS] = {0, 0, 0, 1};
static const double *exponents = mixed_exponents;

static double to_light(double value, int channel)
{
  if (exponents[channel] > 0)
    return pow(value, exponents[channel]);
  return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static double from_light(double light, int channel)
{
  if (exponents[channel] > 0)
    return pow(light, 1 / exponents[channel]);
  return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

static void decode(void *user, double *pixels, int count)
{
  int channels = *(int *)user;
  for (int i = 0; i < count * channels; i++)
    pixels[i] = to_light(pixels[i], i % channels);
}

static void encode(void *user, double *pixels, int count)
{
  int channels = *(int *)user;
  for (int i = 0; i < count * channels; i++)
    pixels[i] = from_light(pixels[i], i % channels);
}

static TgCodec *codec_for(int bits, int channels, bool has_curve)
{
  TgEncoding encoding = {sizeof encoding,           bits,     channels, has_curve ? decode : NULL,
                         has_curve ? encode : NULL, &channels};
  TgError error = {0};
  TgCodec *codec = tg_codec_new(&encoding, &error);
  CHECK(codec, "%d bits, %d channels: %s", bits, channels, error.message);
  return codec;
}

static int level_at(const void *stored, int bits, int i)
{
  return bits == 8 ? ((const uint8_t *)stored)[i] : ((const uint16_t *)stored)[i];
}

static void set_level(void *stored, int bits, int i, int level)
{
  if (bits == 8)
    ((uint8_t *)stored)[i] = (uint8_t)level;
  else
    ((uint16_t *)stored)[i] = (uint16_t)level;
}

static float values[MAX_LEVELS * TG_MAX_CHANNELS];
static uint16_t stored[MAX_LEVELS * TG_MAX_CHANNELS], result[MAX_LEVELS * TG_MAX_CHANNELS];

static void for_each_codec(void (*test)(const TgCodec *codec, int bits, int channels, bool curve))
{
  for (int set = 0; set < instruction_set_count(); set++) {
    use_instruction_set(set);
    for (int i = 0; i < 6 * TG_MAX_CHANNELS; i++) {
      int bits = i % 2 ? 16 : 8, curves = i / 2 % 3, channels = 1 + i / 6;
      exponents = curves == 2 ? srgb_exponents : mixed_exponents;
      TgCodec *codec = codec_for(bits, channels, curves > 0);
      if (codec)
        test(codec, bits, channels, curves > 0);
      tg_codec_free(codec);
    }
  }
}

static void check_every_level_in_place(const TgCodec *codec, int bits, int channels, bool curve)
{
  int top = (1 << bits) - 1, samples = (top + 1) * channels, wrong = 0;
  void *at_end = (char *)(values + samples) - (ptrdiff_t)samples * bits / 8;
  for (int i = 0; i < samples; i++)
    set_level(stored, bits, i, i / channels);
  memcpy(at_end, stored, (size_t)samples * bits / 8);
  tg_decode(codec, at_end, values, top + 1);
  for (int i = 0; i < samples; i++) {
    double value = (double)level_at(stored, bits, i) / top;
    double light = curve ? to_light(value, i % channels) : value;
    wrong += !(fabs(values[i] - light) <= 1.2e-7 * light);
  }
  CHECK(wrong == 0 && values[samples - 1] == 1, "decoding %d × %d bits", channels, bits);

  tg_encode_dithered(codec, values, result, top + 1, -7, 3);
  tg_encode(codec, values, values, top + 1);
  CHECK(memcmp(values, stored, (size_t)samples * bits / 8) == 0, "%d × %d bits", channels, bits);
  CHECK(memcmp(result, stored, (size_t)samples * bits / 8) == 0, "dither on %d bits", bits);
}

static void every_level_decodes_by_the_curve_and_comes_back(void)
{
  for_each_codec(check_every_level_in_place);
}

static void check_rounding(const TgCodec *codec, int bits, int channels, bool curve)
{
  static const float odd[] = {-1, 2, INFINITY, -INFINITY, NAN, 1e-38F, 0, 1};
  int count = 5001, top = (1 << bits) - 1;
  for (int i = 0; i < count * channels; i++)
    values[i] = i < COUNT(odd) ? odd[i] : (float)pow(random_unit(), 4);
  tg_encode(codec, values, result, count);
  double worst = 0;
  for (int i = 0; i < count * channels; i++) {
    double light = fmin(fmax(values[i], 0), 1);
    double level = top * (curve ? from_light(light, i % channels) : light);
    worst = fmax(worst, fabs(level_at(result, bits, i) - level));
  }
  CHECK(worst < (bits == 8 ? 0.52 : 0.7), "%d × %d bits: %g", channels, bits, worst);
}

static void values_are_clipped_and_rounded_to_the_nearest_level(void)
{
  for_each_codec(check_rounding);
}

#define SIDE 80

/* The largest error of a mean over 16 × 16 pixels, at any place. */
static double worst_mean(uint8_t levels[SIDE][SIDE], double exact)
{
  double worst = 0;
  for (int at = 0; at < (SIDE - 16) * (SIDE - 16); at++) {
    int sum = 0;
    for (int i = 0; i < 256; i++)
      sum += levels[at / (SIDE - 16) + i / 16][at % (SIDE - 16) + i % 16];
    worst = fmax(worst, fabs(sum / 256.0 - exact));
  }
  return worst;
}

static void dither_keeps_the_local_mean(void)
{
  TgCodec *codec = codec_for(8, 1, true);
  uint8_t levels[SIDE][SIDE];
  for (int step = 0; step <= 50 && codec; step++) {
    double exact = 100 + step / 50.0, worst_pixel = 0;
    for (int x = 0; x < SIDE; x++)
      values[x] = (float)to_light(exact / 255, 0);
    for (int y = 0; y < SIDE; y++) {
      tg_encode_dithered(codec, values, levels[y], SIDE, 0, y);
      for (int x = 0; x < SIDE; x++)
        worst_pixel = fmax(worst_pixel, fabs(levels[y][x] - exact));
    }
    CHECK(worst_pixel < 0.98, "%g: a pixel is off by %g", exact, worst_pixel);
    CHECK(worst_mean(levels, exact) < 0.05, "%g: %g", exact, worst_mean(levels, exact));
  }
  tg_codec_free(codec);
}

static void dither_depends_only_on_the_place_and_keeps_gray_gray(void)
{
  TgCodec *gray = codec_for(8, 1, false), *color = codec_for(8, 3, false);
  uint8_t whole[1000], part[3 * 700];
  for (int i = 0; i < 3000; i++)
    values[i] = 100.4F / 255;
  if (gray && color) {
    tg_encode_dithered(gray, values, whole, 1000, -200, -5);
    tg_encode_dithered(color, values, part, 700, -133, -5);
    int wrong = 0;
    for (int i = 0; i < COUNT(part); i++)
      wrong += part[i] != whole[67 + i / 3];
    CHECK(wrong == 0 && memchr(whole, 100, 9) && memchr(whole, 101, 9), "%d differ", wrong);
  }
  tg_codec_free(gray);
  tg_codec_free(color);
}

static void check_blur(const TgCodec *codec, int bits, int channels, bool curve)
{
  TgLayout layout = {131, 45, channels, TG_FLOAT};
  int top = (1 << bits) - 1;
  Image light = new_image(layout.width, layout.height, channels);
  for (int i = 0; i < sample_count(light); i++) {
    int level = random_below(top + 1);
    set_level(stored, bits, i, level);
    light.samples[i] = curve ? to_light((double)level / top, i % channels) : (double)level / top;
  }
  ptrdiff_t stride = (ptrdiff_t)layout.width * channels * bits / 8;
  for (int is_wide = 0; is_wide < 2; is_wide++) {
    TgBlurParams params = params_for(TG_METHOD_AUTO, 1 + 6 * is_wide, 1.3 + 6 * is_wide);
    params.tolerance = 1e-7;
    TgPlan *plan = tg_blur_plan(&params, &layout, NULL);
    CHECK(tg_plan_run_encoded(plan, codec, &(TgView){stored, stride}, &(TgView){result, stride},
                              false, NULL, NULL),
          "runs");
    tg_plan_free(plan);
    Image exact = exact_blur(light, &params);
    double worst = 0;
    for (int i = 0; i < sample_count(exact); i++) {
      double value = curve ? from_light(exact.samples[i], i % channels) : exact.samples[i];
      worst = fmax(worst, fabs(level_at(result, bits, i) - top * value));
    }
    CHECK(worst < 0.6, "%d × %d bits, %s: %g", channels, bits, describe(&params), worst);
  }
  free_images();
}

static void a_plan_blurs_encoded_images_to_the_nearest_level(void)
{
  for_each_codec(check_blur);
}

static void flatten_shadows(void *user, double *pixels, int count)
{
  (void)user;
  for (int i = 0; i < count; i++)
    pixels[i] = fmax(pixels[i], 0.1);
}

static void what_cannot_work_is_refused_by_name(void)
{
  const struct {
    TgEncoding encoding;
    const char *cause;
  } cases[] = {
      {{sizeof(TgEncoding), 12, .channels = 1}, "bits"},
      {{sizeof(TgEncoding), 8, .channels = 5}, "channels"},
      {{sizeof(TgEncoding), 8, 1, .decode = flatten_shadows}, "both"},
      {{sizeof(TgEncoding), 8, 1, flatten_shadows, .encode = flatten_shadows}, "inverse"},
  };
  TgError error;
  for (int i = 0; i < COUNT(cases); i++)
    CHECK(!tg_codec_new(&cases[i].encoding, &error) && strstr(error.message, cases[i].cause), "%s",
          cases[i].cause);

  TgCodec *codec = codec_for(8, 1, false);
  TgBlurParams params = TG_BLUR_PARAMS_INIT;
  TgView from = {stored, 64}, to = {result, 64};
  for (int channels = 1; channels <= 2; channels++) {
    TgPlan *plan = tg_blur_plan(&params, &(TgLayout){8, 8, channels, TG_FLOAT}, NULL);
    CHECK(!tg_plan_run_encoded(plan, codec, &from, channels == 1 ? &from : &to, false, NULL,
                               &error) &&
              strstr(error.message, channels == 1 ? "in place" : "channels"),
          "%d channels", channels);
    tg_plan_free(plan);
  }
  tg_codec_free(codec);
}

int main(void)
{
  RUN(every_level_decodes_by_the_curve_and_comes_back);
  RUN(values_are_clipped_and_rounded_to_the_nearest_level);
  RUN(dither_keeps_the_local_mean);
  RUN(dither_depends_only_on_the_place_and_keeps_gray_gray);
  RUN(a_plan_blurs_encoded_images_to_the_nearest_level);
  RUN(what_cannot_work_is_refused_by_name);
  return finish_tests();
}
