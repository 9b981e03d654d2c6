#include "dialog.h"

#include "../filter-dialog.h"
#include "noise-label.h"

#define NOISE_ROW "noise-label"
#define REMOVED_ROW "shows-removed"

static void extend(TgFilterDialog *dialog)
{
  GtkWidget *label = tg_noise_label_new(dialog->source);
  g_hash_table_insert(dialog->rows, NOISE_ROW, label);
  gtk_container_add(GTK_CONTAINER(dialog->controls), label);

  GtkWidget *removed =
      tg_preview_add_switch(dialog->preview, _("Sho_w removed"),
                            _("Show what is removed, four times as strong and on gray, in place of "
                              "the picture. Outlines in it mean that detail is lost"));
  g_hash_table_insert(dialog->rows, REMOVED_ROW, removed);
  g_signal_connect_swapped(removed, "toggled", G_CALLBACK(tg_filter_dialog_update), dialog);
}

static void adapt_preview(TgFilterDialog *dialog, void *data, TgRecipeWay *way)
{
  (void)way;
  TgAdaptiveSettings *settings = data;
  settings->shows_removed =
      gtk_toggle_button_get_active(g_hash_table_lookup(dialog->rows, REMOVED_ROW));
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgAdaptiveSettings *settings = data;
  gboolean is_image = settings->output == TG_ADAPTIVE_IMAGE;
  gboolean selects = !is_image || settings->mode == TG_ADAPTIVE_SELECT;
  tg_filter_dialog_enable(dialog, "mode", is_image);
  tg_filter_dialog_enable(dialog, "median", selects);
  tg_filter_dialog_enable(dialog, REMOVED_ROW, is_image);
  tg_filter_dialog_enable(dialog, "color-strength",
                          gimp_drawable_is_rgb(tg_source_drawable(dialog->source)));

  g_autofree TgAdaptiveSettings *applied =
      tg_settings_for_drawable(&(TgApplication){&tg_adaptive_filter, .settings = settings},
                               tg_source_drawable(dialog->source));
  tg_noise_label_show(g_hash_table_lookup(dialog->rows, NOISE_ROW), applied, selects);
}

gboolean tg_run_adaptive_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                                GimpImage *image, GimpDrawable **drawables)
{
  static const char *const rows[] = {
      "brightness-strength", "color-strength", "noise", "max-scale", "output", "mode", NULL};
  static const char *const advanced_rows[] = {"threshold", "levels", "median",
                                              "boundary",  "space",  NULL};
  static const TgFilterLayout layout = {&tg_adaptive_filter, rows,
                                        advanced_rows,       .extend = extend,
                                        .update = update,    .adapt_preview = adapt_preview};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
