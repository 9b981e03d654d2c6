/* The two halves of a TgMultirate as sparse matrices, with the boundary built into their weights:
 * `reduce` goes from the line to the coarse grid, and `expand` goes back. */
#pragma once

#include "patches.h"

/* The points origin + i·spacing of a line, for i below `count`. They may lie past its ends. */
typedef struct {
  double origin, spacing;
  int count;
} TgCoarseGrid;

/* The patches that sample the line's blur by one of the two Gaussians on any such grid. They read
 * the line `block` samples at a time. */
bool tg_reducing_patches(const TgMultirate *multirate, TgCoarseGrid grid, const TgLineSpec *spec,
                         int block, TgPatches *patches);

typedef struct {
  int coarse_length;
  TgPatches reduce, expand;
} TgMultirateState;

/* `reduce` reads the line `block` samples at a time. */
bool tg_multirate_state(const TgMultirate *multirate, const TgLineSpec *spec, int block,
                        TgMultirateState *state);
