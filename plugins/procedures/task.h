/* One drawable's share of applying a filter. */
#pragma once

#include "application.h"
#include "operations/render.h"
#include "progress.h"

typedef struct {
  const TgFilter *filter;
  void *settings;
  GimpDrawable *drawable;
  /* The selection's bounds and the part that the filter reads, in the drawable's coordinates. */
  GeglRectangle selected, input;
  gboolean weighted; /* pixels count as much as they are selected */
  gboolean editable, as_layer;
  GimpImage *image;
  GimpDrawable *map; /* or NULL */
  int map_x, map_y;  /* where the drawable's corner lies on it */

  /* What is ready to go into the image: a result, and a drawable outside the image that holds it or
   * that is to be inserted. */
  GeglBuffer *staged;
  GimpDrawable *uninserted;
} TgTask;

/* Returns FALSE if there is nothing to do. Either way the task has to be cleared. */
gboolean tg_task_init(TgTask *task, const TgApplication *application, GimpDrawable *drawable);
void tg_task_clear(TgTask *task);

/* It borrows the task's settings, and is in the drawable's coordinates. */
TgRenderSpec tg_task_spec(const TgTask *task);

/* What the filter writes: the selection's bounds, or all that the layer grows to. */
GeglRectangle tg_task_area(const TgTask *task);
gboolean tg_task_grows(const TgTask *task);

/* Whether a filter that adapts to its input has to measure it beforehand, and the measuring. */
gboolean tg_task_needs_measuring(const TgTask *task);
gboolean tg_task_measure(TgTask *task, TgProgress progress, GError **error);
