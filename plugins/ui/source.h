/* Copies a drawable and the selection into this process. Only the main thread may talk to GIMP, so
 * that is done in idle slices, starting with what is asked for.
 *
 * The signal "loaded" is emitted when all requested pixels are here, or the drawable is gone. */
#pragma once

#include "pixels.h"

#include <libgimp/gimp.h>

G_DECLARE_FINAL_TYPE(TgSource, tg_source, TG, SOURCE, GObject)

TgSource *tg_source_new(GimpDrawable *drawable);

GimpDrawable *tg_source_drawable(TgSource *source);

/* Valid as long as the source, but its buffers hold only what has been loaded. */
const TgPixels *tg_source_pixels(TgSource *source);

/* Returns whether the area is loaded, and if not, has it loaded next. Once a missing pixel has been
 * seen, every request is for the whole drawable, since a hole may be filled from anywhere in it. */
gboolean tg_source_request(TgSource *source, const GeglRectangle *area);

/* A translated sentence if the drawable was deleted before all of it was loaded, or else NULL. */
const char *tg_source_failure(TgSource *source);

/* Sets a TgPixels' `locked` for a layer: its lock of alpha, and the components that are deselected
 * in the Channels dialog. */
void tg_find_locks(GimpDrawable *layer, gboolean *locked);
