/* Has GIMP run a task's operation in its own process. That moves no pixels, but shows no progress,
 * and cannot be cancelled. */
#pragma once

#include "task.h"

/* Whether GIMP's process can allocate this much just now. */
gboolean tg_gimp_has_memory(GimpDrawable *any, size_t bytes);

/* Merges the filter or adds the effect, by one call that changes the image. */
gboolean tg_run_in_gimp(const TgTask *task, GError **error);

/* Merges `mixed`, which has at its corner the selected part of the result, mixed by the selection.
 */
void tg_merge_mixed(const TgTask *task, GimpDrawable *mixed);
