#include "holes.h"

#include "fill.h"
#include "scan.h"

#include <stdatomic.h>
#include <string.h>

/* The share that each step takes of the progress that is left. The deep step filters the filled
 * picture, for the pixels that lie deep in a hole. */
#define SCAN_SHARE 0.05
#define CONFIDENCE_SHARE 0.15
#define FILL_SHARE 0.25
#define DEEP_SHARE 0.45

typedef struct {
  const TgHoleFilter *filter;
  const TgPicture *picture;
  TgConfidence confidence;
  TgSubimage filled; /* the source around its holes */
  TgSubimage deep;   /* the filtered fill, where the confidence is below 1 */
  atomic_bool found_missing;
} Run;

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
  tg_subimage_get(&run->filled, area, (TgView){pixels, stride});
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
  tg_subimage_set(&((const Run *)user)->deep, area, (TgView){pixels, stride});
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
static void fade_pixel(const Run *run, double confidence, const void *deep_samples, void *own)
{
  const TgLayout *layout = &run->picture->layout;
  int colors = layout->channels - (run->picture->alpha != TG_ALPHA_NONE);
  double deep[TG_MAX_CHANNELS] = {0}, normalized[TG_MAX_CHANNELS] = {0}, share = confidence;
  tg_get_pixel(layout, deep_samples, 0, deep);
  tg_get_pixel(layout, own, 0, normalized);
  if (colors < layout->channels) {
    double opacity = deep[colors] + confidence * (normalized[colors] - deep[colors]);
    share = opacity > 0 ? tg_to_unit(confidence * normalized[colors] / opacity) : confidence;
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
    const void *from = tg_subimage_at(&run->filled, shared.x, y).pixels;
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
    const float *confidence = tg_subimage_at(&run->confidence.map, shared.x, y).pixels;
    const char *deep = tg_subimage_at(&run->deep, shared.x, y).pixels;
    char *own = tg_view_at(view, shared.x - area->x, y - area->y, size).pixels;
    for (int x = 0; x < shared.width; x++) {
      if (confidence[x] == 0)
        memcpy(own + x * size, deep + x * size, size);
      else if (confidence[x] < 1)
        fade_pixel(run, confidence[x], deep + x * size, own + x * size);
    }
  }
  return write_target(run, area, pixels, stride);
}

/* The steps */

/* Frees what the filter allocates, since another step may follow. */
static bool filter_step(Run *run, TgPictureFunc *func, TgTransferFunc read, TgTransferFunc write,
                        TgPhase phase)
{
  TgPicture picture = *run->picture;
  picture.stream = (TgStream){read, write, run};
  picture.read_weights = picture.read_weights ? read_weights : NULL;
  TgArena before = phase.context->memory;
  bool done = func(run->filter->data, &picture, phase);
  tg_arena_rewind(&phase.context->memory, before);
  return done;
}

/* From here on, a need of memory that the run states includes that of holes. */
static bool scan_step(Run *run, TgHoles *holes, TgPhase phase)
{
  phase.context->options.expects_missing = true;
  return tg_find_holes(run->picture, holes, tg_phase_part(phase, SCAN_SHARE));
}

static bool deep_step(Run *run, TgPhase phase)
{
  run->deep =
      (TgSubimage){run->confidence.doubtful, .pixel_size = tg_pixel_size(&run->picture->layout)};
  run->deep.pixels = tg_context_alloc(phase.context, tg_subimage_bytes(&run->deep));
  return run->deep.pixels && filter_step(run, run->filter->run_complete, read_filled, write_deep,
                                         tg_phase_part(phase, DEEP_SHARE));
}

bool tg_filter_with_holes(const TgHoleFilter *filter, const TgPicture *picture, TgPhase phase)
{
  Run run = {filter, .picture = picture};
  TgHoles holes;
  if (!scan_step(&run, &holes, phase))
    return false;
  if (!tg_rect_is_empty(holes.bounds) &&
      !tg_find_confidence(picture, holes.bounds, &filter->smoothing, &run.confidence,
                          tg_phase_part(phase, CONFIDENCE_SHARE)))
    return false;

  bool is_deep = !tg_rect_is_empty(run.confidence.doubtful);
  bool needs_fill = is_deep || (filter->copies_opacity && holes.lack_opacity);
  if (needs_fill && !tg_fill(picture, holes.bounds, &run.filled, tg_phase_part(phase, FILL_SHARE)))
    return false;
  if (run.confidence.is_all_zero)
    return filter_step(&run, filter->run_complete, read_filled, write_target, phase);
  return (!is_deep || deep_step(&run, phase)) &&
         filter_step(&run, filter->run_normalized, read_source, write_faded, phase);
}

bool tg_fill_and_filter(TgPictureFunc *func, const void *data, const TgPicture *picture,
                        TgPhase phase)
{
  Run run = {&(TgHoleFilter){.data = data}, .picture = picture};
  TgHoles holes;
  return scan_step(&run, &holes, phase) &&
         tg_fill(picture, holes.bounds, &run.filled, tg_phase_part(phase, FILL_SHARE)) &&
         filter_step(&run, func, read_filled, write_target, phase);
}

bool tg_filter_filled(TgPictureFunc *func, const void *data, const TgPicture *picture,
                      TgPhase phase)
{
  Run run = {&(TgHoleFilter){.data = data}, .picture = picture};
  return filter_step(&run, func, read_until_missing, write_target, phase) ||
         (run.found_missing && tg_fill_and_filter(func, data, picture, phase));
}

static size_t picture_bytes(const TgPicture *picture, size_t pixel_size)
{
  return tg_size_mul(picture->layout.width * pixel_size, picture->layout.height);
}

/* The most bytes of a scan, a fill, and a filter that runs while the filled copy is held. */
static size_t memory_with_fill(const TgPicture *picture, size_t filter_bytes, int threads)
{
  size_t copy = picture_bytes(picture, tg_pixel_size(&picture->layout));
  return tg_size_max(
      tg_scan_memory(&picture->layout, threads),
      tg_size_add(copy, tg_size_max(tg_fill_memory(picture, threads), filter_bytes)));
}

size_t tg_filled_memory(const TgPicture *picture, size_t filter_bytes, const TgRunOptions *options)
{
  return options->expects_missing ? memory_with_fill(picture, filter_bytes, options->threads)
                                  : filter_bytes;
}

size_t tg_holes_memory(const TgPicture *picture, const TgConvolution *smoothing,
                       size_t filter_bytes, int threads)
{
  size_t deep = picture_bytes(picture, tg_pixel_size(&picture->layout));
  size_t steps = tg_size_max(tg_confidence_memory(picture, smoothing, threads),
                             memory_with_fill(picture, tg_size_add(deep, filter_bytes), threads));
  return tg_size_add(picture_bytes(picture, sizeof(float)), steps);
}
