/* The parts of the dialog. Each follows the scoreboard, which holds the current comparison, and
 * changes that only through the config. The scoreboard has to outlive them. */
#pragma once

#include "plots/ink.h"
#include "scoreboard.h"

#include <libgimp/gimpui.h>

static inline TgInk tg_side_ink(TgSide side)
{
  return side == TG_SIDE_A ? TG_INK_BLUE : TG_INK_ORANGE;
}

/* The settings, and both sides' figures. */
GtkWidget *tg_controls_new(TgScoreboard *scoreboard, GimpProcedureConfig *config,
                           gboolean is_layer);

/* Save as CSV and Contact Sheet. */
GtkWidget *tg_export_buttons_new(TgScoreboard *scoreboard);

/* Side by Side, Split, Difference, Level Lines and Semigroup. */
GtkWidget *tg_picture_view_new(TgScoreboard *scoreboard, TgSource *source);
gboolean tg_picture_view_is_busy(GtkWidget *view);

GtkWidget *tg_kernel_view_new(TgScoreboard *scoreboard);

GtkWidget *tg_table_view_new(TgScoreboard *scoreboard, GimpProcedureConfig *config);

/* The table's plot of error against time. */
GtkWidget *tg_trade_offs_new(TgScoreboard *scoreboard, GimpProcedureConfig *config);
