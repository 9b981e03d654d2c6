#include "levels.h"

#include "operations/render-run.h"

#include <math.h>
#include <truegauss-bands.h>

/* Float bands are to add up to within 1e-6. This leaves a margin for GIMP's own conversions. */
#define NEGLIGIBLE_REMAINDER 7e-7

/* The part of a level's progress that its blur takes, where it is then rounded to suit the bands.
 */
#define BLUR_SHARE 0.8

/* The source, two levels and a band. */
#define BUFFERS_AT_ONCE 4

/* Samples are taken as they are stored, since under some profiles even babl's changes of type are
 * off by several steps of 16 bits. Only half floats are widened, to floats. */
typedef struct {
  const Babl *level, *band, *stored_band;
  TgBandFormat core;
} Formats;

static const Babl *variant_of(const Babl *stored, gboolean adds_alpha, gboolean widens)
{
  g_autoptr(GString) encoding = g_string_new(babl_format_get_encoding(stored));
  if (adds_alpha && !babl_format_has_alpha(stored))
    g_string_replace(encoding, " ", "A ", 1);
  if (widens)
    g_string_replace(encoding, "half", "float", 1);
  return babl_format_with_space(encoding->str, stored);
}

static Formats formats_of(const Babl *stored)
{
  const Babl *type = babl_format_get_type(stored, 0);
  TgBandFormat core = {.type = type == babl_type("u8")       ? TG_BAND_U8
                               : type == babl_type("u16")    ? TG_BAND_U16
                               : type == babl_type("u32")    ? TG_BAND_U32
                               : type == babl_type("double") ? TG_BAND_DOUBLE
                                                             : TG_BAND_FLOAT,
                       .has_alpha = babl_format_has_alpha(stored)};
  core.colors = babl_format_get_n_components(stored) - core.has_alpha;
  return (Formats){variant_of(stored, FALSE, TRUE), variant_of(stored, TRUE, TRUE),
                   variant_of(stored, TRUE, FALSE), core};
}

static Formats formats_for(const TgLevelMaker *levels)
{
  return formats_of(gegl_buffer_get_format(levels->source));
}

typedef struct {
  GeglBuffer *buffer;
  const Babl *format;
} Operand;

/* The iterator's items are `target`, `first` and, if it has a buffer, `second`. */
static GeglBufferIterator *iterate(const TgLevelMaker *levels, GeglAccessMode access,
                                   Operand target, Operand first, Operand second)
{
  GeglBufferIterator *iterator = gegl_buffer_iterator_new(
      target.buffer, &levels->area, 0, target.format, access, GEGL_ABYSS_NONE, 3);
  gegl_buffer_iterator_add(iterator, first.buffer, &levels->area, 0, first.format, GEGL_ACCESS_READ,
                           GEGL_ABYSS_NONE);
  if (second.buffer)
    gegl_buffer_iterator_add(iterator, second.buffer, &levels->area, 0, second.format,
                             GEGL_ACCESS_READ, GEGL_ABYSS_NONE);
  return iterator;
}

/* Goes to the next tile. The whole iteration takes the progress from `from` to 1. */
static gboolean next(const TgLevelMaker *levels, GeglBufferIterator *at, double from)
{
  if (!gegl_buffer_iterator_next(at))
    return FALSE;
  double done = (double)(at->items[0].roi.y - levels->area.y) / levels->area.height;
  if (levels->progress)
    levels->progress(levels->user, from + (1 - from) * done);
  return TRUE;
}

static bool report_blur(void *data, double fraction)
{
  const TgLevelMaker *levels = data;
  double share = levels->settings->kind == TG_LAYERS_BANDS ? BLUR_SHARE : 1;
  return !levels->progress || levels->progress(levels->user, share * fraction);
}

static TgRender *render_of_level(const TgLayersSettings *settings, int level, const Babl *stored,
                                 const GeglRectangle *bounds)
{
  g_autofree void *own = tg_level_settings(settings, level);
  return tg_render_new(&(TgRenderSpec){tg_level_filter(settings), own, stored, .input = *bounds});
}

GeglRectangle tg_level_window(const TgLevelMaker *levels, int level)
{
  if (level == 0)
    return levels->area;
  g_autoptr(TgRender) render = render_of_level(
      levels->settings, level, gegl_buffer_get_format(levels->source), &levels->bounds);
  return tg_render_window(render, &levels->area);
}

static GeglBuffer *blur_new(const TgLevelMaker *levels, int level, TgError *error)
{
  const Babl *stored = gegl_buffer_get_format(levels->source);
  g_autoptr(TgRender) render = render_of_level(levels->settings, level, stored, &levels->bounds);
  g_autoptr(GeglBuffer) blur = gegl_buffer_new(&levels->area, stored);
  TgRenderIo io = {levels->source, .output = blur, .progress = report_blur, .user = (void *)levels};
  if (render->strategy == TG_STRATEGY_IDENTITY)
    gegl_buffer_copy(levels->source, &levels->area, GEGL_ABYSS_NONE, blur, &levels->area);
  else if (!tg_render_run(render, &io, &levels->area, error))
    return NULL;
  return g_steal_pointer(&blur);
}

GeglBuffer *tg_level_new(const TgLevelMaker *levels, int level, TgError *error)
{
  if (level == 0)
    return g_object_ref(levels->source);
  GeglBuffer *blur = blur_new(levels, level, error);
  if (!blur || levels->settings->kind != TG_LAYERS_BANDS)
    return blur;
  Formats formats = formats_for(levels);
  GeglBufferIterator *at = iterate(levels, GEGL_ACCESS_READWRITE, (Operand){blur, formats.level},
                                   (Operand){levels->source, formats.level}, (Operand){0});
  while (next(levels, at, BLUR_SHARE))
    tg_band_settle(&formats.core, level, at->items[1].data, at->items[0].data, at->length);
  return blur;
}

GeglBuffer *tg_band_new(const TgLevelMaker *levels, GeglBuffer *finer, GeglBuffer *coarser)
{
  Formats formats = formats_for(levels);
  GeglBuffer *band = gegl_buffer_new(&levels->area, formats.stored_band);
  GeglBufferIterator *at =
      iterate(levels, GEGL_ACCESS_WRITE, (Operand){band, formats.band},
              (Operand){finer, formats.level}, (Operand){coarser, formats.level});
  while (next(levels, at, 0))
    tg_band_between(&formats.core, at->items[1].data, at->items[2].data, at->items[0].data,
                    at->length);
  return band;
}

gboolean tg_bands_need_sum(const Babl *stored)
{
  return formats_of(stored).core.type >= TG_BAND_FLOAT;
}

GeglBuffer *tg_sum_new(const TgLevelMaker *levels, GeglBuffer *residual)
{
  if (!tg_bands_need_sum(gegl_buffer_get_format(levels->source)))
    return NULL;
  GeglBuffer *sum = gegl_buffer_new(&levels->area, formats_for(levels).level);
  gegl_buffer_copy(residual, &levels->area, GEGL_ABYSS_NONE, sum, &levels->area);
  return sum;
}

void tg_sum_add(const TgLevelMaker *levels, GeglBuffer *sum, GeglBuffer *band)
{
  Formats formats = formats_for(levels);
  GeglBufferIterator *at = iterate(levels, GEGL_ACCESS_READWRITE, (Operand){sum, formats.level},
                                   (Operand){band, formats.band}, (Operand){0});
  while (next(levels, at, 0))
    tg_band_add(&formats.core, at->items[1].data, at->items[0].data, at->length);
}

GeglBuffer *tg_remainder_new(const TgLevelMaker *levels, GeglBuffer *sum)
{
  Formats formats = formats_for(levels);
  g_autoptr(GeglBuffer) remainder = gegl_buffer_new(&levels->area, formats.stored_band);
  GeglBufferIterator *at =
      iterate(levels, GEGL_ACCESS_WRITE, (Operand){remainder, formats.band},
              (Operand){levels->source, formats.level}, (Operand){sum, formats.level});
  double largest = 0;
  while (next(levels, at, 0))
    largest = fmax(largest, tg_band_remainder(&formats.core, at->items[1].data, at->items[2].data,
                                              at->items[0].data, at->length));
  return largest > NEGLIGIBLE_REMAINDER ? g_steal_pointer(&remainder) : NULL;
}

double tg_levels_memory(const TgLayersSettings *settings, const Babl *format,
                        const GeglRectangle *bounds)
{
  size_t blurring = 0;
  for (int level = 1; level <= settings->levels; level++) {
    g_autoptr(TgRender) render = render_of_level(settings, level, format, bounds);
    size_t bytes = tg_render_memory(render, TRUE);
    blurring = MAX(blurring, bytes);
  }
  Formats formats = formats_of(format);
  int sum_size = tg_bands_need_sum(format) ? babl_format_get_bytes_per_pixel(formats.level) : 0;
  double pixel_size =
      BUFFERS_AT_ONCE * babl_format_get_bytes_per_pixel(formats.stored_band) + sum_size;
  return (double)blurring + pixel_size * bounds->width * bounds->height;
}
