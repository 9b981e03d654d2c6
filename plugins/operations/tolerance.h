/* How exact a blur has to be for a drawable's precision. */
#pragma once

#include "formats.h"

/* That for 8 bits with sRGB's curve. As a setting, it stands for the one that suits the format. */
#define TG_DEFAULT_TOLERANCE 1e-4

double tg_tolerance_for(const Babl *stored, TgSpace space, gboolean dithers);
