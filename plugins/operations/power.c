#include "power.h"

void tg_power_init(TgPower *power, double exponent)
{
  power->exponent = exponent;
  power->binomials[0] = 1;
  for (int k = 1; k < TG_POWER_TERMS; k++)
    power->binomials[k] = power->binomials[k - 1] * (exponent - k + 1) / k;
  int per_octave = 1 << TG_POWER_POINT_BITS;
  for (int i = 0; i < TG_POWER_POINTS; i++) {
    double point = ldexp(1 + (i % per_octave + 0.5) / per_octave,
                         TG_POWER_LEAST_OCTAVE + (i >> TG_POWER_POINT_BITS));
    power->points[i].reciprocal = 1 / point;
    power->points[i].power = pow(point, exponent);
  }
}
