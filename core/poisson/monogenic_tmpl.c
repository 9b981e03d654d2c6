/* The vector loops of the monogenic signal: its amplitude, phase and orientation. */
#include "monogenic.h"
#include "picture/analytic-math.h"

/* The transforms' rounding error in a picture whose values are about 1. */
#define ROUNDING ((Real)(TG_REAL_BYTES == 4 ? 1e-6 : 1e-13))

/* With N the weighted color and W the weight, a low-pass is N/W, and so a band is
 * (band N − mean × band W) / fine W, where `mean` is the coarse low-pass. The Riesz pair is
 * treated alike. In a gap the fine W may be nearly 0, so the divisor is the larger of the two. */
static void unweigh(const TgMonogenicRow *row)
{
  int last = row->planes - 1;
  /* In a hole the weight is small, and dividing by it would lift rounding above ROUNDING. */
  Real least = row->has_holes ? ROUNDING : 0;
  Real *const responses[] = {row->band, row->riesz_x, row->riesz_y};
  for (ptrdiff_t at = 0; at < (ptrdiff_t)row->count * row->planes; at += row->planes) {
    const Real *lowpass = (Real *)row->lowpass + at;
    Real coarse = lowpass[last] + (Real)row->outside_weight;
    Real fine = coarse + fmax(responses[0][at + last], (Real)0);
    Real per_coarse = coarse > ROUNDING ? 1 / coarse : 0, per_fine = per_coarse > 0 ? 1 / fine : 0;
    for (int i = 0; i < 3; i++) {
      for (int c = 0; c < last && responses[i]; c++) {
        Real weighted = responses[i][at + c] - lowpass[c] * per_coarse * responses[i][at + last];
        responses[i][at + c] = (fabs(weighted) < least ? 0 : weighted) * per_fine;
      }
    }
  }
}

/* Rounding must not decide an angle. */
ALWAYS_INLINE Real without_rounding(Real value)
{
  return fabs(value) > ROUNDING ? value : 0;
}

/* Returns 1 if the Riesz pair points along the orientation, and −1 if against it. */
ALWAYS_INLINE Real sense_of(Real x, Real y)
{
  return (x != 0 ? x : y) < 0 ? -1 : 1;
}

static void combine(const TgMonogenicRow *row)
{
  if (row->lowpass)
    unweigh(row);

  int count = row->count * row->planes;
  Real *band = row->band, *xs = row->riesz_x, *ys = row->riesz_y, *out = row->out;
  switch (row->output) {
  case TG_POISSON_AMPLITUDE:
    for (int i = 0; i < count; i++)
      out[i] = length_of(band[i], length_of(xs[i], ys[i]));
    break;
  case TG_POISSON_PHASE:
    for (int i = 0; i < count; i++) {
      Real x = without_rounding(xs[i]), y = without_rounding(ys[i]);
      out[i] = turns_of(without_rounding(band[i]), sense_of(x, y) * length_of(x, y));
    }
    break;
  case TG_POISSON_ORIENTATION:
    for (int i = 0; i < count; i++) {
      Real x = without_rounding(xs[i]), y = without_rounding(ys[i]);
      out[i] = turns_of(fabs(x), sense_of(x, y) * y);
    }
    break;
  default: /* the output is one of the responses, and already in its place */
    break;
  }
}

extern const TgMonogenicRoutines VARIANT(tg_monogenic_routines);
const TgMonogenicRoutines VARIANT(tg_monogenic_routines) = {combine};
