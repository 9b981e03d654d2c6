#include "sharp-pixels.h"

#include <string.h>

#define PIXELS_WORTH_A_THREAD (256 * 256)

typedef struct {
  const TgTransfer *transfer;
  const TgPlace *place;
} Work;

static void restore_area(const GeglRectangle *area, gpointer data)
{
  const Work *work = data;
  const TgTransfer *transfer = work->transfer;
  const TgRenderSpec *spec = &transfer->render->spec;
  GeglBufferIterator *tiles = gegl_buffer_iterator_new(transfer->output, area, 0, NULL,
                                                       GEGL_ACCESS_READWRITE, GEGL_ABYSS_NONE, 2);
  gegl_buffer_iterator_add(tiles, transfer->input, area, 0, NULL, GEGL_ACCESS_READ,
                           GEGL_ABYSS_NONE);
  gsize size = babl_format_get_bytes_per_pixel(gegl_buffer_get_format(transfer->output));
  while (gegl_buffer_iterator_next(tiles)) {
    const GeglRectangle *tile = &tiles->items[0].roi;
    float *sigmas = gegl_scratch_new(float, tiles->length);
    spec->filter->read_sigmas(spec->settings, work->place,
                              &(TgRect){tile->x - transfer->window.x, tile->y - transfer->window.y,
                                        tile->width, tile->height},
                              &(TgView){sigmas, tile->width * (ptrdiff_t)sizeof *sigmas});
    for (int i = 0; i < tiles->length; i++)
      if (sigmas[i] == 0)
        memcpy((char *)tiles->items[0].data + i * size, (char *)tiles->items[1].data + i * size,
               size);
    gegl_scratch_free(sigmas);
  }
}

void tg_restore_sharp_pixels(const TgTransfer *transfer, const TgPlace *place)
{
  const TgRender *render = transfer->render;
  if (!render->footprint.has_sharp_pixels || transfer->level > 0)
    return;
  const Babl *stored = gegl_buffer_get_format(transfer->input);
  if (stored == gegl_buffer_get_format(transfer->output) && !tg_is_lossless(stored, render->format))
    gegl_parallel_distribute_area(&transfer->area, PIXELS_WORTH_A_THREAD, GEGL_SPLIT_STRATEGY_AUTO,
                                  restore_area, &(Work){transfer, place});
}
