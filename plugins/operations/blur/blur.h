#pragma once

#include "../filter.h"

typedef struct {
  double sigma_x, sigma_y;
  TgMethod method;
  int k;
  double gamma;
  TgBoundary boundary;
  TgSpace space;
  double tolerance;
  bool published, keep_alpha, expand, dither;
} TgBlurSettings;

extern const TgFilter tg_blur_filter;

/* With the nearest K that the method has. */
TgBlurParams tg_blur_params(const TgBlurSettings *settings);
