/* The arguments that say how a filter is applied, and what the dialog remembers about them.
 *
 * Scripts get the arguments as they give them. The dialog starts from better settings, some of
 * which depend on the drawables. So it keeps the user's preferences in auxiliary arguments, which
 * are saved with the others but hidden from scripts, and works the real ones out from those. */
#pragma once

#include "application.h"

/* True if these settings come from the dialog. Only then do the next three apply. */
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

/* Adds `map` if the filter takes one, `editable`, `within-selection` if the filter can be weighted,
 * `surroundings`, `as-layer`, and the auxiliary arguments. */
void tg_add_application_arguments(GimpProcedure *procedure, const TgFilter *filter);

/* The result's `settings` are freed with g_free(). */
TgApplication tg_application_from_config(const TgFilter *filter, GimpProcedureConfig *config);

/* Marks the settings as the dialog's. If they were not, they get its better defaults. */
void tg_claim_for_dialog(const TgFilter *filter, GimpProcedureConfig *config);

/* Whether the dialog puts this on a new layer unasked: an effect with a selection, if the copy
 * would cover its original. */
gboolean tg_prefers_new_layer(GimpDrawable **drawables, gboolean editable);

/* Changes the arguments to what these drawables allow, since remembered settings may have been made
 * for others. Fails if the drawables cannot be filtered in any way. */
gboolean tg_settle_application(const TgFilter *filter, GimpProcedureConfig *config,
                               GimpDrawable **drawables, GError **error);
