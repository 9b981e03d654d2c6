/* Both sides' responses to a single bright pixel, for the Kernel view. */
#pragma once

#include "settings.h"

#define TG_FREQUENCIES 400

typedef struct {
  double sigma;
  int radius;
  /* Each has 2 radius + 1 samples. An error is the response less the reference's. */
  double *responses[TG_SIDES], *errors[TG_SIDES];

  double highest_frequency; /* in cycles per pixel */
  double gains[TG_SIDES][TG_FREQUENCIES];

  double sigma_2d; /* σ, but limited so that measuring stays quick */
  int radius_2d;
  double *responses_2d[TG_SIDES];
} TgImpulses;

TgImpulses *tg_impulses_new(const TgComparison *comparison, GCancellable *cancellable,
                            GError **error);
void tg_impulses_free(TgImpulses *impulses);
