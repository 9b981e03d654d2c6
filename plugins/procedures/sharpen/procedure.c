/* plug-in-truegauss-sharpen */
#include "../arguments.h"
#include "../errors.h"
#include "../filter-procedure.h"
#include "../procedures.h"
#include "dialog.h"
#include "operations/sharpen/sharpen.h"

static gboolean check(const void *data, GError **error)
{
  const TgSharpenSettings *settings = data;
  double largest = tg_largest_sharpen_sigma(settings->method);
  if (settings->sigma > largest) {
    g_set_error(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                _("Argument 'sigma' is above %g, which only method 'unsharp' takes."), largest);
    return FALSE;
  }
  return settings->method != TG_SHARPEN_INVERSE || tg_check_k(TG_METHOD_VYV, settings->k, error);
}

GimpProcedure *tg_sharpen_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  static const TgFilterProcedure description = {
      .filter = &tg_sharpen_filter,
      .menu_label = N_("True Gauss_ian Sharpen…"),
      .help = N_("Undoes a Gaussian blur of each drawable, in one undo step. The method 'restore' "
                 "deconvolves as far as the noise allows; 'unsharp' adds the difference from an "
                 "exact blur; 'inverse' is the exact inverse of the blur 'vyv', for pixels that "
                 "were never rounded."),
      .check = check,
      .run_dialog = tg_run_sharpen_dialog,
  };
  GimpProcedure *procedure = tg_filter_procedure_new(plug_in, name, &description);
  gimp_procedure_add_menu_path(procedure, "<Image>/Filters/Enhance");
  return procedure;
}
