/* The dialog of Gaussian Derivatives. */
#pragma once

#include <libgimp/gimp.h>

/* Returns whether the user pressed OK. */
gboolean tg_run_derivative_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                                  GimpImage *image, GimpDrawable **drawables);
