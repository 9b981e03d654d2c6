#include "render-run.h"

#include "map.h"
#include "memory-limit.h"
#include "sharp-pixels.h"
#include "transfer.h"

/* When memory is short, an area is rendered in pieces of this side. */
#define PIECE_SIDE 256

/* An output between these sizes is allocated in one piece, which GEGL takes as a single tile. It
 * counts a tile's bytes in an int. */
#define MIN_LINEAR_BYTES (4 << 20)
#define MAX_LINEAR_BYTES (512 << 20)

void tg_intermediates_clear(TgIntermediates *intermediates)
{
  tg_blur_cache_free(intermediates->coarse);
  tg_overview_free(intermediates->overview);
  *intermediates = (TgIntermediates){0};
}

static GeglBuffer *aux_for(const TgRender *render, const TgRenderIo *io,
                           const GeglRectangle *window)
{
  if (render->spec.aux == TG_AUX_NONE)
    return NULL;
  if (!io->fetch)
    return g_object_ref(io->aux);
  GeglRectangle area = tg_render_aux_window(render, window);
  g_autoptr(GeglBuffer) aux = io->fetch(io->user, TRUE, &area);
  /* The sub-buffer's abyss repeats the map's edge. */
  return render->spec.aux == TG_AUX_MAP ? gegl_buffer_create_sub_buffer(aux, &area)
                                        : g_steal_pointer(&aux);
}

/* Gives the transfer buffers that have `window`. Where the output has grown past the input, that
 * reads as 0. */
static void load(TgTransfer *transfer, const TgRenderIo *io, const GeglRectangle *window)
{
  const GeglRectangle *bounds = &transfer->render->spec.input;
  g_autoptr(GeglBuffer) input =
      io->fetch ? io->fetch(io->user, FALSE, window) : g_object_ref(io->input);
  g_autoptr(GeglBuffer) bounded = gegl_rectangle_contains(bounds, window)
                                      ? g_object_ref(input)
                                      : gegl_buffer_create_sub_buffer(input, bounds);
  g_autoptr(GeglBuffer) aux = aux_for(transfer->render, io, window);
  tg_transfer_set_input(transfer, bounded, aux);
}

/* All of the input, from which holes of missing pixels are filled. */
typedef struct {
  TgTransfer transfer; /* first, so that the transfer's functions can take this struct */
  const TgRenderIo *io;
} WholeInput;

static bool prepare_whole(void *user, const TgRect *part)
{
  WholeInput *whole = user;
  const GeglRectangle *window = &whole->transfer.window;
  int step = 1 << whole->io->level;
  GeglRectangle area = {(window->x + part->x) * step, (window->y + part->y) * step,
                        part->width * step, part->height * step};
  gegl_rectangle_intersect(&area, &area, &whole->transfer.render->spec.input);
  load(&whole->transfer, whole->io, &area);
  whole->io->intermediates->has_filled = TRUE;
  return true;
}

/* In the window's coordinates. An infinite plane has no center, so any fixed point will do for
 * it. */
static TgRect in_window(const TgTransfer *transfer, const GeglRectangle *given)
{
  GeglRectangle area = gegl_rectangle_is_infinite_plane(given)
                           ? (GeglRectangle){0, 0, 1, 1}
                           : tg_at_level(given, transfer->level);
  return (TgRect){area.x - transfer->window.x, area.y - transfer->window.y, area.width,
                  area.height};
}

/* Runs the filter on the transfer's window, and lets it fill holes from the rest of the input. */
static bool filter_window(TgTransfer *transfer, const TgRenderIo *io, const TgRunOptions *options,
                          TgError *error)
{
  const TgRender *render = transfer->render;
  const TgRenderSpec *spec = &render->spec;
  TgPicture picture = tg_transfer_picture(transfer);
  WholeInput source = {tg_transfer(render, io->level, &spec->input, &spec->input, NULL), io};
  const GeglRectangle *all = &source.transfer.window;
  TgWholePicture whole = {.struct_size = sizeof whole,
                          .width = all->width,
                          .height = all->height,
                          .x = transfer->window.x - all->x,
                          .y = transfer->window.y - all->y,
                          .read = picture.stream.read,
                          .read_weights = picture.read_weights,
                          .prepare = prepare_whole,
                          .user = &source,
                          .overview = &io->intermediates->overview};
  /* An infinite plane cannot be read whole, so its holes are filled from the window alone. */
  if (MAX(all->width, all->height) <= TG_MAX_SIDE)
    picture.whole = &whole;

  double level_scale = tg_level_scale(io->level);
  TgMapReader reader = {0};
  TgPlace place = {in_window(transfer, &render->filtered), in_window(transfer, &spec->layer),
                   spec->aux == TG_AUX_MAP ? tg_read_map : NULL, &reader};
  if (place.read_map && transfer->aux)
    reader = tg_map_reader(&(TgMap){transfer->aux, spec->aux_x, spec->aux_y},
                           level_scale * spec->scale, transfer->window.x, transfer->window.y);
  g_autofree void *settings = tg_settings_at_scale(spec->filter, spec->settings, level_scale);
  bool done = spec->filter->run(settings, &picture, &place, options, error);
  if (done && transfer->output)
    tg_restore_sharp_pixels(transfer, &place);
  tg_transfer_clear(&source.transfer);
  return done;
}

static bool filter_coarse(TgTransfer *transfer, const TgRenderIo *io, const TgRunOptions *options,
                          TgError *error)
{
  const TgRenderSpec *spec = &transfer->render->spec;
  TgPicture picture = tg_transfer_picture(transfer);
  return spec->filter->run_cached(spec->settings, io->intermediates->coarse, &picture, options,
                                  error);
}

/* An `io` without any input only asks the core how much memory it needs. */
static bool run_at_once(const TgRender *render, const TgRenderIo *io, const GeglRectangle *area,
                        const TgRunOptions *options, TgError *error)
{
  TgIntermediates *kept = io->intermediates;
  gboolean is_coarse = render->strategy == TG_STRATEGY_COARSE && io->level == 0;
  if (is_coarse && !kept->coarse)
    kept->coarse = tg_blur_cache_new();
  is_coarse = is_coarse && kept->coarse;

  /* The core takes all of the picture for a coarse image, but reads only the window. */
  GeglRectangle window = (is_coarse ? tg_render_window : tg_render_affected)(render, area);
  TgTransfer transfer =
      tg_transfer(render, io->level, is_coarse ? &render->filtered : &window, area, io->output);
  if (io->input || io->fetch)
    load(&transfer, io, &window);
  bool done = (is_coarse ? filter_coarse : filter_window)(&transfer, io, options, error);
  tg_transfer_clear(&transfer);
  return done;
}

/* Maps the progress of one piece to its share of the whole. */
typedef struct {
  const TgRenderIo *io;
  double done, share;
} Pieces;

static bool report_piece(void *user, double fraction)
{
  const Pieces *pieces = user;
  const TgRenderIo *io = pieces->io;
  return !io->progress || io->progress(io->user, pieces->done + fraction * pieces->share);
}

static bool run_in_pieces(const TgRender *render, const TgRenderIo *io, const GeglRectangle *area,
                          int side, TgError *error)
{
  Pieces pieces = {.io = io};
  TgRunOptions options = tg_run_options();
  options.progress = report_piece;
  options.user = &pieces;
  for (int y = 0; y < area->height; y += side) {
    for (int x = 0; x < area->width; x += side) {
      GeglRectangle piece = {area->x + x, area->y + y, MIN(side, area->width - x),
                             MIN(side, area->height - y)};
      pieces.share = (double)piece.width * piece.height / area->width / area->height;
      if (!run_at_once(render, io, &piece, &options, error))
        return false;
      pieces.done += pieces.share;
    }
  }
  return true;
}

static bool run_within_memory(const TgRender *render, const TgRenderIo *io,
                              const GeglRectangle *area, TgError *error)
{
  return run_in_pieces(render, io, area, MAX(area->width, area->height), error) ||
         (error->status == TG_ERROR_MEMORY && render->strategy != TG_STRATEGY_GLOBAL &&
          run_in_pieces(render, io, area, PIECE_SIDE, error));
}

bool tg_render_run(const TgRender *render, const TgRenderIo *given, const GeglRectangle *area,
                   TgError *error)
{
  TgIntermediates own = {0};
  TgRenderIo io = *given;
  io.intermediates = io.intermediates ? io.intermediates : &own;
  bool done = run_within_memory(render, &io, area, error);
  if (!done && error->status == TG_ERROR_MISSING) {
    io.intermediates->has_met_missing = TRUE;
    g_autoptr(TgRender) general = tg_render_new_for_missing(render);
    done = run_within_memory(general, &io, area, error);
  }
  tg_intermediates_clear(&own);
  /* The core has named the need of one piece, and a later one may need more. */
  if (!done && error->status == TG_ERROR_MEMORY)
    error->bytes_needed = MAX(error->bytes_needed, tg_render_memory(render, TRUE));
  return done;
}

/* That of the largest piece which a run may have to make at once. */
static size_t memory_of_piece(const TgRender *render, gboolean with_missing)
{
  GeglRectangle area = render->filtered;
  if (render->strategy == TG_STRATEGY_LOCAL) {
    int width = MIN(area.width, PIECE_SIDE), height = MIN(area.height, PIECE_SIDE);
    area = (GeglRectangle){area.x + (area.width - width) / 2, area.y + (area.height - height) / 2,
                           width, height};
  }
  TgRunOptions options = tg_run_options();
  options.memory_limit = 1;
  options.expects_missing = with_missing;
  TgIntermediates none = {0};
  TgError error = {0};
  run_at_once(render, &(TgRenderIo){.intermediates = &none}, &area, &options, &error);
  tg_intermediates_clear(&none);
  return error.status == TG_ERROR_MEMORY ? error.bytes_needed : 0;
}

size_t tg_render_memory(const TgRender *render, gboolean with_missing)
{
  if (render->strategy == TG_STRATEGY_IDENTITY)
    return 0;
  with_missing = with_missing && tg_format_is_floating_point(render->spec.source);
  size_t bytes = memory_of_piece(render, with_missing);
  if (!with_missing || render->strategy != TG_STRATEGY_COARSE)
    return bytes;
  /* With another demand, deciding that render would ask for its memory in turn. */
  TgRender once = *render;
  once.spec.demand = TG_DEMAND_ONCE;
  g_autoptr(TgRender) general = tg_render_new_for_missing(&once);
  return MAX(bytes, memory_of_piece(general, TRUE));
}

gboolean tg_render_fits(const TgRender *render)
{
  size_t limit = tg_memory_limit();
  return limit == 0 || tg_render_memory(render, TRUE) <= limit;
}

/* Page faults on fresh tiles take half of a merge's time, which one allocation in huge pages
 * avoids. But if the output has the input's own format, GIMP can probably take over ordinary tiles
 * without copying them, so those are used. */
GeglBuffer *tg_render_new_output(const TgRender *render, const Babl *format,
                                 const GeglRectangle *area)
{
  gint64 bytes = (gint64)area->width * area->height * babl_format_get_bytes_per_pixel(format);
  gboolean suits =
      bytes >= MIN_LINEAR_BYTES && bytes <= MAX_LINEAR_BYTES && render->spec.source != format;
  void *pixels = suits ? tg_alloc(bytes) : NULL;
  if (pixels)
    return gegl_buffer_linear_new_from_data(pixels, format, area, GEGL_AUTO_ROWSTRIDE, tg_free,
                                            pixels);
  return g_object_new(GEGL_TYPE_BUFFER, "x", area->x, "y", area->y, "width", area->width, "height",
                      area->height, "format", format, "initialized", FALSE, NULL);
}

static void distribute(void *user, int max_workers, TgWorkFunc func, void *work)
{
  (void)user;
  gegl_parallel_distribute(max_workers, func, work);
}

TgRunOptions tg_run_options(void)
{
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  g_object_get(gegl_config(), "threads", &options.threads, NULL);
  options.distribute = distribute;
  options.memory_limit = tg_memory_limit();
  return options;
}
