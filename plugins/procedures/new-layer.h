/* Filters a copy of a layer, which goes above it and is masked by the selection.
 *
 * Unlike an effect's own mask, a layer's mask follows every crop and transformation. */
#pragma once

#include "task.h"

/* Makes the copy as the task's `uninserted`. With `merges`, GIMP filters
 * its pixels too. */
gboolean tg_prepare_new_layer(TgTask *task, gboolean merges, GError **error);

/* Filters the copy's pixels in this process. */
gboolean tg_filter_new_layer(TgTask *task, TgProgress progress, GError **error);

/* Puts the copy above the task's layer, gives it the effect if there is to be one, and returns it.
 */
GimpLayer *tg_insert_new_layer(TgTask *task);
