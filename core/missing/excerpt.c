#include "excerpt.h"

#include <string.h>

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
