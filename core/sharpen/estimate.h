/* Estimates the blur that a picture has. */
#pragma once

#include "sharpen.h"

/* As tg_estimate_blur(). */
bool tg_find_sigma(const TgSharpening *sharpening, const TgRunOptions *options, double *sigma,
                   TgError *error);
