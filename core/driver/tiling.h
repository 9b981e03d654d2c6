/* Cuts work into jobs, one for each tile, and shares them among threads. All the core's threads are
 * run from here. A list of other jobs is a tiling of one row, with tiles of 1 × 1. */
#pragma once

#include "base/context.h"
#include "base/sizes.h"
#include "port.h"

/* Returns false to stop the run. No other job uses its workspace meanwhile, which is aligned. */
typedef bool TgTileFunc(const void *data, const TgRect *area, char *workspace);

typedef struct {
  int width, height; /* of the image; not 0 */
  int tile_width, tile_height;
  size_t workspace_size; /* a multiple of TG_ALIGNMENT */
  TgTileFunc *func;
  const void *data;
  bool clears_workspace; /* it is all zeros before a thread's first job */
  /* Optional, for jobs of unequal length: the share of all the work that the jobs before one do. */
  double (*share_before)(const void *data, int job);
} TgTiling;

/* A tiling whose tiles suit the cache for pixels of this size, and are no larger than the image. */
TgTiling tg_tiling(int width, int height, size_t pixel_size);

/* A place for pixels in each worker's workspace, with room for one more vector after each row. */
typedef struct {
  size_t offset;
  ptrdiff_t stride;
} TgSlot;

TgSlot tg_tiling_reserve(TgTiling *tiling, int width, int height, size_t pixel_size);

static inline TgView tg_slot_view(TgSlot slot, char *workspace)
{
  return (TgView){workspace + slot.offset, slot.stride};
}

/* The tiles are numbered row by row. */
int tg_tile_count(const TgTiling *tiling);
TgRect tg_tile_at(const TgTiling *tiling, int index);

/* The bytes of the workspaces, when up to this many threads work. */
size_t tg_tiling_memory(const TgTiling *tiling, int threads);

/* Runs all the jobs. The first function allocates the workspaces and uses the context's threads.
 * The second is for a caller that has to allocate ahead. */
bool tg_tiling_run(const TgTiling *tiling, TgPhase phase);
bool tg_tiling_run_in(const TgTiling *tiling, int threads, char *workspaces, TgPhase phase);

/* An image in memory that has no pixels yet, and the bytes that they will take. */
static inline TgPort tg_blank_image(int width, int height, size_t pixel_size)
{
  return (TgPort){
      {NULL, tg_buffer_stride(width, pixel_size)}, NULL, width, height, .pixel_size = pixel_size};
}

static inline size_t tg_image_bytes(const TgPort *image)
{
  return tg_size_mul(image->view.stride, image->height);
}
