/* What may be done to a drawable. GIMP's own filter calls report success whether or not. */
#pragma once

#include "operations/parameters.h"

#include <libgimp/gimp.h>

/* That there is at least one, and that each is an RGB or grey drawable of the image. */
gboolean tg_check_drawables(GimpImage *image, GimpDrawable **drawables, GError **error);

/* That each can have its pixels filtered, or if `editable`, can take a layer effect. */
gboolean tg_check_writable(GimpDrawable **drawables, gboolean editable, GError **error);

/* That each is a layer above which a copy can be put, and if `editable`, given an effect. */
gboolean tg_check_copyable(GimpDrawable **drawables, gboolean editable, GError **error);

/* Whether a selection limits what a filter does to it. */
gboolean tg_has_selection(GimpDrawable *drawable);

/* Whether GIMP draws it from a linked file or a path, as it can since 3.2. */
gboolean tg_is_link_or_vector(GimpItem *item);

/* Whether GIMP's own process has our operations. GIMP can be asked only about some drawable. */
gboolean tg_gimp_has_module(GimpDrawable *any);
