/* The noise that restoring has to allow for. */
#pragma once

#include "adaptive/noise.h"
#include "sharpen.h"

/* Light is restored as √(light + this), in which noise is about as even as in sRGB's values. */
#define TG_BLACK 0.0015F

bool tg_estimate_blurred_noise(const TgSharpening *sharpening, TgNoise *noise, TgPhase phase);
