#include "impulses.h"

#include "runner.h"

#include <math.h>

#define MIN_RADIUS 3
#define RADIUS_IN_SIGMAS 4.5
#define RADIUS_2D_IN_SIGMAS 3.8
#define MAX_SIGMA_2D 32
/* At the frequency BANDWIDTH / σ the Gaussian's gain has fallen to 5e-13. */
#define BANDWIDTH 1.2

static bool measure_side(TgImpulses *self, const TgComparison *comparison, TgSide side,
                         const double *reference, GCancellable *cancellable, TgError *error)
{
  gsize length = 2 * self->radius + 1, side_2d = 2 * self->radius_2d + 1;
  self->responses[side] = g_new0(double, length);
  self->errors[side] = g_new(double, length);
  self->responses_2d[side] = g_new(double, side_2d *side_2d);

  TgRunner runner;
  tg_runner_init(&runner, &comparison->sides[side], &comparison->conditions, cancellable);
  if (!tg_measure_impulse(&runner.subject, self->radius, 0, self->responses[side], error) ||
      !tg_measure_frequencies(&runner.subject, self->highest_frequency, TG_FREQUENCIES,
                              self->gains[side], error))
    return false;
  for (gsize i = 0; i < length; i++)
    self->errors[side][i] = self->responses[side][i] - reference[i];
  runner.params.sigma_x = runner.params.sigma_y = self->sigma_2d;
  return tg_measure_impulse(&runner.subject, self->radius_2d, self->radius_2d,
                            self->responses_2d[side], error);
}

TgImpulses *tg_impulses_new(const TgComparison *comparison, GCancellable *cancellable,
                            GError **error)
{
  TgImpulses *self = g_new0(TgImpulses, 1);
  self->sigma = comparison->conditions.sigma;
  self->radius = MAX(MIN_RADIUS, (int)ceil(RADIUS_IN_SIGMAS * self->sigma));
  self->highest_frequency = fmin(0.5, BANDWIDTH / self->sigma);
  self->sigma_2d = fmin(self->sigma, MAX_SIGMA_2D);
  self->radius_2d = MAX(MIN_RADIUS, (int)ceil(RADIUS_2D_IN_SIGMAS * self->sigma_2d));

  TgRunner exact;
  tg_runner_init(&exact, &(TgCandidate){.method = TG_CANDIDATE_EXACT}, &comparison->conditions,
                 cancellable);
  g_autofree double *reference = g_new(double, 2 * self->radius + 1);
  TgError cause;
  if (tg_measure_impulse(&exact.subject, self->radius, 0, reference, &cause) &&
      measure_side(self, comparison, TG_SIDE_A, reference, cancellable, &cause) &&
      measure_side(self, comparison, TG_SIDE_B, reference, cancellable, &cause))
    return self;
  tg_impulses_free(self);
  tg_propagate_failure(&cause, error);
  return NULL;
}

void tg_impulses_free(TgImpulses *impulses)
{
  for (TgSide side = 0; side < TG_SIDES; side++) {
    g_free(impulses->responses[side]);
    g_free(impulses->errors[side]);
    g_free(impulses->responses_2d[side]);
  }
  g_free(impulses);
}
