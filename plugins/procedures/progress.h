/* A part of GIMP's progress bar. Its Cancel button ends the plug-in's process, so the image may not
 * be touched while the bar is shown. */
#pragma once

#include <gegl.h>
#include <stdbool.h>

typedef struct {
  double from, to;
} TgProgress;

/* Without windows GIMP has no bar, and nobody can cancel or edit while a filter runs. */
gboolean tg_gimp_has_windows(void);

/* Show and remove the bar. Removing one that we have not shown would take away a script's. */
void tg_begin_progress(const char *title);
void tg_end_progress(void);

/* The part from one fraction of `whole` to another. */
TgProgress tg_progress_part(TgProgress whole, double from, double to);

/* A `progress` function whose user is a TgProgress. */
bool tg_show_progress(void *progress, double fraction);

/* Frees this process's copies of a drawable's tiles, none of which may be unsent. GEGL would keep
 * them all, and getting fresh memory for the next ones takes longer than a blur. */
void tg_forget_tiles(GeglBuffer *remote);

/* Both copy `area` of one buffer to the same place of another, and show how far that is. `from` may
 * be a drawable's. The first is for a `to` in this process, and the second for a drawable's. */
void tg_copy_with_progress(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area,
                           TgProgress progress);
void tg_send_with_progress(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area,
                           TgProgress progress);
