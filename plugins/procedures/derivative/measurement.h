/* Measures all of a source that a filter would be given, on a thread of its own. */
#pragma once

#include "operations/filter.h"
#include "ui/source.h"

typedef struct TgMeasurement TgMeasurement;

/* On that thread. The picture's `write` must not be called. */
typedef bool TgMeasureFunc(void *data, const TgPicture *picture, const TgRunOptions *options,
                           TgError *error);
/* On the main thread, which may free the measurement here. `error` is NULL on success. */
typedef void TgMeasuredFunc(void *data, const TgError *error);

/* It begins once the source is loaded. What is selected of the source must not be empty. */
TgMeasurement *tg_measurement_new(TgSource *source, TgSpace space, TgMeasureFunc *measure,
                                  TgMeasuredFunc *measured, void *data);

/* Cancels it and waits: neither function is called afterwards. */
void tg_measurement_free(TgMeasurement *measurement);
