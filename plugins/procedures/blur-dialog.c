#include "blur-dialog.h"

#include "operations/blur.h"

#include <libgimp/gimpui.h>

gboolean tg_run_blur_dialog(GimpProcedure *procedure, GimpProcedureConfig *config, GimpImage *image,
                            GimpDrawable **drawables)
{
  (void)image, (void)drawables;
  gimp_ui_init("truegauss");
  GtkWidget *dialog = gimp_procedure_dialog_new(procedure, config, _(tg_blur_filter.title));
  gimp_procedure_dialog_fill(GIMP_PROCEDURE_DIALOG(dialog), NULL);
  gboolean accepted = gimp_procedure_dialog_run(GIMP_PROCEDURE_DIALOG(dialog));
  gtk_widget_destroy(dialog);
  return accepted;
}
