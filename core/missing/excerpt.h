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
} TgExcerpt;

static inline size_t tg_excerpt_bytes(const TgExcerpt *excerpt)
{
  return tg_size_mul(excerpt->area.width * excerpt->pixel_size, excerpt->area.height);
}

/* A view that begins at (x, y), in the image's coordinates. */
static inline TgView tg_excerpt_at(const TgExcerpt *excerpt, int x, int y)
{
  TgView view = {excerpt->pixels, excerpt->area.width * (ptrdiff_t)excerpt->pixel_size};
  return tg_view_at(view, x - excerpt->area.x, y - excerpt->area.y, excerpt->pixel_size);
}

/* Both copy the pixels that the excerpt shares with `area`, which `pixels` holds. */
void tg_excerpt_get(const TgExcerpt *excerpt, const TgRect *area, TgView pixels);
void tg_excerpt_set(const TgExcerpt *excerpt, const TgRect *area, TgView pixels);
