/* The row in which the map is chosen. It also keeps the map's pixels for the preview. */
#pragma once

#include "../filter-dialog.h"

GtkWidget *tg_map_row_new(TgFilterDialog *dialog);

/* The config's map, placed for the previewed drawable; the row owns its buffer. If the config has
 * none, this first gives it the likeliest. */
TgMap tg_map_row_map(GtkWidget *row);
