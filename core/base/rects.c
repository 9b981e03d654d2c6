#include "rects.h"

#include "sizes.h"

TgRect tg_rect_intersection(TgRect a, TgRect b)
{
  int x = tg_max(a.x, b.x), y = tg_max(a.y, b.y);
  TgRect shared = {x, y, tg_min(a.x + a.width, b.x + b.width) - x,
                   tg_min(a.y + a.height, b.y + b.height) - y};
  return tg_rect_is_empty(shared) ? (TgRect){0} : shared;
}

TgRect tg_rect_union(TgRect a, TgRect b)
{
  if (tg_rect_is_empty(a) || tg_rect_is_empty(b))
    return tg_rect_is_empty(a) ? b : a;
  int x = tg_min(a.x, b.x), y = tg_min(a.y, b.y);
  return (TgRect){x, y, tg_max(a.x + a.width, b.x + b.width) - x,
                  tg_max(a.y + a.height, b.y + b.height) - y};
}
