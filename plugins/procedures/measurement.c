#include "measurement.h"

struct TgMeasurement {
  TgSource *source;
  GeglRectangle area;
  TgSpace space;
  TgMeasureFunc *measure;
  TgMeasuredFunc *measured;
  void *data;

  GThread *thread;
  gint is_cancelled;
  bool succeeded;
  TgError error;
};

static bool goes_on(void *measurement, double fraction)
{
  (void)fraction;
  return !g_atomic_int_get(&((TgMeasurement *)measurement)->is_cancelled);
}

static gboolean report(gpointer measurement)
{
  TgMeasurement *self = measurement;
  TgError error = self->error;
  self->measured(self->data, self->succeeded ? NULL : &error);
  return G_SOURCE_REMOVE;
}

static gpointer work(gpointer measurement)
{
  TgMeasurement *self = measurement;
  TgMeasuredArea sample = {tg_source_pixels(self->source)->buffer, self->area, self->space, goes_on,
                           self};
  self->succeeded = tg_measure(&sample, self->measure, self->data, &self->error);
  g_idle_add(report, self);
  return NULL;
}

static void start_if_loaded(TgMeasurement *self)
{
  if (!self->thread && tg_source_request(self->source, &self->area))
    self->thread = g_thread_new("measurement", work, self);
}

TgMeasurement *tg_measurement_new(TgSource *source, const GeglRectangle *area, TgSpace space,
                                  TgMeasureFunc *measure, TgMeasuredFunc *measured, void *data)
{
  TgMeasurement *self = g_new(TgMeasurement, 1);
  *self = (TgMeasurement){g_object_ref(source), *area, space, measure, measured, .data = data};
  g_signal_connect_swapped(source, "loaded", G_CALLBACK(start_if_loaded), self);
  start_if_loaded(self);
  return self;
}

void tg_measurement_free(TgMeasurement *measurement)
{
  g_atomic_int_set(&measurement->is_cancelled, TRUE);
  g_clear_pointer(&measurement->thread, g_thread_join);
  g_idle_remove_by_data(measurement);
  g_signal_handlers_disconnect_by_data(measurement->source, measurement);
  g_object_unref(measurement->source);
  g_free(measurement);
}
