#include "scales.h"

#include "base/sizes.h"
#include "blur/methods/methods.h"

#include <float.h>
#include <math.h>

/* The start of this range is fixed, and the range has a grid at any tolerance. That limits κ to a
 * quarter of its σ, at which a weight is off by 1.3e-6 of itself: invisible even beside a light. */
#define ANCHOR_RANGE 6
#define ANCHOR_SIGMA 3.4

/* The shares of the tolerance that each error may take. */
#define ALIAS_SHARE 0.3
#define CUT_SHARE 0.15
#define INTERPOLATION_SHARE 0.4

/* A cutoff's ends, over its range's start. The upper one times √2 stays under 0.8, so that pixels
 * on a slope of up to about 0.04 count fully for each other. */
#define CUTOFF_NONE 0.36F
#define CUTOFF_FULL 0.56F

TgScales tg_scales(double tolerance)
{
  double kappa = sqrt(log(2 / (ALIAS_SHARE * tolerance)) / 2) / TG_PI;
  TgScales scales = {tolerance, fmin(kappa, tg_range_start(ANCHOR_RANGE) / 4),
                     .quantile = tg_gaussian_quantile(CUT_SHARE * tolerance)};
  while (tg_range_start(scales.first_coarse_range) < 4 * scales.kappa)
    scales.first_coarse_range++;
  return scales;
}

float tg_range_start(int range)
{
  if (range == 0)
    return TG_LEAST_SIGMA;
  double start = ANCHOR_SIGMA / (1 << ANCHOR_RANGE / 2) * (1 << range / 2);
  return (float)(range % 2 ? start * sqrt(2) : start);
}

int tg_range_of(float sigma)
{
  int range = 0;
  while (range + 1 < TG_RANGES && sigma >= tg_range_start(range + 1))
    range++;
  return range;
}

int tg_level_of_range(const TgScales *scales, int range)
{
  return range < scales->first_coarse_range ? 0 : 1 + (range - scales->first_coarse_range) / 2;
}

int tg_first_range_of(const TgScales *scales, int level)
{
  return scales->first_coarse_range + 2 * (level - 1);
}

static double reducing_width(const TgScales *scales, int level)
{
  return level == 0 ? 0 : sqrt(2) * scales->kappa * (1 << level);
}

static TgBell bell_of(const TgScales *scales, double width, int level, double margin)
{
  int radius = (int)ceil(scales->quantile * width + margin);
  return (TgBell){(float)(-0.5 / (width * width)), tg_max(radius, 1), level, 1 << level};
}

TgBell tg_reducing_bell(const TgScales *scales, int level)
{
  return bell_of(scales, reducing_width(scales, level), level, -0.5);
}

/* The width of the Gaussian whose samples have the variance σ², for σ < 1. Those samples are
 * q^(n²), and Σ (n² − σ²) q^(n²) = 0 is solved for q by Newton's method. */
static double narrow_width(double sigma)
{
  double variance = sigma * sigma, q = fmax(variance / 2, exp(-0.5 / variance));
  for (int step = 0; step < 4; step++) {
    double sum = -variance / 2, slope = 0, sample = 1, ratio = q;
    for (int n = 1; n <= 7; n++) {
      sample *= ratio;
      ratio *= q * q;
      sum += (n * n - variance) * sample;
      slope += (n * n - variance) * n * n * sample / q;
    }
    q -= sum / slope;
  }
  return sqrt(-0.5 / log(q));
}

TgBell tg_expanding_bell(const TgScales *scales, int level, double sigma)
{
  if (level == 0)
    return bell_of(scales, sigma < 1 ? narrow_width(sigma) : sigma, 0, -0.5);
  double reduced = reducing_width(scales, level);
  return bell_of(scales, sqrt(sigma * sigma - reduced * reduced), level, (1 << level) / 2.0);
}

int tg_scales_reach(const TgScales *scales, int level, double sigma)
{
  return tg_expanding_bell(scales, level, sigma).radius +
         (level > 0 ? tg_reducing_bell(scales, level).radius : 0);
}

/* The nodes are Chebyshev's. With n of them, half the ℓ1 error of the kernel is at most (cw)ⁿ,
 * where w is the interval's half width over its middle. The factors c were found numerically. */
int tg_place_nodes(const TgScales *scales, float low, float high, float *nodes)
{
  double middle = (low + high) / 2.0, half = (high - low) / 2.0;
  double c = low >= tg_range_start(3) ? 0.82 : fmin(0.6 + 0.7 * low, 0.99);
  double ratio = c * half / fmax(middle, tg_range_start(1));
  double bound = fmax(INTERPOLATION_SHARE * scales->tolerance, FLT_EPSILON);
  int count = 1;
  for (double error = ratio; error > bound && count < TG_MAX_NODES; count++)
    error *= ratio;
  for (int i = 0; i < count; i++)
    nodes[i] = (float)(middle + half * cos((2 * i + 1) * TG_PI / (2 * count)));
  return count;
}

/* Range 0 spans far more than half an octave. So both its ends have its own cutoff, by which every
 * pixel counts fully unless its σ is 0. */
TgCutoff tg_cutoff(int range)
{
  float start = tg_range_start(range == 1 ? 0 : range);
  return (TgCutoff){CUTOFF_NONE * start, CUTOFF_FULL * start};
}
