/* A button that sets `gain` so that the strongest visible value of the whole result, whatever part
 * of it is in view, just fits the range from 0 to 1. */
#pragma once

#include "filter-dialog.h"

/* Changes the settings to a gain of 1, not centered, so that the filter puts out its plain values.
 * Returns the largest magnitude that would not clip with the settings as they were: 0.5 if the
 * output is signed and centered, else 1. */
typedef double TgPlainFunc(void *settings);

/* For the layout's `extend`. The row is called "auto-gain". */
void tg_add_auto_gain(TgFilterDialog *dialog, TgPlainFunc *make_plain);
