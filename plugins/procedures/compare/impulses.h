/* What both sides make of a single bright pixel. */
#pragma once

#include "settings.h"

#define TG_FREQUENCIES 400

typedef struct {
  double sigma;
  int radius;
  double *lines[TG_SIDES], *errors[TG_SIDES]; /* 2 radius + 1 samples; errors from the reference */

  double highest_frequency; /* in cycles a pixel */
  double gains[TG_SIDES][TG_FREQUENCIES];

  double plane_sigma; /* less than σ where that would take too long */
  int plane_radius;
  double *planes[TG_SIDES];
} TgImpulses;

TgImpulses *tg_impulses_new(const TgComparison *comparison, GCancellable *cancellable,
                            GError **error);
void tg_impulses_free(TgImpulses *impulses);
