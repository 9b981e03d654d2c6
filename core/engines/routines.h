/* The engines' inner loops, in the variant that is being compiled. For *_tmpl.c files. */
#pragma once

#include "multirate.h"
#include "simd/vector.h"
#include "tile.h"

TgEngineRoutine VARIANT(tg_run_taps), VARIANT(tg_run_multirate), VARIANT(tg_run_boxes),
    VARIANT(tg_run_poles), VARIANT(tg_run_spectrum);
TgConvolveRoutine VARIANT(tg_convolve_rows);
TgEulerRoutine VARIANT(tg_tile_euler);
TgMixRoutine VARIANT(tg_mix_rows);
