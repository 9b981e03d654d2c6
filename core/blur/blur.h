#pragma once

#include "truegauss.h"

/* Checks a caller's parameters, and copies them to `params` in this release's form. */
bool tg_blur_adopt(const TgBlurParams *given, TgBlurParams *params, TgError *error);
