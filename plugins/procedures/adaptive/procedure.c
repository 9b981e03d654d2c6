/* plug-in-truegauss-adaptive */
#include "../filter-procedure.h"
#include "../procedures.h"
#include "dialog.h"
#include "operations/adaptive/adaptive.h"

GimpProcedure *tg_adaptive_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_adaptive_filter,
      .menu_label = N_("Scale-_Adaptive Smoothing…"),
      .help = N_("Removes noise from each drawable, in one undo step, by comparing the local "
                 "energy at each scale with the noise's. The mode 'blend' shrinks each band "
                 "smoothly; 'select' picks one Poisson low-pass for each pixel, as Felsberg and "
                 "Sommer do. The outputs 'index' and 'sparse' show that choice, in either mode."),
      .run_dialog = tg_run_adaptive_dialog,
  };
  return tg_filter_procedure_new(plug_in, name, &description);
}
