/* A button that measures the previewed drawable, beside a spinner and a remark. Any change of a
 * setting cancels the measurement, which would be for the old ones. */
#pragma once

#include "filter-dialog.h"
#include "measurement.h"

typedef struct {
  const char *label, *tooltip; /* untranslated messages */
  /* Sets the request's `data` and `space`. Its `area` is the selected one, and may be changed. */
  void (*prepare)(const TgFilterDialog *dialog, TgMeasureRequest *request);
  TgMeasureFunc *measure;
  /* Called after a success. Returns the remark, translated, or NULL. */
  const char *(*apply)(const TgFilterDialog *dialog, const void *data);
  GDestroyNotify free_data;
} TgMeasuringButton;

/* `button` is not copied. */
GtkWidget *tg_measuring_row_new(TgFilterDialog *dialog, const TgMeasuringButton *button);
