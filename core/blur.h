#pragma once

#include "kernel.h"

/* Checks a caller's parameters, and copies them to `params` in this release's form. */
bool tg_blur_adopt(const TgBlurParams *given, TgBlurParams *params, TgError *error);

/* Whether rounding can leave values, of either sign, where the exact result is 0. */
bool tg_design_is_noisy(const TgDesign *design);
