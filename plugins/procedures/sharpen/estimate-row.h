/* A button that sets σ to the blur which it finds in the selected part of the previewed drawable.
 */
#pragma once

#include "../filter-dialog.h"

GtkWidget *tg_estimate_row_new(TgFilterDialog *dialog);
