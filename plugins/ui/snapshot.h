/* Copies of pixels in this process: as a drawable stores them, or as GIMP composes them. */
#pragma once

#include <libgimp/gimp.h>

/* A buffer over `area`, whose origin lies at (x, y) of the drawable. */
GeglBuffer *tg_copy_of_area(GimpDrawable *drawable, const GeglRectangle *area, int x, int y);
GeglBuffer *tg_copy_of_pixels(GimpDrawable *drawable);

/* The layer alone, over the rectangle `frame` of its image, with the origin at that one's corner.
 * `bare` leaves out its own effects and mask. */
GeglBuffer *tg_snapshot(GimpLayer *layer, const GeglRectangle *frame, gboolean bare);

/* The same, with the effects and the mask, as a new layer that is not yet in the layer's image. */
GimpLayer *tg_layer_as_shown(GimpLayer *layer, const GeglRectangle *frame);

gboolean tg_has_effects(GimpLayer *layer);

/* GIMP ends a plug-in that reads the buffer of a group in which an effect spreads past the group's
 * bounds. Where that could be so, this gives the same pixels safely; elsewhere NULL. */
GeglBuffer *tg_snapshot_if_unreadable(GimpDrawable *drawable);
