/* Smooths by shrinking each band according to its local energy. */
#pragma once

#include "noise.h"

/* TG_ADAPTIVE_BLEND. */
bool tg_blend(const TgAdaptive *adaptive, const TgNoise *noise, TgPhase phase);
size_t tg_blend_memory(const TgAdaptive *adaptive, int threads);

/* The side of a window less its margins. */
int tg_blend_tile_side(const TgAdaptive *adaptive);
