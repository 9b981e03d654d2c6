#include "taps.h"

#include "base/samples.h"

double *tg_taps_weights(const TgTaps *taps, TgArena *arena)
{
  double *weights = tg_arena_alloc(arena, (size_t)taps->radius + 1, sizeof(double));
  if (!weights)
    return NULL;
  taps->shape(taps->sigma, taps->radius, weights);
  double sum = 0;
  for (int n = taps->radius; n > 0; n--)
    sum += 2 * weights[n];
  sum += weights[0];
  for (int n = 0; n <= taps->radius; n++)
    weights[n] /= sum;
  return weights;
}

bool tg_taps_state(const TgTaps *taps, TgArena *arena, TgSampleType type, TgTapsState *state)
{
  const double *weights = tg_taps_weights(taps, arena);
  if (!weights)
    return false;
  state->radius = taps->radius;
  state->weights = tg_arena_alloc(arena, (size_t)taps->radius + 1, tg_sample_size(type));
  if (!state->weights)
    return false;
  for (int n = 0; n <= taps->radius; n++)
    tg_set_sample(state->weights, type, n, weights[n]);
  return true;
}

bool tg_prepare_taps(const TgFactor *factor, const TgLineSpec *spec, TgStage *stage)
{
  TgTapsState *state = tg_arena_alloc(spec->arena, 1, sizeof *state);
  stage->margin = factor->taps.radius;
  stage->state = state;
  return state && tg_taps_state(&factor->taps, spec->arena, spec->type, state);
}
