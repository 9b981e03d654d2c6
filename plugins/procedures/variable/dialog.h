/* The dialog of Depth Blur. */
#pragma once

#include <libgimp/gimp.h>

/* Returns whether the user pressed OK. */
gboolean tg_run_variable_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                                GimpImage *image, GimpDrawable **drawables);
