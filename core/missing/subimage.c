#include "subimage.h"

#include <string.h>

static void copy_shared(const TgSubimage *subimage, const TgRect *area, TgView pixels,
                        bool into_subimage)
{
  TgRect shared = tg_rect_intersection(subimage->area, *area);
  for (int y = shared.y; y < shared.y + shared.height; y++) {
    void *own = tg_subimage_at(subimage, shared.x, y).pixels;
    void *other = tg_view_at(pixels, shared.x - area->x, y - area->y, subimage->pixel_size).pixels;
    memcpy(into_subimage ? own : other, into_subimage ? other : own,
           shared.width * subimage->pixel_size);
  }
}

void tg_subimage_get(const TgSubimage *subimage, const TgRect *area, TgView pixels)
{
  copy_shared(subimage, area, pixels, false);
}

void tg_subimage_set(const TgSubimage *subimage, const TgRect *area, TgView pixels)
{
  copy_shared(subimage, area, pixels, true);
}
