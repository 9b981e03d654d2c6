/* Decides where a filter's result goes: into the pixels or into an effect, and on the layer itself
 * or on a copy. Nothing here calls GIMP, so that every case can be tested as a table. */
#pragma once

#include <glib.h>

/* What the drawables allow. A refusal is a translated sentence, or NULL for what is possible. */
typedef struct {
  const char *refusals[2][2];    /* by `as-layer`, then by `editable` */
  const char *operation_refusal; /* why the operation can be no effect on any drawable */
  gboolean has_selection;
  gboolean has_effects;
  gboolean
      copies_cover; /* tg_copies_would_cover(); it matters only to an effect with a selection */
} TgFacts;

/* Presets store these numbers. */
typedef enum {
  TG_LAYER_FOR_MASKED_EFFECTS, /* where the decision `prefers_layer` */
  TG_LAYER_ALWAYS,
  TG_LAYER_ONLY_IF_NEEDED,
} TgLayerChoice;

/* The arguments of these names. */
typedef struct {
  gboolean editable, as_layer, within_selection, surroundings;
} TgDestination;

typedef struct {
  TgDestination arguments;
  /* Whether they come from the dialog. If so, the next two replace `as_layer` and
   * `surroundings`. */
  gboolean from_dialog;
  TgLayerChoice layer_choice;
  gboolean bounds_only;
} TgWishes;

typedef struct {
  TgDestination arguments;
  const char *refusal; /* why not even these are possible, or NULL */

  /* For the dialog: why the user cannot change either check box, or NULL. */
  const char *editable_refusal, *as_layer_refusal;
  /* Whether the dialog would choose a new layer by itself, since GIMP does not transform an
   * effect's own mask. */
  gboolean prefers_layer;
} TgDecision;

/* The possible arguments that are nearest to the wishes, which may have been saved for other
 * drawables. */
TgDecision tg_decide_destination(const TgFacts *facts, const TgWishes *wishes);
