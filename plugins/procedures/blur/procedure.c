/* plug-in-truegauss-blur */
#include "../arguments.h"
#include "../filter-procedure.h"
#include "../procedures.h"
#include "dialog.h"
#include "operations/blur/blur.h"

static gboolean check(const void *data, GError **error)
{
  const TgBlurSettings *settings = data;
  return tg_check_k(settings->method, settings->k, error);
}

GimpProcedure *tg_blur_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_blur_filter,
      .menu_label = N_("T_rue Gaussian Blur…"),
      .help =
          N_("Blurs each drawable by a Gaussian of standard deviation sigma-x across and sigma-y "
             "down, in one undo step. The method 'auto' is accurate to the tolerance and fast "
             "at every size; the others are the algorithms of the literature."),
      .check = check,
      .run_dialog = tg_run_blur_dialog,
  };
  return tg_filter_procedure_new(plug_in, name, &description);
}
