/* Rectangles, and the pixels of one rectangle of an image in memory. */
#pragma once

#include "base/samples.h"
#include "base/sizes.h"
#include "driver/port.h"

static inline bool tg_rect_is_empty(TgRect rect)
{
  return rect.width <= 0 || rect.height <= 0;
}

static inline TgRect tg_rect_moved(TgRect rect, int x, int y)
{
  return (TgRect){rect.x + x, rect.y + y, rect.width, rect.height};
}

static inline TgRect tg_rect_grown(TgRect rect, int x, int y)
{
  return (TgRect){rect.x - x, rect.y - y, rect.width + 2 * x, rect.height + 2 * y};
}

/* All 0 if they do not meet. */
TgRect tg_rect_intersection(TgRect a, TgRect b);
/* The smallest rectangle that holds both. Either may be empty. */
TgRect tg_rect_union(TgRect a, TgRect b);

typedef struct {
  TgRect area;
  size_t pixel_size;
  void *pixels; /* with no gaps between rows; freed with tg_free() */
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
