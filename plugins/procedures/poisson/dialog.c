#include "dialog.h"

#include "../auto-gain.h"
#include "operations/poisson/poisson.h"

static double remove_gain(void *data)
{
  TgPoissonSettings *settings = data;
  double room = settings->centered && settings->output != TG_POISSON_AMPLITUDE ? 0.5 : 1;
  settings->gain = 1;
  settings->centered = false;
  return room;
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgPoissonSettings *settings = data;
  gboolean measures = settings->output != TG_POISSON_LOWPASS;
  tg_filter_dialog_enable(dialog, "dither", !measures && tg_filter_dialog_has_8_bits(dialog));
  tg_filter_dialog_enable(dialog, "ratio", measures);
  tg_filter_dialog_enable(dialog, "gain", measures);
  tg_filter_dialog_enable(dialog, "auto-gain", measures);
  tg_filter_dialog_enable(dialog, "centered", measures && settings->output != TG_POISSON_AMPLITUDE);
}

/* For the preview's drafts: the spectrum has faded about as far as that of a Gaussian of this σ. */
static double smoothness(const void *data)
{
  const TgPoissonSettings *settings = data;
  if (settings->output >= TG_POISSON_PHASE)
    return 0;
  return settings->scale * (settings->output == TG_POISSON_LOWPASS ? 1 : settings->ratio) / 2;
}

gboolean tg_run_poisson_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                               GimpImage *image, GimpDrawable **drawables)
{
  static const char *const rows[] = {"scale", "boundary", "dither", "output",
                                     "ratio", "centered", "gain",   NULL};
  static const char *const advanced_rows[] = {"space", "expand", NULL};
  static const TgFilterLayout layout = {&tg_poisson_filter,
                                        rows,
                                        advanced_rows,
                                        .extend = tg_add_auto_gain,
                                        .update = update,
                                        .smoothness = smoothness,
                                        .remove_gain = remove_gain};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
