/* The window of every dialog: a GimpProcedureDialog, which brings saved settings and Reset. */
#pragma once

#include "rows.h"

/* Also starts GTK and GEGL, so it comes before any other widget or source. */
GtkWidget *tg_dialog_new(GimpProcedure *procedure, GimpProcedureConfig *config, const char *title);

/* Destroys it, and ends its background work. */
void tg_dialog_close(GtkWidget *dialog);

/* Puts the picture, which takes any spare room, beside the controls, and gives the dialog a size
 * that suits the screen. Call it once both are complete. */
void tg_dialog_fill(GtkWidget *dialog, GtkWidget *picture, GtkWidget *controls);

typedef enum {
  TG_DIALOG_USUAL,
  TG_DIALOG_LARGE,
} TgDialogSize;

/* For another size than the usual one, call this after tg_dialog_fill(). */
void tg_dialog_set_size(GtkWidget *dialog, TgDialogSize size);
