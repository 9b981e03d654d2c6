/* The settings and the filter of Scale-Adaptive Smoothing. */
#pragma once

#include "../filter.h"
#include "../noise.h"

typedef struct {
  TgAdaptiveOutput output;
  TgAdaptiveMode mode;
  double max_scale;
  int levels;
  double noise, threshold;
  bool median;
  TgBoundary boundary;
  TgSpace space;
  TgMeasuredNoise measured;
  double brightness_strength, color_strength;
  bool shows_removed; /* for the preview alone */
} TgAdaptiveSettings;

extern const TgFilter tg_adaptive_filter;

/* The result's `profile` points into the settings, which must outlive it. */
TgAdaptiveParams tg_adaptive_params(const TgAdaptiveSettings *settings);
