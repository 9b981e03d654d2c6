/* Moves rectangles between a run's buffers and the core, and converts them on the way. */
#pragma once

#include "conversion.h"
#include "render.h"

typedef struct {
  const TgRender *render;
  int level;
  /* At that mipmap level: the core's picture, and the part of it that is written. */
  GeglRectangle window, area;
  GeglBuffer *input, *aux, *output;
  TgConversion decoding, encoding, aux_decoding;
} TgTransfer;

/* `window` and `area` are at level 0. The transfer borrows `output`, which may be NULL. */
TgTransfer tg_transfer(const TgRender *render, int level, const GeglRectangle *window,
                       const GeglRectangle *area, GeglBuffer *output);

/* The transfer takes references, until it is cleared or given other buffers. */
void tg_transfer_set_input(TgTransfer *transfer, GeglBuffer *input, GeglBuffer *aux);
void tg_transfer_clear(TgTransfer *transfer);

/* The core's picture of the window. It is valid as long as the transfer. */
TgPicture tg_transfer_picture(TgTransfer *transfer);

/* The pixels of a mipmap level that `area` touches. */
GeglRectangle tg_at_level(const GeglRectangle *area, int level);

/* Copies `area`, which is given at level 0, on one mipmap level. */
void tg_copy_at_level(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area, int level);

static inline double tg_level_scale(int level)
{
  return 1.0 / (1 << level);
}
