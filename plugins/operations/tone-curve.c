#include "tone-curve.h"

#include "formats.h"
#include "srgb.h"

#include <math.h>

/* Any other curve than a power is sampled at every level of 16 bits, which has those of 8 too. */
#define STEPS 65535
/* Inverting searches those samples. An index by the square root of the value narrows that down. */
#define BUCKETS 16384

struct TgToneCurve {
  int channels, colors;
  double exponent; /* 0 unless the curve is a pure power */
  double *samples; /* else STEPS + 1 pixels */
  int *starts;     /* BUCKETS + 1 pixels: the last step whose sample is below each bucket, or 0 */
};

static double exponent_between(const Babl *from, const Babl *to)
{
  double gamma = babl_space_get_gamma(babl_format_get_space(from));
  BablModelFlag start = babl_get_model_flags(from), end = babl_get_model_flags(to);
  if (gamma == 0 || (start | end) & BABL_MODEL_FLAG_PERCEPTUAL)
    return 0;
  return end & BABL_MODEL_FLAG_LINEAR ? gamma : 1 / gamma;
}

static double sample_at(const TgToneCurve *curve, int step, int channel)
{
  return curve->samples[(gsize)step * curve->channels + channel];
}

static void index_samples(TgToneCurve *curve)
{
  curve->starts = g_new0(int, (BUCKETS + 1) * (gsize)curve->channels);
  for (int c = 0; c < curve->colors; c++) {
    for (int bucket = 0, step = 0; bucket <= BUCKETS; bucket++) {
      double value = pow((double)bucket / BUCKETS, 2);
      while (step < STEPS - 1 && sample_at(curve, step + 1, c) < value)
        step++;
      curve->starts[(gsize)bucket * curve->channels + c] = step;
    }
  }
}

TgToneCurve *tg_tone_curve_new(const Babl *from, const Babl *to)
{
  int channels = babl_format_get_n_components(from);
  TgToneCurve *curve = g_new(TgToneCurve, 1);
  *curve = (TgToneCurve){channels, channels - babl_format_has_alpha(from),
                         .exponent = exponent_between(from, to)};
  if (curve->exponent > 0)
    return curve;

  gsize count = (STEPS + 1) * (gsize)channels;
  double *ramp = g_new(double, count);
  for (int step = 0, at = 0; step <= STEPS; step++)
    for (int c = 0; c < channels; c++)
      ramp[at++] = (double)step / STEPS;
  curve->samples = g_new(double, count);
  babl_process(babl_fish(tg_format_with_curve(from, from, "double"),
                         tg_format_with_curve(from, to, "double")),
               ramp, curve->samples, STEPS + 1);
  g_free(ramp);
  index_samples(curve);
  return curve;
}

void tg_tone_curve_free(TgToneCurve *curve)
{
  g_free(curve->samples);
  g_free(curve->starts);
  g_free(curve);
}

static double applied(const TgToneCurve *curve, double value, int channel)
{
  if (curve->exponent > 0)
    return pow(value, curve->exponent);
  int step = MIN((int)(value * STEPS), STEPS - 1);
  double low = sample_at(curve, step, channel), high = sample_at(curve, step + 1, channel);
  return low + (value * STEPS - step) * (high - low);
}

static double inverted(const TgToneCurve *curve, double value, int channel)
{
  if (curve->exponent > 0)
    return pow(fmax(value, 0), 1 / curve->exponent);
  int bucket = (int)fmin(sqrt(fmax(value, 0)) * BUCKETS, BUCKETS - 1);
  const int *starts = curve->starts + (gsize)bucket * curve->channels + channel;
  int step = starts[0];
  for (int end = starts[curve->channels] + 1; end - step > 1;) {
    int middle = (step + end) / 2;
    *(sample_at(curve, middle, channel) < value ? &step : &end) = middle;
  }
  double low = sample_at(curve, step, channel), high = sample_at(curve, step + 1, channel);
  return (step + (high > low ? CLAMP((value - low) / (high - low), 0, 1) : 0)) / STEPS;
}

void tg_tone_curve_apply(void *curve, double *pixels, int count)
{
  const TgToneCurve *self = curve;
  for (int i = 0; i < count; i++, pixels += self->channels)
    for (int c = 0; c < self->colors; c++)
      pixels[c] = applied(self, pixels[c], c);
}

void tg_tone_curve_invert(void *curve, double *pixels, int count)
{
  const TgToneCurve *self = curve;
  for (int i = 0; i < count; i++, pixels += self->channels)
    for (int c = 0; c < self->colors; c++)
      pixels[c] = inverted(self, pixels[c], c);
}

void tg_tone_curve_invert_floats(const TgToneCurve *curve, float *pixels, int count)
{
  for (int i = 0; i < count; i++, pixels += curve->channels)
    for (int c = 0; c < curve->colors; c++)
      pixels[c] = (float)inverted(curve, pixels[c], c);
}

static double find_darkest_step(const Babl *stored)
{
  double step = tg_format_has_type(stored, "u8") ? 1.0 / G_MAXUINT8 : 1.0 / G_MAXUINT16;
  const Babl *from = tg_format_with_curve(stored, stored, "float");
  const Babl *to = tg_working_format(from, TG_SPACE_LINEAR);
  if (from == to)
    return step;
  /* This spares the plug-in babl's search for a conversion, which is a third of its start-up. */
  if (tg_has_srgb_curve(from))
    return step / TG_SRGB_SLOPE;
  double exponent = exponent_between(from, to);
  if (exponent > 0)
    return pow(step, exponent);
  float pixel[TG_MAX_CHANNELS] = {(float)step, (float)step, (float)step, 1}, light[TG_MAX_CHANNELS];
  babl_process(babl_fish(from, to), pixel, light, 1);
  return light[0];
}

/* It is asked for several times for each chunk, and nearly always of the same format. */
double tg_darkest_step(const Babl *stored)
{
  static _Thread_local const Babl *format;
  static _Thread_local double step;
  if (stored != format)
    step = find_darkest_step(stored);
  format = stored;
  return step;
}
