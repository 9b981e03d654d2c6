#include "measure.h"

#include "render.h"

/* A measurement is run through tg_render(), as a filter that writes nothing. These are its
 * settings. */
typedef struct {
  TgMeasureFunc *measure;
  void *data;
} Request;

static bool run(const void *settings, const TgPicture *picture, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  (void)place;
  const Request *request = settings;
  return request->measure(request->data, picture, options, error);
}

bool tg_measure(const TgMeasuredArea *sample, TgMeasureFunc *measure, void *data, TgError *error)
{
  static const TgParameter *const none[] = {NULL};
  static const TgFilter measuring = {.list = {none, sizeof(Request)}, .run = run};
  TgRender render = {
      .filter = &measuring,
      .settings = &(Request){measure, data},
      .footprint = {.reach_x = TG_MAX_SIDE, .reach_y = TG_MAX_SIDE},
      .format = tg_working_format(gegl_buffer_get_format(sample->buffer), sample->space),
      .bounds = sample->area,
      .input = sample->buffer,
      .input_bounds = sample->area,
      .progress = sample->progress,
      .user = sample->user,
  };
  return tg_render(&render, &sample->area, error);
}
