/* plug-in-truegauss-adaptive */
#include "../filter-dialog.h"
#include "../filter-procedure.h"
#include "../procedures.h"
#include "findings.h"

#define FINDINGS_ROW "findings"

static void extend(TgFilterDialog *dialog)
{
  GtkWidget *findings = tg_findings_new(dialog->source);
  g_hash_table_insert(dialog->rows, FINDINGS_ROW, findings);
  gtk_container_add(GTK_CONTAINER(dialog->controls), findings);
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgAdaptiveSettings *settings = data;
  gboolean is_image = settings->output == TG_ADAPTIVE_IMAGE;
  gboolean selects = !is_image || settings->mode == TG_ADAPTIVE_SELECT;
  tg_filter_dialog_enable(dialog, "mode", is_image);
  tg_filter_dialog_enable(dialog, "median", selects);

  g_autofree TgAdaptiveSettings *applied =
      tg_settings_for_drawable(&(TgApplication){&tg_adaptive_filter, .settings = settings},
                               tg_source_drawable(dialog->source));
  tg_findings_show(g_hash_table_lookup(dialog->rows, FINDINGS_ROW), applied, selects);
}

static gboolean run_dialog(GimpProcedure *procedure, GimpProcedureConfig *config, GimpImage *image,
                           GimpDrawable **drawables)
{
  static const char *const rows[] = {"output", "mode", "noise", "threshold", "max-scale", NULL};
  static const char *const advanced_rows[] = {"levels", "median", "boundary", "space", NULL};
  static const TgFilterLayout layout = {&tg_adaptive_filter, rows, advanced_rows, .extend = extend,
                                        .update = update};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}

GimpProcedure *tg_adaptive_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_adaptive_filter,
      .menu_label = N_("Scale-_Adaptive Smoothing…"),
      .help = N_("Removes noise from each drawable, in one undo step, by comparing the local "
                 "energy at each scale with the noise's. The mode 'blend' shrinks each band "
                 "smoothly; 'select' picks one Poisson low-pass for each pixel, as Felsberg and "
                 "Sommer do. The outputs 'index' and 'sparse' show that choice, in either mode."),
      .run_dialog = run_dialog,
  };
  return tg_filter_procedure_new(plug_in, name, &description);
}
