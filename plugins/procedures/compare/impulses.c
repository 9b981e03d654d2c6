#include "impulses.h"

#include "runner.h"

#include <math.h>

#define MIN_RADIUS 3
#define RADIUS_IN_SIGMAS 4.5
#define PLANE_RADIUS_IN_SIGMAS 3.8
#define MAX_PLANE_SIGMA 32
/* Divided by σ, the frequency at which the Gaussian's gain is 5e-13. */
#define BANDWIDTH 1.2

static bool measure_side(TgImpulses *self, const TgComparison *comparison, TgSide side,
                         const double *reference, GCancellable *cancellable, TgError *error)
{
  gsize length = 2 * self->radius + 1, plane_side = 2 * self->plane_radius + 1;
  self->lines[side] = g_new0(double, length);
  self->errors[side] = g_new(double, length);
  self->planes[side] = g_new(double, plane_side *plane_side);

  TgRunner runner;
  tg_runner_init(&runner, &comparison->sides[side], &comparison->conditions, cancellable);
  if (!tg_measure_impulse(&runner.subject, self->radius, 0, self->lines[side], error) ||
      !tg_measure_frequencies(&runner.subject, self->highest_frequency, TG_FREQUENCIES,
                              self->gains[side], error))
    return false;
  for (gsize i = 0; i < length; i++)
    self->errors[side][i] = self->lines[side][i] - reference[i];
  runner.params.sigma_x = runner.params.sigma_y = self->plane_sigma;
  return tg_measure_impulse(&runner.subject, self->plane_radius, self->plane_radius,
                            self->planes[side], error);
}

TgImpulses *tg_impulses_new(const TgComparison *comparison, GCancellable *cancellable,
                            GError **error)
{
  TgImpulses *self = g_new0(TgImpulses, 1);
  self->sigma = comparison->conditions.sigma;
  self->radius = MAX(MIN_RADIUS, (int)ceil(RADIUS_IN_SIGMAS * self->sigma));
  self->highest_frequency = fmin(0.5, BANDWIDTH / self->sigma);
  self->plane_sigma = fmin(self->sigma, MAX_PLANE_SIGMA);
  self->plane_radius = MAX(MIN_RADIUS, (int)ceil(PLANE_RADIUS_IN_SIGMAS * self->plane_sigma));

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
    g_free(impulses->lines[side]);
    g_free(impulses->errors[side]);
    g_free(impulses->planes[side]);
  }
  g_free(impulses);
}
