/* The two halves of a TgMultirate as sparse matrices, with the boundary built into their weights:
 * `reduce` goes from the line to the coarse grid, and `expand` goes back. */
#pragma once

#include "patches.h"

typedef struct {
  int coarse_length;
  TgPatches reduce, expand;
} TgMultirateState;

/* `reduce` reads the line `block` samples at a time. */
bool tg_multirate_state(const TgMultirate *multirate, const TgLineSpec *spec, int block,
                        TgMultirateState *state);
