/* What is made of the index (index.h). In both, progress rises from `from` to 1. */
#pragma once

#include "noise.h"

/* TG_ADAPTIVE_SELECT, TG_ADAPTIVE_INDEX and TG_ADAPTIVE_SPARSE. */
bool tg_select(const TgAdaptive *adaptive, const TgNoise *noise, double from, TgError *error);

bool tg_measure_kept(const TgAdaptive *adaptive, const TgNoise *noise, double from, double *kept,
                     TgError *error);
