#include "replace.h"

#include "operations/replace-mode.h"

#define PIXELS_WORTH_A_THREAD (128 * 128)
#define MAX_COMPONENTS 4

typedef struct {
  const TgPixels *original;
  GeglBuffer *filtered, *target;
  gboolean on_top;
} Work;

/* `alpha` is the index of the last component. */
static void mix(const float *before, const float *after, float share, int alpha,
                const gboolean *locked, float *mixed)
{
  tg_replace_pixel(before, after, share, alpha + 1, alpha, mixed);
  for (int c = 0; c <= alpha; c++)
    mixed[c] = locked[c == alpha ? 3 : c] ? before[c] : mixed[c];
}

/* The layer on top is the filter's whole output, with the selection for its mask. */
static void lay_over(const float *before, const float *after, float share, int alpha,
                     const gboolean *locked, float *mixed)
{
  float top[MAX_COMPONENTS];
  mix(before, after, 1, alpha, locked, top);
  float cover = share * top[alpha];
  top[alpha] = 1;
  mix(before, top, cover, alpha, (gboolean[MAX_COMPONENTS]){0}, mixed);
}

static void mix_area(const GeglRectangle *area, gpointer data)
{
  const Work *work = data;
  const TgPixels *original = work->original;
  const Babl *format =
      tg_format_like(gegl_buffer_get_format(original->buffer), "YA float", "RGBA float");
  int components = babl_format_get_n_components(format);

  GeglBufferIterator *iterator = gegl_buffer_iterator_new(work->target, area, 0, format,
                                                          GEGL_ACCESS_WRITE, GEGL_ABYSS_NONE, 4);
  GeglBuffer *inputs[] = {original->buffer, work->filtered, original->selection};
  for (int i = 0; i < 3 && inputs[i]; i++)
    gegl_buffer_iterator_add(iterator, inputs[i], area, 0, i < 2 ? format : babl_format("Y float"),
                             GEGL_ACCESS_READ, GEGL_ABYSS_NONE);
  while (gegl_buffer_iterator_next(iterator)) {
    float *mixed = iterator->items[0].data;
    const float *before = iterator->items[1].data, *after = iterator->items[2].data;
    const float *shares = original->selection ? iterator->items[3].data : NULL;
    for (int i = 0, at = 0; i < iterator->length; i++, at += components)
      (work->on_top ? lay_over : mix)(before + at, after + at, shares ? shares[i] : 1,
                                      components - 1, original->locked, mixed + at);
    if (shares)
      tg_keep_missing(before, mixed, iterator->length * components);
  }
}

static void copy_area(const GeglRectangle *area, gpointer data)
{
  const Work *work = data;
  gegl_buffer_copy(work->filtered, area, GEGL_ABYSS_NONE, work->target, area);
}

gboolean tg_replace_mixes(const TgPixels *original, gboolean on_top)
{
  const gboolean *locked = original->locked;
  return on_top || original->selection || locked[0] || locked[1] || locked[2] || locked[3];
}

void tg_replace(const TgPixels *original, GeglBuffer *filtered, gboolean on_top, GeglBuffer *target,
                const GeglRectangle *area)
{
  Work work = {original, filtered, target, on_top};
  gegl_parallel_distribute_area(area, PIXELS_WORTH_A_THREAD, GEGL_SPLIT_STRATEGY_AUTO,
                                tg_replace_mixes(original, on_top) ? mix_area : copy_area, &work);
}
