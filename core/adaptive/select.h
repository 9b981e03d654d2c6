/* The outputs that come from choosing one level for each pixel (index.h). */
#pragma once

#include "noise.h"

/* TG_ADAPTIVE_SELECT, TG_ADAPTIVE_INDEX and TG_ADAPTIVE_SPARSE. */
bool tg_select(const TgAdaptive *adaptive, const TgNoise *noise, TgPhase phase);

/* Finds the share of the visible pixels that TG_ADAPTIVE_SPARSE keeps. */
bool tg_measure_kept(const TgAdaptive *adaptive, const TgNoise *noise, double *kept, TgPhase phase);
