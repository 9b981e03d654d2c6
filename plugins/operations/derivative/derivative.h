/* The settings and the filter of Gaussian Derivatives. */
#pragma once

#include "../filter.h"

#include <truegauss-derivative.h>

typedef struct {
  TgDerivative output;
  double sigma;
  TgMethod method;
  int k;
  double gamma;
  TgBoundary boundary;
  TgSpace space;
  bool scale_normalized;
  double gain;
  bool centered;
} TgDerivativeSettings;

extern const TgFilter tg_derivative_filter;
