/* The row in which the map is chosen. It also keeps the map's pixels for the preview. */
#pragma once

#include "../filter-dialog.h"

GtkWidget *tg_map_row_new(TgFilterDialog *dialog);

/* Gives the config the likeliest map if it has none, shows that map, and copies its pixels if it is
 * a new one. Returns those, placed for the previewed drawable; the row owns the buffer. */
TgMap tg_map_row_settle(GtkWidget *row);
