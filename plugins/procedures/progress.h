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

/* The part from one fraction of `whole` to another. */
TgProgress tg_progress_part(TgProgress whole, double from, double to);

/* A `progress` function whose user is a TgProgress. */
bool tg_show_progress(void *progress, double fraction);

/* Copies `area` of one buffer to the same place of another, and shows how far that is. Either may
 * be a drawable's, whose tiles come and go through GIMP. */
void tg_copy_with_progress(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area,
                           TgProgress progress);
