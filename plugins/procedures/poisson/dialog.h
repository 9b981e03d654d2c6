/* The dialog of Poisson Blur. */
#pragma once

#include <libgimp/gimp.h>

/* Returns whether the user pressed OK. */
gboolean tg_run_poisson_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                               GimpImage *image, GimpDrawable **drawables);
