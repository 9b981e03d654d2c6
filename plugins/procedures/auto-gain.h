/* A button that sets `gain` so that the strongest visible value of the whole result, whatever part
 * of it is in view, just fits the range from 0 to 1. */
#pragma once

#include "filter-dialog.h"

/* For the `extend` of a layout that has `remove_gain`. The row is called "auto-gain". */
void tg_add_auto_gain(TgFilterDialog *dialog);
