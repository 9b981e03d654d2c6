/* The settings and the filter of True Gaussian Sharpen. */
#pragma once

#include "../filter.h"
#include "../noise.h"

#include <truegauss-sharpen.h>

typedef struct {
  double sigma;
  TgSharpenMethod method;
  double amount, noise;
  int k;
  TgBoundary boundary;
  TgSpace space;
  TgMeasuredNoise measured;
  double tolerance; /* no parameter: that for the drawable's precision, or 0 */
} TgSharpenSettings;

extern const TgFilter tg_sharpen_filter;

double tg_largest_sharpen_sigma(TgSharpenMethod method);
