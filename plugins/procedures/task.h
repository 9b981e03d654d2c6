/* One drawable's share of applying a filter. */
#pragma once

#include "application.h"

typedef struct {
  const TgFilter *filter;
  void *settings;
  GimpDrawable *drawable;
  /* The selection's bounds and the part that the filter reads, in the drawable's coordinates. */
  GeglRectangle selected, input;
  gboolean weighted; /* pixels count as much as they are selected */
  gboolean editable, as_layer;
  GimpDrawable *map; /* or NULL */
  int map_x, map_y;  /* where the drawable's corner lies on it */
} TgTask;

/* Returns FALSE if there is nothing to do. Either way the task has to be cleared. */
gboolean tg_task_init(TgTask *task, const TgApplication *application, GimpDrawable *drawable);
void tg_task_clear(TgTask *task);

/* Checks that there is memory for it, and measures what the filter adapts to. The image does not
 * change. */
gboolean tg_task_prepare(TgTask *task, GError **error);

/* Filters the drawable itself; new-layer.h is for `as_layer`. Progress goes from `from` to `to`. */
gboolean tg_task_run(const TgTask *task, double from, double to, GError **error);
