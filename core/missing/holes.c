#include "holes.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "driver/part.h"
#include "driver/tiling.h"
#include "fill.h"
#include "scan.h"

#include <stdatomic.h>
#include <string.h>

/* The progress at the end of each step. The deep step filters the filled picture, for the pixels
 * that lie deep in a hole. */
#define SCAN_END 0.05
#define TRUST_END 0.2
#define FILL_END 0.4
#define DEEP_END 0.7

typedef struct {
  const TgHoleFilter *filter;
  const TgPicture *picture;
  const TgRunOptions *options;
  double progress; /* so far */
  TgPart part;     /* of the step that is running */
  TgTrust trust;
  TgExcerpt filled; /* the source around its holes */
  TgExcerpt deep;   /* the filtered fill, where the trust is below 1 */
  atomic_bool found_missing;
} Run;

static size_t held_bytes(const Run *run)
{
  return tg_excerpt_bytes(&run->trust.map) + tg_excerpt_bytes(&run->filled) +
         tg_excerpt_bytes(&run->deep);
}

/* The options for the next step, whose progress runs up to `end`. They keep the whole memory limit,
 * so the step has to be told what is already held. */
static TgRunOptions next_step(Run *run, double end)
{
  run->part = (TgPart){run->options, run->progress, end};
  run->progress = end;
  return tg_part_options(&run->part, 1);
}

/* The streams of the steps */

static bool read_source(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgStream *stream = &((const Run *)user)->picture->stream;
  return stream->read(stream->user, area, pixels, stride);
}

static bool read_until_missing(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Run *run = user;
  if (!read_source(run, area, pixels, stride))
    return false;
  if (tg_rect_is_empty(tg_holes_in(&run->picture->layout, area, (TgView){pixels, stride}).bounds))
    return true;
  run->found_missing = true;
  return false;
}

static bool read_filled(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Run *run = user;
  TgRect shared = tg_rect_intersection(*area, run->filled.area);
  bool is_all_filled = shared.width == area->width && shared.height == area->height;
  if (!is_all_filled && !read_source(run, area, pixels, stride))
    return false;
  tg_excerpt_get(&run->filled, area, (TgView){pixels, stride});
  return true;
}

static bool read_weights(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgPicture *picture = ((const Run *)user)->picture;
  return picture->read_weights(picture->stream.user, area, pixels, stride);
}

static bool write_target(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgStream *stream = &((const Run *)user)->picture->stream;
  return stream->write(stream->user, area, pixels, stride);
}

static bool write_deep(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  tg_excerpt_set(&((const Run *)user)->deep, area, (TgView){pixels, stride});
  return true;
}

/* Interpolates from one value to another. An angle goes the short way round. */
static double between(const TgHoleFilter *filter, double from, double to, double share)
{
  if (filter->period == 0)
    return from + share * (to - from);
  double angle = from + share * remainder(to - from, filter->period);
  return filter->center + remainder(angle - filter->center, filter->period);
}

/* Mixes the pixel at `own`, from normalized convolution, with that of the filtered fill. Colors
 * count by their opacity. */
static void fade_pixel(const Run *run, double trust, const void *deep_samples, void *own)
{
  const TgLayout *layout = &run->picture->layout;
  int colors = layout->channels - (run->picture->alpha != TG_ALPHA_NONE);
  double deep[TG_MAX_CHANNELS] = {0}, normalized[TG_MAX_CHANNELS] = {0}, share = trust;
  tg_get_pixel(layout, deep_samples, 0, deep);
  tg_get_pixel(layout, own, 0, normalized);
  if (colors < layout->channels) {
    double opacity = deep[colors] + trust * (normalized[colors] - deep[colors]);
    share = opacity > 0 ? tg_to_unit(trust * normalized[colors] / opacity) : trust;
    tg_set_sample(own, layout->type, colors, opacity);
  }
  for (int c = 0; c < colors; c++)
    tg_set_sample(own, layout->type, c, between(run->filter, deep[c], normalized[c], share));
}

static void copy_filled_opacity(const Run *run, const TgRect *area, TgView pixels)
{
  const TgLayout *layout = &run->picture->layout;
  TgRect shared = tg_rect_intersection(*area, run->filled.area);
  for (int y = shared.y; y < shared.y + shared.height; y++) {
    const void *from = tg_excerpt_at(&run->filled, shared.x, y).pixels;
    void *to = tg_view_at(pixels, shared.x - area->x, y - area->y, run->filled.pixel_size).pixels;
    for (int i = layout->channels - 1; i < shared.width * layout->channels; i += layout->channels)
      tg_set_sample(to, layout->type, i, tg_get_sample(from, layout->type, i));
  }
}

static bool write_faded(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Run *run = user;
  TgView view = {pixels, stride};
  if (run->filter->copies_opacity)
    copy_filled_opacity(run, area, view);

  size_t size = run->deep.pixel_size;
  TgRect shared = tg_rect_intersection(*area, run->deep.area);
  for (int y = shared.y; y < shared.y + shared.height; y++) {
    const float *trust = tg_excerpt_at(&run->trust.map, shared.x, y).pixels;
    const char *deep = tg_excerpt_at(&run->deep, shared.x, y).pixels;
    char *own = tg_view_at(view, shared.x - area->x, y - area->y, size).pixels;
    for (int x = 0; x < shared.width; x++) {
      if (trust[x] == 0)
        memcpy(own + x * size, deep + x * size, size);
      else if (trust[x] < 1)
        fade_pixel(run, trust[x], deep + x * size, own + x * size);
    }
  }
  return write_target(run, area, pixels, stride);
}

/* The steps */

static bool filter_step(Run *run, TgPictureFunc *func, TgTransferFunc read, TgTransferFunc write,
                        double end, TgError *error)
{
  TgPicture picture = *run->picture;
  picture.stream = (TgStream){read, write, run};
  picture.read_weights = picture.read_weights ? read_weights : NULL;
  next_step(run, end);
  TgRunOptions options = tg_part_options(&run->part, held_bytes(run));
  return func(run->filter->data, &picture, &options, error) ||
         tg_fail_holding(error, held_bytes(run));
}

static bool scan_step(Run *run, TgHoles *holes, TgError *error)
{
  TgRunOptions options = next_step(run, SCAN_END);
  return tg_find_holes(run->picture, &options, holes, error);
}

static bool fill_step(Run *run, TgRect holes, TgError *error)
{
  TgRunOptions options = next_step(run, FILL_END);
  return tg_fill(run->picture, holes, &options, held_bytes(run), &run->filled, error);
}

static bool deep_step(Run *run, TgError *error)
{
  TgExcerpt deep = {run->trust.doubtful, .pixel_size = tg_pixel_size(&run->picture->layout)};
  deep.pixels = tg_alloc_within(tg_excerpt_bytes(&deep), held_bytes(run), run->options, error);
  run->deep = deep;
  return deep.pixels &&
         filter_step(run, run->filter->run_complete, read_filled, write_deep, DEEP_END, error);
}

static bool run_steps(Run *run, TgError *error)
{
  const TgHoleFilter *filter = run->filter;
  TgHoles holes;
  if (!scan_step(run, &holes, error))
    return false;
  TgRunOptions options = next_step(run, TRUST_END);
  if (!tg_rect_is_empty(holes.bounds) &&
      !tg_find_trust(run->picture, holes.bounds, &filter->smoothing, &options, &run->trust, error))
    return false;

  bool is_deep = !tg_rect_is_empty(run->trust.doubtful);
  bool needs_fill = is_deep || (filter->copies_opacity && holes.lack_opacity);
  if (needs_fill && !fill_step(run, holes.bounds, error))
    return false;
  if (run->trust.is_all_zero)
    return filter_step(run, filter->run_complete, read_filled, write_target, 1, error);
  return (!is_deep || deep_step(run, error)) &&
         filter_step(run, filter->run_normalized, read_source, write_faded, 1, error);
}

static void clear(Run *run)
{
  tg_free(run->trust.map.pixels);
  tg_free(run->filled.pixels);
  tg_free(run->deep.pixels);
}

bool tg_filter_with_holes(const TgHoleFilter *filter, const TgPicture *picture,
                          const TgRunOptions *given, TgError *error)
{
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (given && !tg_adopt(&options, given, "TgRunOptions", error))
    return false;
  Run run = {filter, picture, .options = &options};
  bool done = run_steps(&run, error);
  clear(&run);
  return done;
}

bool tg_fill_and_filter(TgPictureFunc *func, const void *data, const TgPicture *picture,
                        const TgRunOptions *options, TgError *error)
{
  Run run = {&(TgHoleFilter){.data = data}, picture, .options = options};
  TgHoles holes;
  bool done = scan_step(&run, &holes, error) && fill_step(&run, holes.bounds, error) &&
              filter_step(&run, func, read_filled, write_target, 1, error);
  clear(&run);
  return done;
}

bool tg_filter_filled(TgPictureFunc *func, const void *data, const TgPicture *picture,
                      const TgRunOptions *options, TgError *error)
{
  Run run = {&(TgHoleFilter){.data = data}, picture, .options = options};
  TgPicture watched = *picture;
  watched.stream = (TgStream){read_until_missing, write_target, &run};
  watched.read_weights = picture->read_weights ? read_weights : NULL;
  if (func(data, &watched, options, error))
    return true;
  return run.found_missing && tg_fill_and_filter(func, data, picture, options, error);
}
