/* The settings and the filter of Scale-Adaptive Smoothing. */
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
  TgNoiseProfile measured; /* its count is 0 if nothing was measured */
  TgSpace measured_space;
} TgAdaptiveSettings;

extern const TgFilter tg_adaptive_filter;

/* The result's `profile` points into the settings, which must outlive it. */
TgAdaptiveParams tg_adaptive_params(const TgAdaptiveSettings *settings);
