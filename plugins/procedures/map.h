/* The drawable that a filter takes as its map: the argument, where it lies, and which may be
 * chosen. */
#pragma once

#include <libgimp/gimp.h>

/* Auxiliary arguments, since GIMP saves no drawable with the settings: the map's name, and that of
 * its image unless that is the one which is filtered. */
#define TG_MAP_NAME "map-name"
#define TG_MAP_IMAGE "map-image"

/* Adds `map` and those. */
void tg_add_map_argument(GimpProcedure *procedure);

/* NULL if there is no such argument, or it is not set. */
GimpDrawable *tg_map_from_config(GimpProcedureConfig *config);
void tg_map_to_config(GimpDrawable *map, GimpImage *filtered, GimpProcedureConfig *config);

/* If the config remembers a map, sets `map` to the candidate with those names, or to none. */
void tg_recall_map(GimpProcedureConfig *config, GimpImage *image);

/* The layers, masks and channels of the image, and then those of other images of its size. */
GList *tg_list_map_candidates(GimpImage *image);

/* Checks that there is a map, that it is in an image, and that it can be placed on each
 * drawable. */
gboolean tg_check_map(GimpDrawable *map, GimpDrawable **drawables, GError **error);

/* Where the drawable's corner lies on a map that has passed that check. */
void tg_find_on_map(GimpDrawable *map, GimpDrawable *drawable, int *x, int *y);

/* If the map is a group, or has effects or a mask: a new layer in its place with what it shows,
 * which is in no image and has to be deleted. Otherwise NULL. */
GimpDrawable *tg_render_map(GimpDrawable *map);

/* What the map shows, in this process. */
GeglBuffer *tg_copy_of_map(GimpDrawable *map);
