/* The settings and the filter of Poisson Blur. */
#pragma once

#include "../filter.h"

#include <truegauss-poisson.h>

typedef struct {
  TgPoissonOutput output;
  double scale, ratio;
  TgBoundary boundary;
  TgSpace space;
  double gain;
  bool centered, expand, dither;
} TgPoissonSettings;

extern const TgFilter tg_poisson_filter;
