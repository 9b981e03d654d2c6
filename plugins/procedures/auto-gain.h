/* A button that sets `gain` so that the strongest visible value of the whole result, whatever part
 * of it is in view, just fits the range from 0 to 1. */
#pragma once

#include "filter-dialog.h"

/* Makes the settings those for plain values, with a gain of 1 and not centered. Returns how large a
 * value may be with the settings as they were: 0.5 if centered and signed, else 1. */
typedef double TgPlainFunc(void *settings);

/* For the layout's `extend`. The row is called "auto-gain". */
void tg_add_auto_gain(TgFilterDialog *dialog, TgPlainFunc *make_plain);
