/* Filters a copy of a layer, which goes above it and is masked by the selection.
 *
 * Unlike an effect's own mask, a layer's mask follows every crop and transformation. */
#pragma once

#include "task.h"

/* Returns the new layer. After an error it returns NULL, and has added nothing. The `selection` has
 * to be set aside (selection.h). */
GimpLayer *tg_filter_onto_new_layer(const TgTask *task, GimpChannel *selection, double from,
                                    double to, GError **error);
