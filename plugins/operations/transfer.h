/* Moves rectangles between a render's buffers and the core, and converts them on the way. */
#pragma once

#include "conversion.h"
#include "render.h"

typedef struct {
  const TgRender *render;
  /* At the mipmap level: the core's picture, and the part of it that is written. */
  GeglRectangle window, area;
  GeglBuffer *input, *weights;
  const Babl *weights_format;
  TgConversion decoding, encoding, mask_decoding;
} TgTransfer;

/* `window` and `area` are at level 0. The transfer borrows `input`, and the render's weights. */
TgTransfer tg_transfer(const TgRender *render, GeglBuffer *input, const GeglRectangle *window,
                       const GeglRectangle *area);

/* The core's picture of the window. It is valid as long as the transfer. */
TgPicture tg_transfer_picture(TgTransfer *transfer);

/* The pixels of a mipmap level that `area` touches. */
GeglRectangle tg_at_level(const GeglRectangle *area, int level);

static inline double tg_level_scale(int level)
{
  return 1.0 / (1 << level);
}
