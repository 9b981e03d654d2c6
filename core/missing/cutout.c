#include "cutout.h"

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

static void copy_shared(const TgCutout *cutout, const TgRect *area, TgView pixels, bool into_cutout)
{
  TgRect shared = tg_rect_intersection(cutout->area, *area);
  for (int y = shared.y; y < shared.y + shared.height; y++) {
    void *own = tg_cutout_at(cutout, shared.x, y).pixels;
    void *other = tg_view_at(pixels, shared.x - area->x, y - area->y, cutout->pixel_size).pixels;
    memcpy(into_cutout ? own : other, into_cutout ? other : own, shared.width * cutout->pixel_size);
  }
}

void tg_cutout_get(const TgCutout *cutout, const TgRect *area, TgView pixels)
{
  copy_shared(cutout, area, pixels, false);
}

void tg_cutout_set(const TgCutout *cutout, const TgRect *area, TgView pixels)
{
  copy_shared(cutout, area, pixels, true);
}
