/* Runs a function on each tile of an image, on several threads. */
#pragma once

#include "base/sizes.h"
#include "port.h"

typedef struct {
  int width, height; /* of the image; not 0 */
  int tile_width, tile_height;
  size_t workspace_size;
  /* Returns false to cancel. Its workspace is aligned. */
  bool (*func)(const void *context, const TgRect *area, char *workspace);
  const void *context;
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

/* The bytes that a run allocates. */
size_t tg_tiling_memory(const TgTiling *tiling, const TgRunOptions *options);

/* Progress rises from `from` to `to`. `held` bytes of the memory limit are already taken. */
bool tg_tiling_run(const TgTiling *tiling, const TgRunOptions *options, size_t held, double from,
                   double to, TgError *error);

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
