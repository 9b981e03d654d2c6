/* plug-in-truegauss-variable */
#include "../filter-procedure.h"
#include "../procedures.h"
#include "dialog.h"
#include "operations/variable/variable.h"

GimpProcedure *tg_variable_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_variable_filter,
      .menu_label = N_("Dept_h Blur…"),
      .help =
          N_("Blurs each pixel of each drawable by a Gaussian of its own σ, in one undo step. σ "
             "rises from 0 at the edge of a band or an ellipse. With a map, whose gray value is "
             "m, it is sigma × |m − focus| / max(focus, 1 − focus)."),
      .run_dialog = tg_run_variable_dialog,
  };
  return tg_filter_procedure_new(plug_in, name, &description);
}
