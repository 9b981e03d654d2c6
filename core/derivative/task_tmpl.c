/* The vector loops of the derivative: stencils, the quotient rule, and the outputs (task.h). */
#include "picture/analytic-math.h"
#include "task.h"

/* Enough independent sums to hide the latency of a multiply-add. */
#define SUMS 8

/* A smoothed weight up to this is rounding. Weights are always in double. */
#define LEAST_WEIGHT ((Real)1e-10)

/* A change per σ up to this is rounding, and does not count towards the direction. */
#define LEAST_SLOPE 1e-7

#define DOUBLE_LANES (TG_VECTOR_BYTES / 8)
typedef double Doubles __attribute__((vector_size(TG_VECTOR_BYTES)));

#define SAMPLE_AT(lane, samples) (samples)[lane]
#if DOUBLE_LANES == 2
#define WIDENED(samples) ((Doubles){LANES_2(SAMPLE_AT, samples, 0)})
#elif DOUBLE_LANES == 4
#define WIDENED(samples) ((Doubles){LANES_4(SAMPLE_AT, samples, 0)})
#else
#define WIDENED(samples) ((Doubles){LANES_8(SAMPLE_AT, samples, 0)})
#endif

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

ALWAYS_INLINE void accumulate_vectors(const TgStencil *stencil, TgView in, double *all, int at,
                                      int vectors)
{
  Doubles sums[SUMS], *place = (Doubles *)(all + at);
  UNROLLED
  for (ptrdiff_t v = 0; v < vectors; v++)
    sums[v] = place[v];
  for (int n = 0; n < stencil->count; n++) {
    UNROLLED
    for (ptrdiff_t v = 0; v < vectors; v++)
      sums[v] += stencil->weights[n] * WIDENED(row_at(in, n) + at + v * DOUBLE_LANES);
  }
  UNROLLED
  for (ptrdiff_t v = 0; v < vectors; v++)
    place[v] = sums[v];
}

static void accumulate(const TgStencil *stencil, TgView in, double *sums, int count)
{
  int at = 0;
  for (; at + SUMS * DOUBLE_LANES <= count; at += SUMS * DOUBLE_LANES)
    accumulate_vectors(stencil, in, sums, at, SUMS);
  for (; at < count; at += DOUBLE_LANES)
    accumulate_vectors(stencil, in, sums, at, 1);
}

static void round_sums(const double *sums, void *out, int count)
{
  for (int i = 0; i < count; i++)
    ((Real *)out)[i] = (Real)sums[i];
}

static const Real *field_row(const TgDerivativeTask *task, TgView fields, int x, int y)
{
  int f = 0;
  while (task->fields[f].x != x || task->fields[f].y != y)
    f++;
  return row_at(fields, f);
}

/* The last plane holds the derivatives of the smoothed weight W, and the others those of N = W·L,
 * where L is the color. This replaces N's by L's, from the lowest order up, by Leibniz's rule. It
 * leaves 1/W in the place of W. */
ALWAYS_INLINE void divide_by_weight(const TgDerivativeTask *task, TgView fields, int count,
                                    int colors)
{
  Real *blurred = row_at(fields, 0);
  Real outside_weight = (Real)task->analytic->outside_weight;
  for (int i = 0; i < count; i += colors + 1) {
    Real weight = blurred[i + colors] + outside_weight;
    blurred[i + colors] = weight > LEAST_WEIGHT ? 1 / weight : 0;
  }

  for (int f = 0; f < task->field_count; f++) {
    TgField field = task->fields[f];
    Real *row = row_at(fields, f);
    for (int g = 1; g <= f; g++) {
      TgField part = task->fields[g];
      if (part.x > field.x || part.y > field.y)
        continue;
      const Real *weight = row_at(fields, g);
      const Real *rest = field_row(task, fields, field.x - part.x, field.y - part.y);
      Real binomial = g < f && (field.x == 2 || field.y == 2) ? 2 : 1;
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

static void combine(const TgDerivativeTask *task, TgView fields, void *out, int count)
{
  if (task->analytic->weighted && task->layout.channels == 4)
    divide_by_weight(task, fields, count, 3);
  else if (task->analytic->weighted)
    divide_by_weight(task, fields, count, task->layout.channels - 1);

  TgDerivative output = task->params->output;
  if (output == TG_DERIVATIVE_GRADIENT || output == TG_DERIVATIVE_DIRECTION)
    find_gradient(task, field_row(task, fields, 1, 0), field_row(task, fields, 0, 1), out, count);
  else if (output == TG_DERIVATIVE_LAPLACIAN)
    add_rows(field_row(task, fields, 2, 0), field_row(task, fields, 0, 2), out, count);
  else
    memcpy(out, row_at(fields, task->field_count - 1), count * sizeof(Real));
}

extern const TgDerivativeRoutines VARIANT(tg_derivative_routines);
const TgDerivativeRoutines VARIANT(tg_derivative_routines) = {apply, accumulate, round_sums,
                                                              combine};
