/* The dialog of True Gaussian Sharpen. */
#pragma once

#include <libgimp/gimp.h>

/* Returns whether the user pressed OK. */
gboolean tg_run_sharpen_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                               GimpImage *image, GimpDrawable **drawables);
