/* The dialog of Scale-Space Layers. */
#pragma once

#include <libgimp/gimp.h>

/* Returns whether the user pressed OK. */
gboolean tg_run_layers_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                              GimpLayer *source);
