/* Polar coordinates for the *_tmpl.c files, in forms that the compiler vectorizes in a loop. */
#pragma once

#include "engines/kernel.h"
#include "simd/vector.h"

#include <tgmath.h>

#define TAN_SIXTEENTH_TURN ((Real)0.41421356237309505)

/* The smaller of |x| and |y| over the larger, or 0. */
ALWAYS_INLINE Real slope_of(Real x, Real y)
{
  Real a = fabs(x), b = fabs(y), larger = a > b ? a : b;
  return (a > b ? b : a) / (larger > 0 ? larger : 1);
}

/* √(x² + y²), without squares that could overflow. */
ALWAYS_INLINE Real length_of(Real x, Real y)
{
  Real slope = slope_of(x, y);
  return (fabs(x) > fabs(y) ? fabs(x) : fabs(y)) * sqrt(1 + slope * slope);
}

/* The angle from +x towards +y as a fraction of a turn, from −½ to ½. It is ½ along −x, and 0 at
 * the origin. Taylor's series about the nearest eighth of a turn. */
ALWAYS_INLINE Real turns_of(Real x, Real y)
{
  Real slope = slope_of(x, y);
  bool diagonal = slope > TAN_SIXTEENTH_TURN;
  Real t = diagonal ? (slope - 1) / (slope + 1) : slope, series = 0;
  _Pragma("GCC unroll 20") for (int n = TG_REAL_BYTES == 4 ? 17 : 39; n > 0; n -= 2)
  {
    series = (Real)(1.0 / n) - t * t * series;
  }

  Real turns = t * series * (Real)(0.5 / TG_PI) + (diagonal ? (Real)0.125 : 0);
  turns = fabs(y) > fabs(x) ? (Real)0.25 - turns : turns;
  turns = x < 0 ? (Real)0.5 - turns : turns;
  return y < 0 ? -turns : turns;
}
