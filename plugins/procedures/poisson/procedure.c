/* plug-in-truegauss-poisson */
#include "../filter-procedure.h"
#include "../procedures.h"
#include "dialog.h"
#include "operations/poisson/poisson.h"

GimpProcedure *tg_poisson_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_poisson_filter,
      .menu_label = N_("P_oisson Blur…"),
      .help = N_("Blurs each drawable by the Poisson kernel of the given scale, in one undo step. "
                 "The other outputs are the monogenic signal of the band from ratio × scale to "
                 "scale. They are written as gain × value, with angles as fractions of a turn."),
      .run_dialog = tg_run_poisson_dialog,
  };
  return tg_filter_procedure_new(plug_in, name, &description);
}
