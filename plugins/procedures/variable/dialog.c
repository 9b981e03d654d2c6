#include "dialog.h"

#include "handles.h"
#include "map-row.h"
#include "operations/variable/variable.h"
#include "ui/rows.h"

static GtkWidget *row_named(const TgFilterDialog *dialog, const char *name)
{
  return g_hash_table_lookup(dialog->rows, name);
}

static GtkWidget *make_row(TgFilterDialog *dialog, const char *name)
{
  if (g_str_equal(name, "map"))
    return tg_map_row_new(dialog);
  GtkWidget *hint = gtk_label_new(_("Click the picture to focus there."));
  gtk_label_set_xalign(GTK_LABEL(hint), 0);
  gtk_widget_set_tooltip_text(hint, _("In the preview, Ctrl with the arrow keys does the same"));
  return hint;
}

static void extend(TgFilterDialog *dialog)
{
  GtkWidget *sigma =
      tg_preview_add_switch(dialog->preview, _("Sh_ow σ"),
                            _("Show each pixel’s σ in place of the picture: black is sharp, and "
                              "white is the largest"));
  g_hash_table_insert(dialog->rows, "shows-sigma", sigma);
  g_signal_connect_swapped(sigma, "toggled", G_CALLBACK(tg_filter_dialog_update), dialog);

  GtkWidget *handles =
      tg_preview_add_switch(dialog->preview, _("Hand_les"),
                            _("Show the band or ellipse, whose center, edges and angle you can "
                              "drag. In the preview, Ctrl with the arrow keys moves it"));
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(handles), TRUE);
  tg_add_handles(dialog, GTK_TOGGLE_BUTTON(handles));

  /* The shape belongs to the whole layer, so it is judged there. */
  tg_viewport_show_all(tg_preview_viewport(dialog->preview));
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgVariableSettings *settings = data;
  gboolean has_map = settings->shape == TG_SHAPE_MAP;
  for (const char *const *name = (const char *const[]){"map", "focus", "hint", NULL}; *name; name++)
    gtk_widget_set_visible(row_named(dialog, *name), has_map);
  for (const char *const *name =
           (const char *const[]){"x", "y", "angle", "size", "transition", NULL};
       *name; name++)
    gtk_widget_set_visible(row_named(dialog, *name), !has_map);
  gtk_widget_set_visible(row_named(dialog, "aspect"), settings->shape == TG_SHAPE_ELLIPSE);
}

static void adapt_preview(TgFilterDialog *dialog, void *data, TgRecipeWay *way)
{
  TgVariableSettings *settings = data;
  settings->shows_sigma =
      gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(row_named(dialog, "shows-sigma")));
  if (settings->shape != TG_SHAPE_MAP)
    return;
  way->map = tg_map_row_settle(row_named(dialog, "map"));
  if (!way->map.buffer)
    settings->sigma = 0;
}

gboolean tg_run_variable_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                                GimpImage *image, GimpDrawable **drawables)
{
  static const char *const rows[] = {"sigma",      "shape",     "map",      "focus",  "hint",
                                     "x",          "y",         "angle",    "size",   "aspect",
                                     "transition", "occlusion", "boundary", "dither", NULL};
  static const char *const advanced_rows[] = {"space", NULL};
  static const TgFilterLayout layout = {&tg_variable_filter,
                                        rows,
                                        advanced_rows,
                                        .make_row = make_row,
                                        .extend = extend,
                                        .update = update,
                                        .adapt_preview = adapt_preview,
                                        .drafts_twice = TRUE};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
