#include "progress.h"

#include <gegl-buffer-backend.h>
#include <libgimp/gimp.h>

gboolean tg_gimp_has_windows(void)
{
  return gimp_display_name() != NULL;
}

static gboolean is_shown;

void tg_begin_progress(const char *title)
{
  gimp_progress_init(title);
  is_shown = TRUE;
}

void tg_end_progress(void)
{
  if (is_shown)
    gimp_progress_end();
  is_shown = FALSE;
}

TgProgress tg_progress_part(TgProgress whole, double from, double to)
{
  double length = whole.to - whole.from;
  return (TgProgress){whole.from + from * length, whole.from + to * length};
}

bool tg_show_progress(void *progress, double fraction)
{
  gimp_progress_update(tg_progress_part(*(TgProgress *)progress, 0, fraction).to);
  return true;
}

void tg_forget_tiles(GeglBuffer *remote)
{
  gegl_tile_source_reinit(GEGL_TILE_SOURCE(remote));
}

/* Flushing sends a drawable's tiles to GIMP, but would write any others to the swap file. */
static void copy_in_bands(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area,
                          gboolean flushes, TgProgress progress)
{
  /* Whole rows of GIMP's tiles, so that none is sent twice. */
  int rows = (int)gimp_tile_height(), end = area->y + area->height;
  for (int y = area->y; y < end;) {
    int next = MIN(y + rows - (y % rows + rows) % rows, end);
    GeglRectangle band = {area->x, y, area->width, next - y};
    gegl_buffer_copy(from, &band, GEGL_ABYSS_NONE, to, &band);
    if (flushes) {
      gegl_buffer_flush(to);
      tg_forget_tiles(to);
    }
    y = next;
    tg_show_progress(&progress, (double)(y - area->y) / area->height);
  }
}

void tg_copy_with_progress(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area,
                           TgProgress progress)
{
  copy_in_bands(from, to, area, FALSE, progress);
}

void tg_send_with_progress(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area,
                           TgProgress progress)
{
  copy_in_bands(from, to, area, TRUE, progress);
}
