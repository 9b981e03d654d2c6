#include "sharp-pixels.h"

#include <string.h>

#define PIXELS_WORTH_A_THREAD (256 * 256)

typedef struct {
  const TgRender *render;
  const TgPlace *place;
  const GeglRectangle *window;
} Work;

static void restore_area(const GeglRectangle *area, gpointer data)
{
  const Work *work = data;
  const TgRender *render = work->render;
  GeglBufferIterator *tiles = gegl_buffer_iterator_new(render->output, area, 0, NULL,
                                                       GEGL_ACCESS_READWRITE, GEGL_ABYSS_NONE, 2);
  gegl_buffer_iterator_add(tiles, render->input, area, 0, NULL, GEGL_ACCESS_READ, GEGL_ABYSS_NONE);
  gsize size = babl_format_get_bytes_per_pixel(gegl_buffer_get_format(render->output));
  while (gegl_buffer_iterator_next(tiles)) {
    const GeglRectangle *tile = &tiles->items[0].roi;
    float *sigmas = gegl_scratch_new(float, tiles->length);
    render->filter->read_sigmas(
        render->settings, work->place,
        &(TgRect){tile->x - work->window->x, tile->y - work->window->y, tile->width, tile->height},
        &(TgView){sigmas, tile->width * (ptrdiff_t)sizeof *sigmas});
    for (int i = 0; i < tiles->length; i++)
      if (sigmas[i] == 0)
        memcpy((char *)tiles->items[0].data + i * size, (char *)tiles->items[1].data + i * size,
               size);
    gegl_scratch_free(sigmas);
  }
}

void tg_restore_sharp_pixels(const TgRender *render, const TgPlace *place,
                             const GeglRectangle *window, const GeglRectangle *area)
{
  if (!render->footprint.has_sharp_pixels || render->level > 0)
    return;
  const Babl *stored = gegl_buffer_get_format(render->input);
  if (stored == gegl_buffer_get_format(render->output) && !tg_is_lossless(stored, render->format))
    gegl_parallel_distribute_area(area, PIXELS_WORTH_A_THREAD, GEGL_SPLIT_STRATEGY_AUTO,
                                  restore_area, &(Work){render, place, window});
}
