/* Makes one block of a grid. Every grid is made from the pixels themselves, so a block costs the
 * same for each pixel that it covers, whatever the spacing. */
#pragma once

#include "run.h"

#define TG_MAX_BLOCK_WIDTH 64
#define TG_MAX_BLOCK_HEIGHT 32

typedef struct {
  int level, index;
  double cost_before; /* of the earlier blocks of the list */
} TgBlock;

typedef struct {
  const TgVariableRun *run;
  TgBlock *blocks;
  double cost;             /* of all the blocks */
  float *bells[TG_LEVELS]; /* each level's weights, from its center outward */
} TgBlockList;

/* A weighted image has its weights as one more plane. */
static inline int tg_planes_of(const TgVariableRun *run, int image)
{
  return tg_run_layout(run)->channels + (image > 0);
}

static inline int tg_image_bit(int image)
{
  return 1 << image;
}

/* Its data is a TgBlockList. */
TgTileFunc tg_reduce_block;
size_t tg_reducing_workspace(const TgVariableRun *run, const TgLevelGrid *grid, int level);
