#include "measure.h"

#include "render-run.h"

/* A measurement is rendered as a filter that writes nothing. These are its settings. */
typedef struct {
  TgMeasureFunc *measure;
  void *data;
  TgSpace space;
} Request;

static TgFootprint footprint(const void *settings)
{
  return (TgFootprint){TG_MAX_SIDE, TG_MAX_SIDE, .space = ((const Request *)settings)->space};
}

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
  static const TgFilter measuring = {
      .list = {none, sizeof(Request)}, .footprint = footprint, .run = run};
  g_autoptr(TgRender) render =
      tg_render_new(&(TgRenderSpec){&measuring, &(Request){measure, data, sample->space},
                                    gegl_buffer_get_format(sample->buffer), .input = sample->area});
  TgRenderIo io = {sample->buffer, .progress = sample->progress, .user = sample->user};
  return tg_render_run(render, &io, &sample->area, error);
}
