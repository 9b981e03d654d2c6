#include "dialog.h"

#include "../auto-gain.h"
#include "operations/derivative/derivative.h"
#include "ui/method-note.h"
#include "ui/method-rows.h"

/* These replace the usual notes, which describe the methods as blurs. */
static const struct {
  TgMethod method;
  const char *page, *text;
} notes[] = {
    {TG_METHOD_AUTO, "derivative/auto", N_("Accurate and fast at every scale.")},
    {TG_METHOD_FIR, "derivative/fir",
     N_("Samples of the Gaussian’s derivatives, corrected to be exact on ramps and parabolas.")},
    {TG_METHOD_DCT, "derivative/dct",
     N_("The exact derivative of the smoothest image through the pixels. May ring when σ is below "
        "1.")},
    {TG_METHOD_VYV, "derivative/vyv",
     N_("Differences of a recursive blur whose poles are designed for them.")},
    {TG_METHOD_DISCRETE, "derivative/discrete",
     N_("Differences of Lindeberg’s scale-space. Well behaved at the finest scales.")},
};

static double remove_gain(void *data)
{
  TgDerivativeSettings *settings = data;
  double room = settings->centered && tg_derivative_is_signed(settings->output) ? 0.5 : 1;
  settings->gain = 1;
  settings->centered = false;
  return room;
}

static void extend(TgFilterDialog *dialog)
{
  for (size_t i = 0; i < G_N_ELEMENTS(notes); i++)
    tg_method_note_add(dialog->method_note, notes[i].page, _(notes[i].text));
  tg_add_auto_gain(dialog);
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgDerivativeSettings *settings = data;
  tg_filter_dialog_enable(dialog, "centered", tg_derivative_is_signed(settings->output));
  tg_filter_dialog_enable(dialog, "scale-normalized", tg_derivative_order(settings->output) > 0);
  tg_k_row_set_default(g_hash_table_lookup(dialog->rows, "k"),
                       tg_derivative_default_k(settings->output));
  for (size_t i = 0; i < G_N_ELEMENTS(notes); i++)
    if (notes[i].method == settings->method)
      tg_method_note_show(dialog->method_note, notes[i].page, NULL);
}

/* For the preview's drafts. The direction has jumps at any scale, so it is never smooth. */
static double smoothness(const void *data)
{
  const TgDerivativeSettings *settings = data;
  return settings->output == TG_DERIVATIVE_DIRECTION ? 0 : settings->sigma / 2;
}

gboolean tg_run_derivative_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                                  GimpImage *image, GimpDrawable **drawables)
{
  static const char *const rows[] = {"output", "sigma",    "method",           "k",
                                     "gamma",  "boundary", "scale-normalized", "centered",
                                     "gain",   NULL};
  static const char *const advanced_rows[] = {"space", NULL};
  static const TgFilterLayout layout = {
      &tg_derivative_filter,     rows, advanced_rows, extend, update, .smoothness = smoothness,
      .remove_gain = remove_gain};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
