/* Measures a part of a source, on a thread of its own. */
#pragma once

#include "operations/measure.h"
#include "ui/source.h"

typedef struct TgMeasurement TgMeasurement;

/* Called on the main thread, and may free the measurement. `error` is NULL on success. */
typedef void TgMeasuredFunc(void *data, const TgError *error);

/* It begins once the area, which must not be empty, is loaded. */
TgMeasurement *tg_measurement_new(TgSource *source, const GeglRectangle *area, TgSpace space,
                                  TgMeasureFunc *measure, TgMeasuredFunc *measured, void *data);

/* Cancels it and waits: neither function is called afterwards. */
void tg_measurement_free(TgMeasurement *measurement);
