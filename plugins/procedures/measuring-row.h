/* A button that measures the previewed drawable, beside a spinner and a remark. Any change of a
 * setting cancels the measurement, which would be for the old ones. */
#pragma once

#include "filter-dialog.h"
#include "measurement.h"

typedef struct {
  const char *label, *tooltip;  /* untranslated messages */
  void (*on_click)(void *data); /* calls tg_measuring_row_start() */
  TgMeasureFunc *measure;
  /* After a success. Returns the remark, translated, or NULL. */
  const char *(*apply)(void *data);
  GDestroyNotify free_data;
} TgMeasuringWay;

/* `way` is not copied. */
GtkWidget *tg_measuring_row_new(TgFilterDialog *dialog, const TgMeasuringWay *way, void *data);

void tg_measuring_row_start(GtkWidget *row, const GeglRectangle *area, TgSpace space);
