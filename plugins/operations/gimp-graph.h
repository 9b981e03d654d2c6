/* What an operation can learn from the graph in which GIMP runs it. The graph is only read.
 *
 *   drawable → earlier effects → gegl:translate → gegl:crop → operation → GIMP's mixing
 *
 * The crop is to the bounds of whatever was selected when GIMP last set the effect up, and only a
 * drawable's first effect has it. So the canvas, an export and a duplicate each crop differently.
 */
#pragma once

#include <gegl-plugin.h>

/* Whether GIMP runs the operation on a drawable, as an effect or to merge it. */
gboolean tg_is_in_gimp(GeglOperation *operation);

/* The node before GIMP's crop, or without that crop the operation's source. It may be NULL. */
GeglNode *tg_uncropped_source(GeglOperation *operation);

/* The format of the pixels that reach the operation, and that in which the drawable holds them.
 * Outside GIMP they are the same. Neither is NULL. */
const Babl *tg_source_format(GeglOperation *operation);
const Babl *tg_stored_format(GeglOperation *operation);

/* Where the drawable's own pixels lie. Earlier effects may have spread past them, to `uncropped`.
 * For a group, they include what its layers' effects spread. */
GeglRectangle tg_drawable_bounds(GeglOperation *operation, const GeglRectangle *uncropped);

/* Whether GIMP is just now merging the operation's result into a drawable. */
gboolean tg_is_merging(GeglOperation *operation);

/* The format in which such a merge stores the result, if it takes it as it is. Returns NULL if it
 * first mixes it with the old pixels, by a selection, an opacity or a mode. */
const Babl *tg_merged_format(GeglOperation *operation);
