/* Lets the user work on the preview itself: drag the guides, or with a map, click where the focus
 * is to be. Ctrl with the arrow keys moves the center or the focus. */
#pragma once

#include "../filter-dialog.h"

/* The handles last as long as the preview, and are shown while `is_shown` is active. */
void tg_add_handles(TgFilterDialog *dialog, GtkToggleButton *is_shown);
