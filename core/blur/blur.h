#pragma once

#include "driver/plan.h"

/* Checks a caller's parameters, and copies them to `params` in this release's form. */
bool tg_blur_adopt(const TgBlurParams *given, TgBlurParams *params, TgError *error);

/* The blur of images of this layout, by parameters that are valid. */
TgConvolution tg_blur_convolution(const TgBlurParams *params, const TgLayout *layout);
