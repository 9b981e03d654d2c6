/* The vectorized routines that passes call, in one variant. */
#pragma once

#include "engines/multirate.h"
#include "engines/tile.h"
#include "line.h"

typedef struct {
  int lanes; /* samples in a vector */
  TgEngineRoutine *engine[TG_ENGINE_COUNT];
  TgConvolveRoutine *convolve_rows;
  TgEulerRoutine *tile_euler;
  TgMixRoutine *mix_rows;
  TgLinesRoutine *filter_rows, *filter_columns;
} TgRoutines;
