/* A sum of one-pole recursions s[n] = x[n] + pole · s[n − 1], run forwards and backwards. The two
 * sweeps are interleaved, so that each computes while the other waits for its last result.
 *
 * With a pole near 1, s is so much larger than x that adding one to the other rounds x away. So s
 * is kept as a base plus a small change, and every BLOCK samples the change is moved into the base:
 * change[n] = x[n] + drive + pole · change[n − 1], where drive = (pole − 1) · base. */
#include "poles.h"
#include "routines.h"

#define BLOCK 16
/* A starting state is summed this many terms at a time, which keeps its rounding small. */
#define START_BLOCK 64

/* NOLINTNEXTLINE(bugprone-macro-parentheses): k is declared here. */
#define EACH_SECTION(k, order) UNROLLED for (int k = 0; 2 * (k) < (order); (k)++)
#define IS_PAIR(k, order) (2 * (k) + 1 < (order))

typedef struct {
  Real re, im;
} Coefficient;

typedef struct {
  Coefficient pole[TG_MAX_SECTIONS], pole_less_1[TG_MAX_SECTIONS], residue[TG_MAX_SECTIONS];
  Real center; /* h[0], less what the two sweeps give it */
} Filter;

typedef struct {
  Vec re, im;
} Complex;

typedef struct {
  Complex base[TG_MAX_SECTIONS], change[TG_MAX_SECTIONS], drive[TG_MAX_SECTIONS];
  Vec level; /* the bases' part of the output */
} Sweep;

static Coefficient rounded(double complex value)
{
  return (Coefficient){(Real)creal(value), (Real)cimag(value)};
}

/* a · b + c; without `pair`, of the real parts alone. */
ALWAYS_INLINE Complex multiply_add(Coefficient a, Complex b, Complex c, bool pair)
{
  if (!pair)
    return (Complex){c.re + a.re * b.re, zero};
  return (Complex){(c.re - a.im * b.im) + a.re * b.re, (c.im + a.im * b.re) + a.re * b.im};
}

ALWAYS_INLINE void start_sweeps(const TgPolesState *state, const Vec *in, int length, int order,
                                Sweep *forward, Sweep *backward)
{
  const Real *weights = state->start_weights;
  const Vec *head = in + state->first, *tail = in + length - 1 - state->first;
  for (int start = 0; start < state->count; start += START_BLOCK) {
    Vec sums[2][2 * TG_MAX_SECTIONS] = {0};
    for (ptrdiff_t i = start, end = tg_min(start + START_BLOCK, state->count); i < end; i++) {
      UNROLLED
      for (int part = 0; part < order; part++) {
        sums[0][part] += weights[i * order + part] * head[i];
        sums[1][part] += weights[i * order + part] * tail[-i];
      }
    }
    UNROLLED
    for (int part = 0; part < order; part++) {
      Complex *ahead = &forward->change[part / 2], *behind = &backward->change[part / 2];
      *(part % 2 ? &ahead->im : &ahead->re) += sums[0][part];
      *(part % 2 ? &behind->im : &behind->re) += sums[1][part];
    }
  }
}

ALWAYS_INLINE void rebase(const Filter *filter, Sweep *sweep, int order)
{
  Complex level = {zero, zero};
  EACH_SECTION(k, order)
  {
    Complex *base = &sweep->base[k], *change = &sweep->change[k];
    *base = (Complex){base->re + change->re, base->im + change->im};
    *change = (Complex){zero, zero};
    sweep->drive[k] = multiply_add(filter->pole_less_1[k], *base, *change, IS_PAIR(k, order));
    level = multiply_add(filter->residue[k], *base, level, IS_PAIR(k, order));
  }
  sweep->level = level.re;
}

/* Takes in one sample, and adds the sweep's output to `sum`. */
ALWAYS_INLINE Vec advance(const Filter *filter, Sweep *sweep, Vec x, Vec sum, int order)
{
  Complex output = {sum, zero};
  EACH_SECTION(k, order)
  {
    Complex input = {x + sweep->drive[k].re, sweep->drive[k].im};
    sweep->change[k] = multiply_add(filter->pole[k], sweep->change[k], input, IS_PAIR(k, order));
    output = multiply_add(filter->residue[k], sweep->change[k], output, IS_PAIR(k, order));
  }
  return output.re + sweep->level;
}

/* Steps `from`…`to` − 1 of both sweeps. The first to reach a sample sets it; the other adds. */
ALWAYS_INLINE void run_steps(const Filter *filter, Sweep *forward, Sweep *backward, const Vec *in,
                             Vec *out, int length, int from, int to, bool adds, bool near_unit,
                             int order)
{
  int block = near_unit ? BLOCK : length;
  for (int start = from; start < to; start += block) {
    if (near_unit) {
      rebase(filter, forward, order);
      rebase(filter, backward, order);
    }
    for (ptrdiff_t i = start, end = tg_min(start + block, to); i < end; i++) {
      ptrdiff_t j = length - 1 - i;
      out[i] = advance(filter, forward, in[i], adds ? out[i] : filter->center * in[i], order);
      out[j] = advance(filter, backward, in[j], adds ? out[j] : filter->center * in[j], order);
    }
  }
}

ALWAYS_INLINE void run(const TgStage *stage, const TgBundle *bundle, int order)
{
  const TgPolesState *state = stage->state;
  Filter filter = {0};
  double center = state->poles.direct;
  EACH_SECTION(k, order)
  {
    filter.pole[k] = rounded(state->poles.pole[k]);
    filter.pole_less_1[k] = rounded(state->poles.pole[k] - 1);
    filter.residue[k] = rounded(state->poles.residue[k]);
    center -= filter.residue[k].re;
  }
  filter.center = (Real)center;

  const Vec *in = bundle->in;
  Vec *out = bundle->out;
  int length = stage->in_length, half = length / 2;
  Sweep forward = {0}, backward = {0};
  start_sweeps(state, in, length, order, &forward, &backward);
  run_steps(&filter, &forward, &backward, in, out, length, 0, half, false, state->near_unit, order);
  out[half] = length % 2 ? filter.center * in[half] : out[half];
  run_steps(&filter, &forward, &backward, in, out, length, half, length, true, state->near_unit,
            order);
}

void VARIANT(tg_run_poles)(const TgStage *stage, const TgBundle *bundle)
{
  switch (((const TgPolesState *)stage->state)->order) {
  case 1:
    run(stage, bundle, 1);
    break;
  case 2:
    run(stage, bundle, 2);
    break;
  case 3:
    run(stage, bundle, 3);
    break;
  case 4:
    run(stage, bundle, 4);
    break;
  default:
    run(stage, bundle, 5);
  }
}
