#pragma once

#include "../filter.h"

#include <truegauss-poisson.h>

typedef struct {
  TgAdaptiveOutput output;
  TgAdaptiveMode mode;
  double max_scale;
  int levels;
  double noise, threshold;
  bool median;
  TgBoundary boundary;
  TgSpace space;
  TgNoiseProfile measured; /* without figures, if nothing was */
  TgSpace measured_space;
} TgAdaptiveSettings;

extern const TgFilter tg_adaptive_filter;

/* They point into the settings. */
TgAdaptiveParams tg_adaptive_params(const TgAdaptiveSettings *settings);
