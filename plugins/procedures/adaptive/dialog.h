/* The dialog of Scale-Adaptive Smoothing. */
#pragma once

#include <libgimp/gimp.h>

/* Returns whether the user pressed OK. */
gboolean tg_run_adaptive_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                                GimpImage *image, GimpDrawable **drawables);
