/* The dialog of Compare Blur Methods. */
#pragma once

#include "settings.h"

/* Returns whether the user asked to apply a side, which the config then names. If so, `report` is
 * the CSV of the rows that were ready, to be freed with g_free(). */
gboolean tg_run_compare_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                               GimpDrawable *drawable, char **report);
