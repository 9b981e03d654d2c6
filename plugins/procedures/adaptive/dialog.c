#include "dialog.h"

#include "../filter-dialog.h"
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

gboolean tg_run_adaptive_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                                GimpImage *image, GimpDrawable **drawables)
{
  static const char *const rows[] = {"output", "mode", "noise", "threshold", "max-scale", NULL};
  static const char *const advanced_rows[] = {"levels", "median", "boundary", "space", NULL};
  static const TgFilterLayout layout = {&tg_adaptive_filter, rows, advanced_rows, .extend = extend,
                                        .update = update};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
