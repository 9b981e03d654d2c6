/* plug-in-truegauss-derivative */
#include "../arguments.h"
#include "../filter-procedure.h"
#include "../procedures.h"
#include "dialog.h"
#include "operations/derivative/derivative.h"

static gboolean check(const void *data, GError **error)
{
  const TgDerivativeSettings *settings = data;
  return tg_check_k(settings->method, settings->k, error);
}

GimpProcedure *tg_derivative_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_derivative_filter,
      .menu_label = N_("Gaussian _Derivatives…"),
      .help = N_(
          "Replaces each color channel by a derivative of its Gaussian blur, in one undo "
          "step, and keeps the opacity. The result is gain × value, plus 0.5 if it has a "
          "sign and is centered. x runs right and y down; the direction is a fraction of a turn."),
      .check = check,
      .run_dialog = tg_run_derivative_dialog,
  };
  return tg_filter_procedure_new(plug_in, name, &description);
}
