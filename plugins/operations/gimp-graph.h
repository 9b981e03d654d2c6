/* What an operation can learn from the graph in which GIMP runs it. GIMP has no interface for any
 * of this, so its nodes are recognized by their names.
 *
 *   drawable → earlier effects → gegl:translate → gegl:crop → operation → GIMP's mixing
 *
 * The crop is to the bounds of whatever was selected when GIMP last set the effect up, so the
 * canvas, an export and a duplicate each crop differently. Only a drawable's first effect has it;
 * the others have a gegl:nop in its place. */
#pragma once

#include <gegl-plugin.h>

typedef struct {
  gboolean is_in_gimp;      /* GIMP runs the operation on a drawable, as an effect or to merge it */
  gboolean is_unrecognized; /* it does, but in a way that leaves some of the rest unknown */

  /* The node before GIMP's crop, or without that crop the operation's source. It may be NULL. */
  GeglNode *uncropped_source;
  /* The format of the pixels that reach the operation, and that in which the drawable holds them.
   * Outside GIMP they are the same. Neither is NULL. */
  const Babl *source_format, *stored_format;
  /* Where the drawable's own pixels lie; earlier effects may have spread past them. It is empty
   * outside GIMP, and for a pass-through group, which has no pixels of its own. */
  GeglRectangle drawable;
  gboolean is_channel; /* the drawable is a channel or a mask, and so holds no colors */

  gboolean is_mixed;  /* with the old pixels, by a selection, an opacity or a mode */
  gboolean has_locks; /* GIMP keeps some components as they were */

  gboolean is_merging;
  const Babl *merged_format; /* in which a merge stores the result; NULL if it is mixed first */
  GeglNode *mixer; /* what mixes a merge's result with the old pixels, or NULL if it is unknown */
} TgGimpGraph;

TgGimpGraph tg_gimp_graph(GeglOperation *operation);

/* Keeps GIMP from mixing a merge by the selection, which takes it longer than a blur takes us and
 * spoils colors under some profiles, so that the operation can do that on its way. Returns whether
 * it has to.
 *
 * This is the only change that we make to the graph, and only for a filter that our procedure has
 * made for one merge. Taking the selection off the image would serve too, but it would be lost if
 * the plug-in were ended. */
gboolean tg_take_over_mixing(const TgGimpGraph *graph);

/* The node that puts out a merge's selection, in the drawable's coordinates, whether or not GIMP
 * still mixes by it. It is NULL if there is none. */
GeglNode *tg_selection_of_merge(const TgGimpGraph *graph);

/* Tells the user, once in a process. This is for process(): at other times GIMP may be in the
 * middle of linking its nodes. */
void tg_warn_if_unrecognized(const TgGimpGraph *graph);
