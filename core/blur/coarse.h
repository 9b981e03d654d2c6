/* A multirate blur whose coarse image is kept, block by block.
 *
 * Reducing is linear, so the coarse image is a sum with one term for each block of the picture. A
 * term covers the few coarse points within the kernel's radius of its block, and is made from that
 * block's pixels alone. So no pixel is read twice, and a change spoils only its own blocks.
 *
 * Both axes are filtered by mixing whole rows, with a transposition in between. The terms are kept
 * transposed: a row is one point of the coarse grid along x. */
#pragma once

#include "driver/routines.h"
#include "driver/tiling.h"

/* One block's place along an axis. */
typedef struct {
  int first_patch, end_patch; /* the reducing patches that read it */
  int first, count;           /* the coarse points that they write */
  size_t before;              /* the sum of `count` over the earlier blocks */
} TgBlockSpan;

typedef struct {
  TgMultirateState halves;
  int length, reach;
  int blocks;
  TgBlockSpan *spans; /* and one more, whose `before` is the total */
  int widest;         /* the most coarse points that any block writes, or is expanded from */
} TgCoarseAxis;

typedef struct {
  TgArena arena;
  TgLayout layout; /* of the planes */
  size_t pixel_size;
  const TgRoutines *routines;
  TgCoarseAxis x, y;
  char *terms;    /* tg_coarse_term_bytes() of them, allocated by the caller */
  bool *is_known; /* for each block, row by row */
} TgCoarse;

/* Both axes of `design` are multirate. Returns false when out of memory; clear the arena even so.
 */
bool tg_coarse_init(TgCoarse *coarse, const TgDesign *design, const TgLayout *layout,
                    TgBoundary boundary);

size_t tg_coarse_term_bytes(const TgCoarse *coarse);

/* The blocks that `area`, which lies in the picture, touches. The rectangle counts blocks. */
TgRect tg_coarse_blocks(TgRect area);

/* The bytes that tg_coarse_run() takes for `area`, besides the terms and the arena. The stream
 * allocates `stream_bytes` for each pixel that it is passed. */
size_t tg_coarse_run_bytes(const TgCoarse *coarse, TgRect area, size_t stream_bytes, int threads);

/* Makes the terms that `area` needs and that are not known, and then writes `area`. */
bool tg_coarse_run(TgCoarse *coarse, const TgStream *planes, TgRect area, TgPhase phase);
