/* Copies of pixels in this process: as a drawable stores them, or as GIMP composes them. */
#pragma once

#include <libgimp/gimp.h>

/* In its own coordinates. */
GeglRectangle tg_drawable_bounds(GimpDrawable *drawable);

/* A new, empty image of the same size, precision and profile, without a display or an undo history.
 * It outlives a plug-in that is ended, so delete it before any slow work. */
GimpImage *tg_scratch_image_new(GimpImage *like);

GeglBuffer *tg_copy_of_pixels(GimpDrawable *drawable);

/* The layer as it looks on its own, within `area` of its image. The buffer begins at (0, 0).
 * `bare` leaves out its own effects and mask. */
GeglBuffer *tg_snapshot(GimpLayer *layer, const GeglRectangle *area, gboolean bare);

/* The same, with the effects and the mask, as a new layer that is not yet in the layer's image. */
GimpLayer *tg_layer_as_shown(GimpLayer *layer, const GeglRectangle *area);

/* Hidden effects do not count. */
gboolean tg_has_effects(GimpLayer *layer);

/* GIMP kills a plug-in that reads the buffer of a group in which an effect spreads past the group's
 * bounds. For a group with an effect inside, this returns its pixels safely; otherwise NULL. */
GeglBuffer *tg_snapshot_if_unreadable(GimpDrawable *drawable);
