/* Raises doubles to a fixed power, to 15 digits and several times as fast as pow().
 *
 * The power is tabulated at points that are evenly spaced within each octave, so that the top bits
 * of a double say which is nearest. From there a binomial series takes over. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

#define TG_POWER_LEAST_OCTAVE (-14)
#define TG_POWER_OCTAVES 15
#define TG_POWER_POINT_BITS 7
#define TG_POWER_POINTS (TG_POWER_OCTAVES << TG_POWER_POINT_BITS)
#define TG_POWER_TERMS 6

typedef struct {
  double exponent, binomials[TG_POWER_TERMS];
  struct {
    double reciprocal, power;
  } points[TG_POWER_POINTS];
} TgPower;

void tg_power_init(TgPower *power, double exponent);

/* A negative base gives the negative of its magnitude's power. */
static inline double tg_raise(const TgPower *power, double base)
{
  uint64_t bits;
  memcpy(&bits, &base, sizeof bits);
  uint64_t index = (bits >> (52 - TG_POWER_POINT_BITS)) -
                   ((uint64_t)(1023 + TG_POWER_LEAST_OCTAVE) << TG_POWER_POINT_BITS);
  if (index >= TG_POWER_POINTS)
    return copysign(pow(fabs(base), power->exponent), base);
  const double *b = power->binomials;
  double x = base * power->points[index].reciprocal - 1, square = x * x;
  return power->points[index].power *
         (1 + b[1] * x + square * (b[2] + b[3] * x + square * (b[4] + b[5] * x)));
}
