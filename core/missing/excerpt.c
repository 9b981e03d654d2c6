#include "excerpt.h"

#include <string.h>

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

static void copy_shared(const TgExcerpt *excerpt, const TgRect *area, TgView pixels,
                        bool into_excerpt)
{
  TgRect shared = tg_rect_intersection(excerpt->area, *area);
  for (int y = shared.y; y < shared.y + shared.height; y++) {
    void *own = tg_excerpt_at(excerpt, shared.x, y).pixels;
    void *other = tg_view_at(pixels, shared.x - area->x, y - area->y, excerpt->pixel_size).pixels;
    memcpy(into_excerpt ? own : other, into_excerpt ? other : own,
           shared.width * excerpt->pixel_size);
  }
}

void tg_excerpt_get(const TgExcerpt *excerpt, const TgRect *area, TgView pixels)
{
  copy_shared(excerpt, area, pixels, false);
}

void tg_excerpt_set(const TgExcerpt *excerpt, const TgRect *area, TgView pixels)
{
  copy_shared(excerpt, area, pixels, true);
}
