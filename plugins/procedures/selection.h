/* Takes the selection off an image for a while, so that GIMP neither crops nor masks a filter. */
#pragma once

#include <libgimp/gimp.h>

/* Keeps the selection in a channel, which it returns; NULL if there is none. */
GimpChannel *tg_set_selection_aside(GimpImage *image);
void tg_restore_selection(GimpChannel *selection);

/* Changes the selection by a channel or a layer's mask, whatever feathering a script has set. */
void tg_select_by(GimpChannelOps operation, GimpChannel *channel);
