/* The pixels of one rectangle of an image in memory. */
#pragma once

#include "base/rects.h"
#include "base/samples.h"
#include "base/sizes.h"
#include "driver/port.h"

typedef struct {
  TgRect area;
  size_t pixel_size;
  void *pixels; /* with no gaps between rows */
} TgSubimage;

static inline size_t tg_subimage_bytes(const TgSubimage *subimage)
{
  return tg_size_mul(subimage->area.width * subimage->pixel_size, subimage->area.height);
}

/* A view that begins at (x, y), in the image's coordinates. */
static inline TgView tg_subimage_at(const TgSubimage *subimage, int x, int y)
{
  TgView view = {subimage->pixels, subimage->area.width * (ptrdiff_t)subimage->pixel_size};
  return tg_view_at(view, x - subimage->area.x, y - subimage->area.y, subimage->pixel_size);
}

/* Both copy the pixels that the subimage shares with `area`, which `pixels` holds. */
void tg_subimage_get(const TgSubimage *subimage, const TgRect *area, TgView pixels);
void tg_subimage_set(const TgSubimage *subimage, const TgRect *area, TgView pixels);
