#include "tone-curve.h"

#include "formats.h"
#include "power.h"

/* IEC 61966-2-1, with the limit in light at which babl has the two parts meet. */
#define SRGB_EXPONENT 2.4
#define SRGB_OFFSET 0.055
#define SRGB_STRAIGHT_UP_TO 0.04045
#define SRGB_STRAIGHT_UP_TO_LIGHT 0.003130804954

/* Any other curve than a power is sampled at every level of 16 bits, which has those of 8 too. */
#define STEPS 65535
/* Inverting searches those samples. An index by the square root of the value narrows that down. */
#define BUCKETS 16384
/* A flat part rises by this much at each step, so that floats can tell its levels apart. It is far
 * less than the 1/65535 in which a profile's table is written. */
#define LEAST_RISE(value) (1e-10 + 2e-7 * fabs(value))

/* Floats are widened to doubles in batches of this many pixels. */
#define BATCH 64

typedef struct {
  double values[STEPS + 1];
  int starts[BUCKETS + 1]; /* the last step whose value is below each bucket, or 0 */
  double exponent;         /* of the power that continues the curve beyond 0…1 */
} Samples;

struct TgToneCurve {
  enum {
    SRGB,
    POWER,
    SAMPLED
  } kind;
  TgPower power, root;

  /* A formula that babl does not clip is continued by babl: forward, and inverse. */
  const Babl *beyond[2];
  const TgToneCurve *babls_inverse;
  Samples samples[]; /* for red, green and blue */
};

static TgToneCurve *power_new(int kind, double exponent)
{
  TgToneCurve *curve = g_new0(TgToneCurve, 1);
  curve->kind = kind;
  tg_power_init(&curve->power, exponent);
  tg_power_init(&curve->root, 1 / exponent);
  return curve;
}

static double by_babl(const Babl *fish, double value, int color)
{
  double pixel[3] = {value, value, value}, result[3];
  babl_process(fish, pixel, result, 1);
  return result[color];
}

static void take_samples(Samples *samples, const double *pixels, int color)
{
  double *values = samples->values;
  values[0] = pixels[color];
  for (int step = 1; step <= STEPS; step++)
    values[step] = fmax(pixels[3 * step + color], values[step - 1] + LEAST_RISE(values[step - 1]));
  for (int bucket = 0, step = 0; bucket <= BUCKETS; bucket++) {
    double value = pow((double)bucket / BUCKETS, 2);
    while (step < STEPS - 1 && values[step + 1] < value)
      step++;
    samples->starts[bucket] = step;
  }
  /* The power that passes through the curve's ends and its middle. */
  double middle = (values[STEPS / 2] + values[STEPS / 2 + 1]) / 2;
  double exponent = log2((values[STEPS] - values[0]) / (middle - values[0]));
  samples->exponent = fmin(fmax(exponent, 0.25), 4);
}

static const Babl *fish_between(const Babl *from, const Babl *to)
{
  const Babl *like = babl_format_with_space("RGB double", from);
  return babl_fish(tg_format_with_curve(like, from, "double"),
                   tg_format_with_curve(like, to, "double"));
}

TgToneCurve *tg_sample_babl(const Babl *from, const Babl *to)
{
  gsize count = 3 * (gsize)(STEPS + 1);
  g_autofree double *ramp = g_new(double, 2 * count);
  for (int step = 0, at = 0; step <= STEPS; step++, at += 3)
    ramp[at] = ramp[at + 1] = ramp[at + 2] = (double)step / STEPS;
  babl_process(fish_between(from, to), ramp, ramp + count, STEPS + 1);

  TgToneCurve *curve = g_malloc0(sizeof *curve + 3 * sizeof(Samples));
  curve->kind = SAMPLED;
  for (int color = 0; color < 3; color++)
    take_samples(&curve->samples[color], ramp + count, color);
  return curve;
}

/* babl tells neither a curve's kind nor its parameters, unless it is a power. */
static TgToneCurve *profile_curve_new(const Babl *space)
{
  if (babl_space_get_gamma(space) > 0)
    return power_new(POWER, babl_space_get_gamma(space));
  const Babl *encoded = babl_format_with_space("R'G'B' double", space);
  const Babl *linear = babl_format_with_space("RGB double", space);
  const Babl *forward = babl_fish(encoded, linear), *inverse = babl_fish(linear, encoded);
  TgToneCurve *curve = tg_sample_babl(encoded, linear);
  if (by_babl(forward, 2, 0) < 1.5 * by_babl(forward, 1, 0)) {
    curve->babls_inverse = tg_sample_babl(linear, encoded);
  } else if (by_babl(forward, -1, 0) < -0.01) {
    curve->beyond[0] = forward;
    curve->beyond[1] = inverse;
  }
  return curve;
}

static gboolean has_only(const Babl *space, const char *curve_name)
{
  const Babl *red, *green, *blue, *curve = babl_trc(curve_name);
  babl_space_get(space, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &red, &green, &blue);
  return red == curve && green == curve && blue == curve;
}

gboolean tg_profile_has_srgb_curve(const Babl *format)
{
  return has_only(babl_format_get_space(format), "sRGB");
}

const TgToneCurve *tg_tone_curve_of(const Babl *format)
{
  BablModelFlag flags = babl_get_model_flags(format);
  const Babl *space = babl_format_get_space(format), *srgb = babl_space("sRGB");
  if (flags & BABL_MODEL_FLAG_PERCEPTUAL || has_only(space, "sRGB"))
    space = srgb;
  if (flags & BABL_MODEL_FLAG_LINEAR || has_only(space, "linear"))
    return NULL;

  static GMutex lock;
  static GHashTable *curves;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  curves = curves ? curves : g_hash_table_new(NULL, NULL);
  if (!g_hash_table_contains(curves, space))
    g_hash_table_insert(curves, (gpointer)space,
                        space == srgb ? power_new(SRGB, SRGB_EXPONENT) : profile_curve_new(space));
  return g_hash_table_lookup(curves, space);
}

const TgToneCurve *tg_babls_inverse_of(const Babl *format)
{
  const TgToneCurve *curve = tg_tone_curve_of(format);
  return curve ? curve->babls_inverse : NULL;
}

static double signed_power(double base, double exponent)
{
  return copysign(pow(fabs(base), exponent), base);
}

static double sampled_at(const TgToneCurve *curve, double x, int color)
{
  const Samples *samples = &curve->samples[color];
  const double *values = samples->values;
  if (!(x >= 0 && x <= 1))
    return curve->beyond[0] && isfinite(x)
               ? by_babl(curve->beyond[0], x, color)
               : values[0] + (values[STEPS] - values[0]) * signed_power(x, samples->exponent);
  int step = MIN((int)(x * STEPS), STEPS - 1);
  return values[step] + (x * STEPS - step) * (values[step + 1] - values[step]);
}

static double sampled_inverse_at(const TgToneCurve *curve, double y, int color)
{
  const Samples *samples = &curve->samples[color];
  const double *values = samples->values;
  if (!(y >= values[0] && y <= values[STEPS]))
    return curve->beyond[1] && isfinite(y)
               ? by_babl(curve->beyond[1], y, color)
               : signed_power((y - values[0]) / (values[STEPS] - values[0]), 1 / samples->exponent);
  int bucket = (int)fmin(sqrt(fmax(y, 0)) * BUCKETS, BUCKETS);
  int step = y < 0 ? 0 : samples->starts[bucket];
  for (int end = bucket < BUCKETS ? samples->starts[bucket + 1] + 1 : STEPS; end - step > 1;) {
    int middle = (step + end) / 2;
    *(values[middle] < y ? &step : &end) = middle;
  }
  return (step + (y - values[step]) / (values[step + 1] - values[step])) / STEPS;
}

typedef struct {
  double *samples;
  int count, channels, colors;
} Pixels;

/* Replaces each color sample `x` of the channel `color` by an expression of those two. */
#define REPLACE_COLORS(pixels, expression)                                           \
  for (int at = 0; at < (pixels).count * (pixels).channels; at += (pixels).channels) \
    for (int color = 0; color < (pixels).colors; color++) {                          \
      double x = (pixels).samples[at + color];                                       \
      (pixels).samples[at + color] = (expression);                                   \
    }

static void apply(const TgToneCurve *restrict curve, Pixels pixels)
{
  if (curve->kind == SRGB) {
    REPLACE_COLORS(pixels,
                   x > SRGB_STRAIGHT_UP_TO
                       ? tg_raise(&curve->power, (x + SRGB_OFFSET) * (1 / (1 + SRGB_OFFSET)))
                       : x * (1 / TG_SRGB_SLOPE))
  } else if (curve->kind == POWER) {
    REPLACE_COLORS(pixels, tg_raise(&curve->power, x))
  } else {
    REPLACE_COLORS(pixels, sampled_at(curve, x, color))
  }
}

static void invert(const TgToneCurve *restrict curve, Pixels pixels)
{
  if (curve->kind == SRGB) {
    REPLACE_COLORS(pixels, x > SRGB_STRAIGHT_UP_TO_LIGHT
                               ? (1 + SRGB_OFFSET) * tg_raise(&curve->root, x) - SRGB_OFFSET
                               : x * TG_SRGB_SLOPE)
  } else if (curve->kind == POWER) {
    REPLACE_COLORS(pixels, tg_raise(&curve->root, x))
  } else {
    REPLACE_COLORS(pixels, sampled_inverse_at(curve, x, color))
  }
}

double tg_light_of(const Babl *format, double value)
{
  const TgToneCurve *curve = tg_tone_curve_of(format);
  if (curve)
    apply(curve, (Pixels){&value, 1, 1, 1});
  return value;
}

TgCurveChange tg_curve_change(const Babl *from, const Babl *to)
{
  const TgToneCurve *start = tg_tone_curve_of(from), *end = tg_tone_curve_of(to);
  return start == end ? (TgCurveChange){0} : (TgCurveChange){{NULL, start}, {end, NULL}};
}

static void change_doubles(const TgCurveChange *change, Pixels pixels)
{
  for (int i = 0; i < 2; i++)
    if (change->applied[i])
      apply(change->applied[i], pixels);
  for (int i = 0; i < 2; i++)
    if (change->inverted[i])
      invert(change->inverted[i], pixels);
}

void tg_change_curve(const TgCurveChange *change, const Babl *format, void *pixels, int count)
{
  if (!change->applied[0] && !change->applied[1] && !change->inverted[0] && !change->inverted[1])
    return;
  int channels = babl_format_get_n_components(format);
  int colors = channels - babl_format_has_alpha(format);
  if (babl_format_get_bytes_per_pixel(format) == channels * (int)sizeof(double)) {
    change_doubles(change, (Pixels){pixels, count, channels, colors});
    return;
  }
  double batch[TG_MAX_CHANNELS * BATCH] = {0};
  for (int done = 0; done < count; done += BATCH) {
    float *floats = (float *)pixels + (gsize)done * channels;
    int size = MIN(BATCH, count - done);
    for (int i = 0; i < size * channels; i++)
      batch[i] = floats[i];
    change_doubles(change, (Pixels){batch, size, channels, colors});
    for (int i = 0; i < size * channels; i++)
      floats[i] = (float)batch[i];
  }
}
