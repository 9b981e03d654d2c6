#include "scan.h"

#include "driver/tiling.h"

#include <pthread.h>

/* The loops have no early exit, so that they vectorize. */
static bool all_present(TgSampleType type, const void *samples, int count)
{
  int missing = 0;
  for (int i = 0; i < count && type == TG_FLOAT; i++)
    missing |= !(fabsf(((const float *)samples)[i]) <= (float)TG_LARGEST_SAMPLE);
  for (int i = 0; i < count && type == TG_DOUBLE; i++)
    missing |= !tg_is_present(((const double *)samples)[i], type);
  return !missing;
}

TgHoles tg_holes_in(const TgLayout *layout, const TgRect *area, TgView pixels)
{
  TgHoles holes = {0};
  for (int y = 0; y < area->height; y++) {
    const void *row = tg_rows_from(pixels, y).pixels;
    if (all_present(layout->type, row, area->width * layout->channels))
      continue;
    int first = area->width, last = -1;
    for (int x = 0; x < area->width; x++) {
      double pixel[TG_MAX_CHANNELS] = {0};
      if (tg_get_pixel(layout, row, x, pixel))
        continue;
      first = tg_min(first, x);
      last = x;
      holes.lack_opacity |= !tg_is_present(pixel[layout->channels - 1], layout->type);
    }
    holes.bounds =
        tg_rect_union(holes.bounds, (TgRect){area->x + first, area->y + y, last + 1 - first, 1});
  }
  return holes;
}

typedef struct {
  const TgPicture *picture;
  TgSlot slot;
  TgHoles *holes;
  pthread_mutex_t *lock;
} Scan;

static bool scan_tile(const void *data, const TgRect *area, char *workspace)
{
  const Scan *scan = data;
  const TgStream *stream = &scan->picture->stream;
  TgView tile = tg_slot_view(scan->slot, workspace);
  if (!stream->read(stream->user, area, tile.pixels, tile.stride))
    return false;
  TgHoles found = tg_holes_in(&scan->picture->layout, area, tile);
  pthread_mutex_lock(scan->lock);
  scan->holes->bounds = tg_rect_union(scan->holes->bounds, found.bounds);
  scan->holes->lack_opacity |= found.lack_opacity;
  pthread_mutex_unlock(scan->lock);
  return true;
}

static TgTiling lay_out(const TgLayout *layout, Scan *scan)
{
  size_t pixel_size = tg_pixel_size(layout);
  TgTiling tiling = tg_tiling(layout->width, layout->height, pixel_size);
  scan->slot = tg_tiling_reserve(&tiling, tiling.tile_width, tiling.tile_height, pixel_size);
  tiling.func = scan_tile;
  tiling.data = scan;
  return tiling;
}

bool tg_find_holes(const TgPicture *picture, TgHoles *holes, TgPhase phase)
{
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  Scan scan = {picture, .holes = holes, .lock = &lock};
  TgTiling tiling = lay_out(&picture->layout, &scan);
  *holes = (TgHoles){0};
  bool done = tg_tiling_run(&tiling, phase);
  pthread_mutex_destroy(&lock);
  return done;
}

size_t tg_scan_memory(const TgLayout *layout, int threads)
{
  TgTiling tiling = lay_out(layout, &(Scan){0});
  return tg_tiling_memory(&tiling, threads);
}
