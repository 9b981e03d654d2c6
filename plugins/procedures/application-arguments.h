/* The arguments that say how a filter is applied, and what the dialog remembers about them.
 *
 * Scripts get the arguments as they give them. The dialog starts from better settings, some of
 * which depend on the drawables. So it keeps the user's preferences in auxiliary arguments, which
 * are saved with the others but hidden from scripts, and works the real ones out from those. */
#pragma once

#include "application.h"

/* The dialog has made these settings, so that the next three count. */
#define TG_FROM_DIALOG "from-dialog"
/* The user has turned `surroundings` off. */
#define TG_BOUNDS_ONLY "bounds-only"
/* While `boundary` is `mirror`, cut-outs spread. */
#define TG_SPREAD_CUT_OUTS "spread-cut-outs"
/* A TgLayerChoice. */
#define TG_LAYER_CHOICE "layer-choice"

typedef enum {
  TG_LAYER_FOR_MASKED_EFFECTS, /* `as-layer` is on where tg_prefers_new_layer() says so */
  TG_LAYER_ALWAYS,
  TG_LAYER_ONLY_IF_NEEDED,
} TgLayerChoice;

/* `editable`, `within-selection` if the filter can be weighted, `surroundings`, `as-layer`, and
 * the auxiliary ones. */
void tg_add_application_arguments(GimpProcedure *procedure, const TgFilter *filter);

/* Its `settings` are to be freed with g_free(). */
TgApplication tg_application_from_config(const TgFilter *filter, GimpProcedureConfig *config);

/* Whether the dialog puts this on a new layer unasked: an effect with a selection, if the copy
 * would cover its original. */
gboolean tg_prefers_new_layer(GimpDrawable **drawables, gboolean editable);

/* Remembered settings may be for other drawables. Changes the arguments to what these allow, and
 * fails if they can be filtered in no way. */
gboolean tg_settle_application(const TgFilter *filter, GimpProcedureConfig *config,
                               GimpDrawable **drawables, GError **error);
