#include "measurement.h"

#include "operations/render.h"

struct TgMeasurement {
  TgSource *source;
  TgSpace space;
  TgMeasureFunc *measure;
  TgMeasuredFunc *measured;
  void *data;

  GThread *thread;
  gint is_cancelled;
  bool succeeded;
  TgError error;
};

/* To tg_render(), measuring is a filter that writes nothing and whose settings are this. */
typedef struct {
  TgMeasurement *measurement;
} Request;

static bool run(const void *request, const TgPicture *picture, const TgRect *whole,
                const TgRunOptions *options, TgError *error)
{
  (void)whole;
  const TgMeasurement *self = ((const Request *)request)->measurement;
  return self->measure(self->data, picture, options, error);
}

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
  static const TgParameter *const none[] = {NULL};
  static const TgFilter measuring = {.list = {none, sizeof(Request)}, .run = run};
  TgMeasurement *self = measurement;
  const TgPixels *pixels = tg_source_pixels(self->source);
  TgRender render = {
      .filter = &measuring,
      .settings = &(Request){self},
      .footprint = {.reach_x = TG_MAX_SIDE, .reach_y = TG_MAX_SIDE},
      .format = tg_working_format(gegl_buffer_get_format(pixels->buffer), self->space),
      .bounds = pixels->selected,
      .input = pixels->buffer,
      .input_bounds = pixels->selected,
      .progress = goes_on,
      .user = self,
  };
  self->succeeded = tg_render(&render, &pixels->selected, &self->error);
  g_idle_add(report, self);
  return NULL;
}

static void start_if_loaded(TgMeasurement *self)
{
  if (!self->thread && tg_source_request(self->source, &tg_source_pixels(self->source)->selected))
    self->thread = g_thread_new("measurement", work, self);
}

TgMeasurement *tg_measurement_new(TgSource *source, TgSpace space, TgMeasureFunc *measure,
                                  TgMeasuredFunc *measured, void *data)
{
  TgMeasurement *self = g_new(TgMeasurement, 1);
  *self = (TgMeasurement){g_object_ref(source), space, measure, measured, .data = data};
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
