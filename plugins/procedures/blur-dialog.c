#include "blur-dialog.h"

#include "filter-dialog.h"
#include "operations/blur.h"
#include "ui/method-note.h"

static gboolean can_grow(const TgBlurSettings *settings, GimpDrawable *drawable)
{
  TgBlurSettings expanding = *settings;
  expanding.expand = true;
  TgApplication application = {&tg_blur_filter, .settings = &expanding};
  g_autofree TgBlurSettings *allowed = tg_settings_for_drawable(&application, drawable);
  return allowed->expand;
}

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgBlurSettings *settings = data;
  gboolean spreads = settings->boundary == TG_BOUNDARY_ZERO && !settings->keep_alpha;
  gboolean any_has_alpha = FALSE, any_grows = FALSE;
  for (GimpDrawable **drawable = dialog->drawables; *drawable; drawable++) {
    any_has_alpha = any_has_alpha || gimp_drawable_has_alpha(*drawable);
    any_grows = any_grows || (spreads && can_grow(settings, *drawable));
  }
  /* Once on, it holds back `expand`, so it has to be possible to turn it off. */
  tg_filter_dialog_enable(dialog, "keep-alpha", any_has_alpha || settings->keep_alpha);
  tg_filter_dialog_enable(dialog, "expand", any_grows);

  TgBlurParams params = tg_blur_params(settings);
  tg_method_note_show(dialog->method_note, tg_method_info(params.method)->name, &params);
}

static double smoothness(const void *data)
{
  const TgBlurSettings *settings = data;
  return settings->keep_alpha ? 0 : MIN(settings->sigma_x, settings->sigma_y);
}

gboolean tg_run_blur_dialog(GimpProcedure *procedure, GimpProcedureConfig *config, GimpImage *image,
                            GimpDrawable **drawables)
{
  static const char *const rows[] = {"sigma-x", "sigma-y",  "method", "k",
                                     "gamma",   "boundary", NULL};
  static const char *const advanced_rows[] = {"space",      "tolerance", "published",
                                              "keep-alpha", "expand",    NULL};
  static const TgFilterLayout layout = {&tg_blur_filter, rows, advanced_rows, .update = update,
                                        .smoothness = smoothness};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
