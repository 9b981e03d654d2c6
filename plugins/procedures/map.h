/* The drawable that a filter takes as its map: the argument, where it lies, and which may be
 * chosen. */
#pragma once

#include <libgimp/gimp.h>

/* An auxiliary argument, since GIMP saves no drawable with the settings. */
#define TG_MAP_NAME "map-name"

/* Adds `map` and TG_MAP_NAME. */
void tg_add_map_argument(GimpProcedure *procedure);

/* NULL if there is no such argument, or it is not set. */
GimpDrawable *tg_map_from_config(GimpProcedureConfig *config);
void tg_map_to_config(GimpDrawable *map, GimpProcedureConfig *config);

/* For remembered settings: sets `map` to the candidate that has the remembered name, if there is
 * one. */
void tg_recall_map(GimpProcedureConfig *config, GimpImage *image);

/* The layers, masks and channels of the image, and then those of other images of its size. */
GList *tg_list_map_candidates(GimpImage *image);

/* Checks that there is a map, that it is in an image, and that it can be placed on each drawable.
 */
gboolean tg_check_map(GimpDrawable *map, GimpDrawable **drawables, GError **error);

/* Where the drawable's corner lies on a map that has passed that check. */
void tg_find_on_map(GimpDrawable *map, GimpDrawable *drawable, int *x, int *y);

/* The map's pixels in this process. */
GeglBuffer *tg_copy_of_map(GimpDrawable *map);
