#include "vector.h"

const TgRoutines VARIANT(tg_routines) = {
    .lanes = LANES,
    .line =
        {
            [TG_ENGINE_TAPS] = VARIANT(tg_run_taps),
            [TG_ENGINE_MULTIRATE] = VARIANT(tg_run_multirate),
            [TG_ENGINE_BOXES] = VARIANT(tg_run_boxes),
            [TG_ENGINE_POLES] = VARIANT(tg_run_poles),
            [TG_ENGINE_SPECTRUM] = VARIANT(tg_run_spectrum),
        },
    .convolve_rows = VARIANT(tg_convolve_rows),
    .tile_euler = VARIANT(tg_tile_euler),
    .mix_rows = VARIANT(tg_mix_rows),
    .filter_rows = VARIANT(tg_filter_rows),
    .filter_columns = VARIANT(tg_filter_columns),
    .weigh_pixels = VARIANT(tg_weigh_pixels),
    .unweigh_pixels = VARIANT(tg_unweigh_pixels),
};
