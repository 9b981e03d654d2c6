/* Renders a task in the plug-in's process. That costs sending the pixels there and back, but shows
 * progress, and leaves the image alone until the result is complete. */
#pragma once

#include "task.h"

/* Writes the task's area to the same place of `target`. */
gboolean tg_render_in_plug_in(const TgTask *task, GeglBuffer *target, TgProgress progress,
                              GError **error);

/* Renders the task's result to its `staged`, where it waits for tg_commit_result(). */
gboolean tg_stage_result(TgTask *task, TgProgress progress, GError **error);
void tg_commit_result(const TgTask *task);

/* Puts a drawable's shadow buffer into its pixels, as far as the selection and locks allow. */
void tg_merge_shadow(GimpDrawable *drawable, const GeglRectangle *area);
