/* Checks what may be done to a drawable. GIMP's own filter calls report success even where they
 * have done nothing. */
#pragma once

#include "operations/parameters.h"
#include "progress.h"

#include <libgimp/gimp.h>

/* A layer that was removed still has its image, since Undo may bring it back. */
gboolean tg_is_in_image(GimpItem *item, GimpImage *image);

/* Checks that there is at least one, and that each is an RGB or gray drawable of the image. */
gboolean tg_check_drawables(GimpImage *image, GimpDrawable **drawables, GError **error);

/* Checks that each can have its pixels filtered, or if `editable`, can take a layer effect. */
gboolean tg_check_writable(GimpDrawable **drawables, gboolean editable, GError **error);

/* Checks that each is a layer above which a copy can be put, and if `editable`, given an effect. */
gboolean tg_check_copyable(GimpDrawable **drawables, gboolean editable, GError **error);

/* Whether a group around it has its pixels or its position locked, and so takes no new layer. */
gboolean tg_is_in_locked_group(GimpItem *item);

/* Sets a calling error and returns FALSE. A %s in `format` stands for the drawable's name. */
gboolean tg_refuse(GimpDrawable *drawable, const char *format, GError **error);

/* What a result depends on, and the user can change while it is being made. */
typedef struct {
  GimpDrawable *drawable;
  gboolean uses_selection;
  const Babl *format;
  GeglRectangle bounds, selected; /* the second is empty unless `uses_selection` */
  gboolean is_locked;
  guint checksum; /* of its pixels */
} TgDrawableState;

TgDrawableState tg_drawable_state(GimpDrawable *drawable, gboolean uses_selection);

/* Checks that the drawable is still in its image, and in that state. */
gboolean tg_check_unchanged(const TgDrawableState *before, GError **error);

/* A copy in this process of an area of the drawable, which keeps its coordinates. */
GeglBuffer *tg_load_area(GimpDrawable *drawable, const GeglRectangle *area, TgProgress progress);

/* Deletes an item that was made for the image, but not put into it. Such an item keeps a pointer to
 * its image, which GIMP would follow even after the image is closed. In that case it is left. */
void tg_discard_item(GimpItem *item, GimpImage *image);

/* Whether a filtered copy above each, masked by the selection, would look as if the layer itself
 * were filtered. That takes a layer of pixels in the Normal mode, at full opacity and without a
 * mask, whose selected pixels are opaque. */
gboolean tg_copies_would_cover(GimpDrawable **drawables);

/* Whether it holds pixels of its own, and is no group, text, link or vector layer. */
gboolean tg_is_pixel_layer(GimpItem *item);

/* Whether a selection limits what a filter does to it. */
gboolean tg_has_selection(GimpDrawable *drawable);

/* Whether the drawable has effects already. GIMP gives any but the first the whole layer to
 * read. */
gboolean tg_would_follow_an_effect(GimpDrawable *drawable);
