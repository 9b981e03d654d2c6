/* Arithmetic on rectangles. */
#pragma once

#include "truegauss.h"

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
