#include "srgb.h"

#include <math.h>
#include <string.h>

/* IEC 61966-2-1, with the limit in light at which babl has the two parts meet. */
#define EXPONENT 2.4
#define OFFSET 0.055
#define STRAIGHT_UP_TO 0.04045
#define STRAIGHT_UP_TO_LIGHT 0.003130804954

/* A power is tabulated at points that are evenly spaced within each octave from 2^LEAST_OCTAVE on,
 * so that the top bits of a double say which is nearest. From there a binomial series takes
 * over. */
#define LEAST_OCTAVE (-9)
#define OCTAVES 10
#define POINT_BITS 7
#define POINTS (OCTAVES << POINT_BITS)
#define SHIFT (52 - POINT_BITS)
#define FIRST_INDEX ((guint64)(1023 + LEAST_OCTAVE) << POINT_BITS)
#define TERMS 6

typedef struct {
  gsize is_ready;
  double exponent, binomials[TERMS];
  struct {
    double reciprocal, power;
  } points[POINTS];
} Power;

static void tabulate(Power *table, double exponent)
{
  if (!g_once_init_enter(&table->is_ready))
    return;
  table->exponent = exponent;
  table->binomials[0] = 1;
  for (int k = 1; k < TERMS; k++)
    table->binomials[k] = table->binomials[k - 1] * (exponent - k + 1) / k;
  for (int i = 0; i < POINTS; i++) {
    double point = ldexp(1 + (i % (1 << POINT_BITS) + 0.5) / (1 << POINT_BITS),
                         LEAST_OCTAVE + (i >> POINT_BITS));
    table->points[i].reciprocal = 1 / point;
    table->points[i].power = pow(point, exponent);
  }
  g_once_init_leave(&table->is_ready, TRUE);
}

static inline double raised(const Power *table, double base)
{
  guint64 bits;
  memcpy(&bits, &base, sizeof bits);
  guint64 index = (bits >> SHIFT) - FIRST_INDEX;
  if (index >= POINTS)
    return pow(base, table->exponent);
  const double *b = table->binomials;
  double x = base * table->points[index].reciprocal - 1, square = x * x;
  return table->points[index].power *
         (1 + b[1] * x + square * (b[2] + b[3] * x + square * (b[4] + b[5] * x)));
}

void tg_srgb_to_light(double *restrict pixels, int count, int channels, int colors)
{
  static Power table;
  tabulate(&table, EXPONENT);
  for (int i = 0; i < count; i++, pixels += channels)
    for (int c = 0; c < colors; c++)
      pixels[c] = pixels[c] > STRAIGHT_UP_TO
                      ? raised(&table, (pixels[c] + OFFSET) * (1 / (1 + OFFSET)))
                      : pixels[c] * (1 / TG_SRGB_SLOPE);
}

void tg_srgb_from_light(double *restrict pixels, int count, int channels, int colors)
{
  static Power table;
  tabulate(&table, 1 / EXPONENT);
  for (int i = 0; i < count; i++, pixels += channels)
    for (int c = 0; c < colors; c++)
      pixels[c] = pixels[c] > STRAIGHT_UP_TO_LIGHT
                      ? (1 + OFFSET) * raised(&table, pixels[c]) - OFFSET
                      : pixels[c] * TG_SRGB_SLOPE;
}

gboolean tg_has_srgb_curve(const Babl *format)
{
  BablModelFlag flags = babl_get_model_flags(format);
  if (!(flags & BABL_MODEL_FLAG_NONLINEAR))
    return (flags & BABL_MODEL_FLAG_PERCEPTUAL) != 0;
  const Babl *red, *green, *blue, *srgb = babl_trc("sRGB");
  babl_space_get(babl_format_get_space(format), NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL,
                 &red, &green, &blue);
  return red == srgb && green == srgb && blue == srgb;
}
