/* What may be done to a drawable. GIMP's own filter calls report success whether or not. */
#pragma once

#include "operations/parameters.h"

#include <libgimp/gimp.h>

/* That there is at least one, and that each is an RGB or grey drawable of the image. */
gboolean tg_check_drawables(GimpImage *image, GimpDrawable **drawables, GError **error);

/* That each can have its pixels filtered, or if `editable`, can take a layer effect. */
gboolean tg_check_writable(GimpDrawable **drawables, gboolean editable, GError **error);

/* The space in which the drawable's values are stored. */
TgSpace tg_stored_space(GimpDrawable *drawable);

/* Whether GIMP's own process has our operations. GIMP can be asked only about some drawable. */
gboolean tg_gimp_has_module(GimpDrawable *any);
