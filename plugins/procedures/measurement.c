#include "measurement.h"

#include "ui/background.h"

typedef struct {
  TgMeasureRequest request;
  GeglBuffer *buffer;
  const char *failure; /* of the source */
} Input;

struct TgMeasurement {
  TgSource *source;
  gpointer owner;
  Input *input; /* until the work starts */
  GCancellable *work;
};

static void run(gpointer data, GCancellable *cancellable, GError **error)
{
  const Input *input = data;
  const TgMeasureRequest *request = &input->request;
  TgMeasuredArea area = {input->buffer, request->area, request->space, tg_is_not_cancelled,
                         cancellable};
  TgError cause;
  if (input->failure)
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, input->failure);
  else if (!tg_measure(&area, request->measure, request->data, &cause))
    tg_propagate_failure(&cause, error);
}

static void finish(gpointer measurement, gpointer data, const GError *error)
{
  const TgMeasureRequest *request = &((const Input *)data)->request;
  request->finish(((const TgMeasurement *)measurement)->owner, request->data, error);
}

static void free_input(gpointer data)
{
  Input *input = data;
  input->request.free_data(input->request.data);
  g_object_unref(input->buffer);
  g_free(input);
}

static void start_if_loaded(TgMeasurement *self)
{
  static const TgWork work = {run, finish, free_input};
  if (!self->input)
    return;
  if (!tg_source_request(self->source, &self->input->request.area)) {
    self->input->failure = tg_source_failure(self->source);
    if (!self->input->failure)
      return;
  }
  tg_start_work(&work, g_steal_pointer(&self->input), self, &self->work);
}

TgMeasurement *tg_measurement_new(TgSource *source, const TgMeasureRequest *request, gpointer owner)
{
  Input input = {*request, .buffer = g_object_ref(tg_source_pixels(source)->buffer)};
  TgMeasurement *self = g_new(TgMeasurement, 1);
  *self = (TgMeasurement){g_object_ref(source), owner, .input = g_memdup2(&input, sizeof input)};
  g_signal_connect_swapped(source, "loaded", G_CALLBACK(start_if_loaded), self);
  start_if_loaded(self);
  return self;
}

void tg_measurement_free(TgMeasurement *measurement)
{
  tg_cancel_work(&measurement->work);
  g_clear_pointer(&measurement->input, free_input);
  g_signal_handlers_disconnect_by_data(measurement->source, measurement);
  g_object_unref(measurement->source);
  g_free(measurement);
}
