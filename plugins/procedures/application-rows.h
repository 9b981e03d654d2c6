/* The rows of a filter's dialog that say how it is applied: what a selection reads, whether
 * cut-outs spread, `editable` and `as-layer`. They show what application-arguments.h settles. */
#pragma once

#include "application.h"

#include <libgimp/gimpui.h>

typedef struct TgApplicationRows TgApplicationRows;

/* The config and the drawables have to outlive it, and it has to outlive its widgets. */
TgApplicationRows *tg_application_rows_new(const TgFilter *filter, GimpProcedureConfig *config,
                                           GimpDrawable **drawables);
void tg_application_rows_free(TgApplicationRows *rows);

/* The Edges row, for `boundary`. For cut-outs it has one more entry, which lets the blur spread. */
GtkWidget *tg_edges_row_new(TgApplicationRows *rows);
/* The “Read from” row. Returns NULL if there is no selection. */
GtkWidget *tg_reading_row_new(TgApplicationRows *rows);
/* The check boxes for `editable` and `as-layer`, and if effects are off an offer to turn
 * them on. */
GtkWidget *tg_destination_rows_new(TgApplicationRows *rows);
/* A label that appears when the result may surprise: a new layer, or an effect that GIMP will not
 * keep right. */
GtkWidget *tg_effect_warning_new(TgApplicationRows *rows);

/* Calls tg_settle_application(), and shows the result. All the widgets above must have been
 * made. */
void tg_application_rows_update(TgApplicationRows *rows);
