/* Filters a copy of a layer, which goes above it and is masked by the selection.
 *
 * Unlike an effect's own mask, a layer's mask follows every crop and transformation. */
#pragma once

#include "task.h"

/* Returns the copy, which is not yet in the image, or NULL after an error. Its pixels are filtered,
 * unless the task is for an effect. */
GimpLayer *tg_prepare_new_layer(const TgTask *task, TgProgress progress, GError **error);

/* Puts that copy above the task's layer, and gives it the effect if there is to be one. */
void tg_insert_new_layer(const TgTask *task, GimpLayer *copy);
