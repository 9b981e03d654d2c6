/* Filters a copy of a layer, which goes above it and is masked by the selection.
 *
 * Unlike an effect's own mask, a layer's mask follows every crop and transformation. */
#pragma once

#include "task.h"

/* While the copies are made and filtered nothing may be selected, or GIMP would crop and mask their
 * effects by it. This keeps the selection in a channel, which it returns; NULL if there is none. */
GimpChannel *tg_set_selection_aside(GimpImage *image);
void tg_restore_selection(GimpImage *image, GimpChannel *selection);

/* Returns the new layer. After an error it returns NULL, and has added nothing. */
GimpLayer *tg_filter_onto_new_layer(const TgTask *task, GimpChannel *selection, double from,
                                    double to, GError **error);
