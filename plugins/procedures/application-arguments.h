/* The arguments that say how a filter is applied, and what the dialog remembers about them.
 *
 * Scripts get the arguments as they give them. The dialog starts from better settings, some of
 * which depend on the drawables. So it keeps the user's preferences in auxiliary arguments, which
 * are saved with the others but hidden from scripts, and works the real ones out from those. */
#pragma once

#include "application.h"
#include "destination.h"

/* True if these settings come from the dialog. Only then do the next three apply. */
#define TG_FROM_DIALOG "from-dialog"
/* The user has turned `surroundings` off. */
#define TG_BOUNDS_ONLY "bounds-only"
/* While `boundary` is `mirror`, cut-outs spread. */
#define TG_SPREAD_CUT_OUTS "spread-cut-outs"
/* A TgLayerChoice. */
#define TG_LAYER_CHOICE "layer-choice"

/* Adds `map` if the filter takes one, `editable`, `within-selection` if the filter can be weighted,
 * `surroundings`, `as-layer`, and the auxiliary arguments. */
void tg_add_application_arguments(GimpProcedure *procedure, const TgFilter *filter);

/* The result's `settings` are freed with g_free(). */
TgApplication tg_application_from_config(const TgFilter *filter, GimpProcedureConfig *config);

/* Marks the settings as the dialog's. If they were not, they get its better defaults. */
void tg_claim_for_dialog(const TgFilter *filter, GimpProcedureConfig *config);

/* Asks GIMP what the drawables allow, and changes the arguments to what tg_decide_destination()
 * makes of that. The decision's texts are never freed. */
TgDecision tg_settle_application(const TgFilter *filter, GimpProcedureConfig *config,
                                 GimpDrawable **drawables);
