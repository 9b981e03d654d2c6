/* Measures a part of a source in the background, once that part is loaded. */
#pragma once

#include "operations/measure.h"
#include "ui/source.h"

typedef struct TgMeasurement TgMeasurement;

/* The three functions are as those of a TgWork (ui/background.h). */
typedef struct {
  GeglRectangle area; /* not empty */
  TgSpace space;
  TgMeasureFunc *measure;
  void (*finish)(gpointer owner, gpointer data, const GError *error);
  GDestroyNotify free_data;
  gpointer data;
} TgMeasureRequest;

/* `finish` may free the measurement, and is never called before this returns. */
TgMeasurement *tg_measurement_new(TgSource *source, const TgMeasureRequest *request,
                                  gpointer owner);

/* Cancels it if it has not finished. */
void tg_measurement_free(TgMeasurement *measurement);
