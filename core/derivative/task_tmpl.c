/* The vector loops of the derivative: stencils, the quotient rule, and the outputs (task.h). */
#include "picture/analytic-math.h"
#include "task.h"

/* Enough independent sums to hide the latency of a multiply-add. */
#define SUMS 8

/* A smoothed weight up to this is rounding. Weights are always in double. */
#define LEAST_WEIGHT ((Real)1e-10)

/* A change per σ up to this is rounding, and does not count towards the direction. */
#define LEAST_SLOPE 1e-7

ALWAYS_INLINE void apply_vectors(const TgStencil *stencil, TgView in, Real *out, int at,
                                 int vectors, bool subtracts)
{
  Vec sums[SUMS] = {0}, center[SUMS] = {0};
  UNROLLED
  for (ptrdiff_t v = 0; v < vectors; v++)
    center[v] = subtracts ? load(row_at(in, stencil->center) + at + v * LANES) : zero;
  for (int n = 0; n < stencil->count; n++) {
    UNROLLED
    for (ptrdiff_t v = 0; v < vectors; v++)
      sums[v] += (Real)stencil->weights[n] * (load(row_at(in, n) + at + v * LANES) - center[v]);
  }
  UNROLLED
  for (ptrdiff_t v = 0; v < vectors; v++)
    store(out + at + v * LANES, sums[v]);
}

ALWAYS_INLINE void apply_row(TgStencil stencil, TgView in, Real *out, int count, bool subtracts)
{
  int at = 0;
  for (; at + SUMS * LANES <= count; at += SUMS * LANES)
    apply_vectors(&stencil, in, out, at, SUMS, subtracts);
  for (; at < count; at += LANES)
    apply_vectors(&stencil, in, out, at, 1, subtracts);
}

static void apply(const TgStencil *stencil, TgView in, void *out, int count)
{
  if (stencil->center >= 0)
    apply_row(*stencil, in, out, count, true);
  else
    apply_row(*stencil, in, out, count, false);
}

static void widen(const void *in, double *out, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = ((const Real *)in)[i];
}

static void round_sums(const double *sums, void *out, int count)
{
  for (int i = 0; i < count; i++)
    ((Real *)out)[i] = (Real)sums[i];
}

static const Real *partial_row(const TgDerivativeTask *task, TgView partials, int x, int y)
{
  int f = 0;
  while (task->partials[f].x != x || task->partials[f].y != y)
    f++;
  return row_at(partials, f);
}

/* The last plane holds the derivatives of the smoothed weight W, and the others those of N = W·L,
 * where L is the color. This replaces N's by L's, from the lowest order up, by Leibniz's rule. It
 * leaves 1/W in the place of W. */
ALWAYS_INLINE void divide_by_weight(const TgDerivativeTask *task, TgView partials, int count,
                                    int colors)
{
  Real *blurred = row_at(partials, 0);
  Real outside_weight = (Real)task->analytic->outside_weight;
  for (int i = 0; i < count; i += colors + 1) {
    Real weight = blurred[i + colors] + outside_weight;
    blurred[i + colors] = weight > LEAST_WEIGHT ? 1 / weight : 0;
  }

  for (int f = 0; f < task->partial_count; f++) {
    TgPartial partial = task->partials[f];
    Real *row = row_at(partials, f);
    for (int g = 1; g <= f; g++) {
      TgPartial part = task->partials[g];
      if (part.x > partial.x || part.y > partial.y)
        continue;
      const Real *weight = row_at(partials, g);
      const Real *rest = partial_row(task, partials, partial.x - part.x, partial.y - part.y);
      Real binomial = g < f && (partial.x == 2 || partial.y == 2) ? 2 : 1;
      for (int i = 0; i < count; i += colors + 1)
        for (int c = 0; c < colors; c++)
          row[i + c] -= binomial * weight[i + colors] * rest[i + c];
    }
    for (int i = 0; i < count; i += colors + 1)
      for (int c = 0; c < colors; c++)
        row[i + c] *= blurred[i + colors];
  }
}

static void find_gradient(const TgDerivativeTask *task, const Real *dx, const Real *dy, Real *out,
                          int count)
{
  Real least = (Real)(LEAST_SLOPE / fmax(task->params->sigma, 1));
  if (task->params->output == TG_DERIVATIVE_GRADIENT)
    for (int i = 0; i < count; i++)
      out[i] = length_of(dx[i], dy[i]);
  else
    for (int i = 0; i < count; i++)
      out[i] = turns_of(fabs(dx[i]) > least ? dx[i] : 0, fabs(dy[i]) > least ? dy[i] : 0);
}

static void add_rows(const Real *a, const Real *b, Real *out, int count)
{
  for (int i = 0; i < count; i++)
    out[i] = a[i] + b[i];
}

static void combine(const TgDerivativeTask *task, TgView partials, void *out, int count)
{
  if (task->analytic->weighted && task->layout.channels == 4)
    divide_by_weight(task, partials, count, 3);
  else if (task->analytic->weighted)
    divide_by_weight(task, partials, count, task->layout.channels - 1);

  TgDerivative output = task->params->output;
  if (output == TG_DERIVATIVE_GRADIENT || output == TG_DERIVATIVE_DIRECTION)
    find_gradient(task, partial_row(task, partials, 1, 0), partial_row(task, partials, 0, 1), out,
                  count);
  else if (output == TG_DERIVATIVE_LAPLACIAN)
    add_rows(partial_row(task, partials, 2, 0), partial_row(task, partials, 0, 2), out, count);
  else
    memcpy(out, row_at(partials, task->partial_count - 1), count * sizeof(Real));
}

extern const TgDerivativeRoutines VARIANT(tg_derivative_routines);
const TgDerivativeRoutines VARIANT(tg_derivative_routines) = {apply, widen, round_sums, combine};
