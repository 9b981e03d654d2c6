/* plug-in-truegauss-poisson */
#include "operations/poisson/poisson.h"
#include "../derivative/auto-gain.h"
#include "../filter-procedure.h"
#include "../procedures.h"

static double make_plain(void *data)
{
  TgPoissonSettings *settings = data;
  double room = settings->centered && settings->output != TG_POISSON_AMPLITUDE ? 0.5 : 1;
  settings->gain = 1;
  settings->centered = false;
  return room;
}

static void extend(TgFilterDialog *dialog)
{
  tg_add_auto_gain(dialog, make_plain);
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgPoissonSettings *settings = data;
  gboolean measures = settings->output != TG_POISSON_LOWPASS;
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

static gboolean run_dialog(GimpProcedure *procedure, GimpProcedureConfig *config, GimpImage *image,
                           GimpDrawable **drawables)
{
  static const char *const rows[] = {"scale",    "boundary", "output", "ratio",
                                     "centered", "gain",     NULL};
  static const char *const advanced_rows[] = {"space", "expand", NULL};
  static const TgFilterLayout layout = {&tg_poisson_filter, rows,
                                        advanced_rows,      .extend = extend,
                                        .update = update,   .smoothness = smoothness};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}

GimpProcedure *tg_poisson_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_poisson_filter,
      .menu_label = N_("P_oisson Blur…"),
      .help = N_("Blurs each drawable by the Poisson kernel of the given scale, in one undo step. "
                 "The other outputs are the monogenic signal of the band from ratio × scale to "
                 "scale. They are written as gain × value, with angles as fractions of a turn."),
      .run_dialog = run_dialog,
  };
  return tg_filter_procedure_new(plug_in, name, &description);
}
