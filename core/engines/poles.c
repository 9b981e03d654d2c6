#include "poles.h"

#include "base/samples.h"
#include "base/sizes.h"

#include <math.h>

/* A pole this close to 1 needs the careful recursion of poles_tmpl.c, since the plain one amplifies
 * its rounding by 1 / |1 − pole|. */
#define NEAR_UNIT 0.125

/* Before the first sample, a section's state is Σ pole^m x[−1 − m] over the extended line. This
 * collects that sum into one weight for each sample of the line itself. */
static bool weigh_start(TgPolesState *state, const TgLineSpec *spec)
{
  double slowest = 0;
  for (int k = 0; k < state->poles.count; k++)
    slowest = fmax(slowest, cabs(state->poles.pole[k]));
  int terms = 1 + (int)ceil(log(tg_negligible(spec->type) / 4) / log(slowest));
  state->count = spec->boundary == TG_BOUNDARY_ZERO    ? 0
                 : spec->boundary == TG_BOUNDARY_CLAMP ? 1
                                                       : tg_min(terms, spec->length);
  state->first = spec->boundary == TG_BOUNDARY_WRAP ? spec->length - state->count : 0;

  size_t size = (size_t)state->count * state->order;
  double *sums = tg_arena_alloc(spec->arena, size, sizeof *sums);
  state->start_weights = tg_arena_alloc(spec->arena, size, tg_sample_size(spec->type));
  if (!sums || !state->start_weights)
    return false;

  for (int part = 0; part < state->order && state->count > 0; part++) {
    double complex power = 1;
    for (int m = 0; m < terms && fabs(creal(power)) + fabs(cimag(power)) > 1e-30; m++) {
      size_t index = tg_fold(-1 - m, spec->length, spec->boundary) - state->first;
      sums[index * state->order + part] += part % 2 ? cimag(power) : creal(power);
      power *= state->poles.pole[part / 2];
    }
  }
  for (size_t i = 0; i < size; i++)
    tg_set_sample(state->start_weights, spec->type, i, sums[i]);
  return true;
}

bool tg_prepare_poles(const TgFactor *factor, const TgLineSpec *spec, TgStage *stage)
{
  TgPolesState *state = tg_arena_alloc(spec->arena, 1, sizeof *state);
  if (!state)
    return false;
  state->poles = factor->poles;
  state->order = 2 * state->poles.count - (cimag(state->poles.pole[state->poles.count - 1]) == 0);
  for (int k = 0; k < state->poles.count; k++)
    state->near_unit |= cabs(1 - state->poles.pole[k]) < NEAR_UNIT;
  stage->state = state;
  return weigh_start(state, spec);
}
