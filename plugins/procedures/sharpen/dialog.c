#include "dialog.h"

#include "../filter-dialog.h"
#include "estimate-row.h"
#include "operations/sharpen/sharpen.h"
#include "ui/method-note.h"
#include "ui/method-rows.h"

static const TgParameter *method_parameter(void)
{
  return tg_parameter_named(&tg_sharpen_filter.list, "method");
}

static GtkWidget *note_new(void)
{
  GtkWidget *note = gtk_stack_new();
  tg_method_note_add(note, "restore",
                     _("Brings back the detail that the noise has not drowned, and removes that "
                       "noise, which is estimated while Noise is 0. Best for photographs."));
  tg_method_note_add(
      note, "unsharp",
      _("Raises the contrast at edges, and the noise with it. A large σ adds local contrast."));
  tg_method_note_add(
      note, "inverse",
      _("Undoes the Van Vliet–Young–Verbeek blur exactly. Useless on rounded pixels, "
        "whose errors it amplifies two million times at σ = 2: use 64-bit floats."));
  return note;
}

static GtkWidget *make_row(TgFilterDialog *dialog, const char *name)
{
  if (g_str_equal(name, "estimate"))
    return tg_estimate_row_new(dialog);
  return g_str_equal(name, "note") ? note_new()
                                   : tg_fixed_k_row_new(dialog->config, "k", TG_METHOD_VYV);
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgSharpenSettings *settings = data;
  tg_filter_dialog_enable(dialog, "noise", settings->method == TG_SHARPEN_RESTORE);
  tg_filter_dialog_enable(dialog, "order", settings->method == TG_SHARPEN_INVERSE);
  tg_method_note_show(g_hash_table_lookup(dialog->rows, "note"),
                      tg_choice_by_value(method_parameter(), settings->method)->nick, NULL);
  if (settings->sigma > tg_largest_sharpen_sigma(settings->method))
    g_object_set(dialog->config, "sigma", tg_largest_sharpen_sigma(settings->method), NULL);
}

/* The preview is set up before update() has limited σ. */
static void adapt_preview(TgFilterDialog *dialog, void *data, TgRecipeWay *way)
{
  (void)dialog;
  (void)way;
  TgSharpenSettings *settings = data;
  settings->sigma = MIN(settings->sigma, tg_largest_sharpen_sigma(settings->method));
}

gboolean tg_run_sharpen_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                               GimpImage *image, GimpDrawable **drawables)
{
  static const char *const rows[] = {"sigma", "estimate", "amount", "method",
                                     "note",  "noise",    "order",  NULL};
  static const char *const advanced_rows[] = {"boundary", "space", NULL};
  static const TgFilterLayout layout = {&tg_sharpen_filter,   rows,
                                        advanced_rows,        .update = update,
                                        .make_row = make_row, .adapt_preview = adapt_preview};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
