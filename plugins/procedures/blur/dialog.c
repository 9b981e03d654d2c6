#include "dialog.h"

#include "../filter-dialog.h"
#include "operations/blur/blur.h"
#include "operations/render.h"
#include "ui/method-note.h"

static void update(TgFilterDialog *dialog, const void *data)
{
  const TgBlurSettings *settings = data;
  gboolean any_has_alpha = FALSE;
  for (GimpDrawable **drawable = dialog->drawables; *drawable; drawable++)
    any_has_alpha = any_has_alpha || gimp_drawable_has_alpha(*drawable);
  /* While it is on, it prevents `expand`. So it can be turned off even where no layer has alpha. */
  tg_filter_dialog_enable(dialog, "keep-alpha", any_has_alpha || settings->keep_alpha);

  g_autofree TgBlurSettings *suited = tg_settings_for_format(
      &tg_blur_filter, settings, gegl_buffer_get_format(tg_source_pixels(dialog->source)->buffer));
  TgBlurParams params = tg_blur_params(suited);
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
                                     "gamma",   "boundary", "dither", NULL};
  static const char *const advanced_rows[] = {"space",      "tolerance", "published",
                                              "keep-alpha", "expand",    NULL};
  static const TgFilterLayout layout = {&tg_blur_filter, rows, advanced_rows, .update = update,
                                        .smoothness = smoothness};
  return tg_run_filter_dialog(&layout, procedure, config, image, drawables);
}
