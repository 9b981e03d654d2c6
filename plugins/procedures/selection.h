/* Takes the selection off an image for a while, so that GIMP neither crops nor masks a filter. */
#pragma once

#include <libgimp/gimp.h>

/* Keeps the selection in a channel, which it returns; NULL if there is none. GIMP selects that
 * channel in place of the layers. */
GimpChannel *tg_set_selection_aside(GimpImage *image);
void tg_restore_selection(GimpImage *image, GimpChannel *selection);

/* Selects by a channel, even if a calling script has feathering turned on. */
void tg_select_exactly(GimpChannelOps operation, GimpItem *channel);
