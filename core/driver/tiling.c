#include "tiling.h"

#include "base/error.h"
#include "base/memory.h"
#include "team.h"

/* The width in bytes and the height of a tile. */
#define TILE_BYTES 4096
#define TILE_ROWS 128

typedef struct {
  const TgTiling *tiling;
  char *workspaces;
} Run;

TgTiling tg_tiling(int width, int height, size_t pixel_size)
{
  /* A power of two, as the sides of a stream's own tiles are likely to be. */
  int tile_width = 1;
  while (pixel_size * 2 * tile_width <= TILE_BYTES)
    tile_width *= 2;
  return (TgTiling){width, height, tg_min(tile_width, width),
                    .tile_height = tg_min(TILE_ROWS, height)};
}

TgSlot tg_tiling_reserve(TgTiling *tiling, int width, int height, size_t pixel_size)
{
  TgSlot slot = {tiling->workspace_size, tg_buffer_stride(width, pixel_size)};
  tiling->workspace_size += (size_t)slot.stride * height;
  return slot;
}

static int tiles_across(const TgTiling *tiling)
{
  return tg_ceil_div(tiling->width, tiling->tile_width);
}

static int tile_count(const TgTiling *tiling)
{
  return tiles_across(tiling) * tg_ceil_div(tiling->height, tiling->tile_height);
}

static int worker_count(const TgTiling *tiling, const TgRunOptions *options)
{
  return tg_min(tg_team_size(options), tile_count(tiling));
}

size_t tg_tiling_memory(const TgTiling *tiling, const TgRunOptions *options)
{
  return tg_size_mul(tiling->workspace_size, worker_count(tiling, options));
}

static bool run_tile(const void *context, int job, int worker)
{
  const Run *run = context;
  const TgTiling *tiling = run->tiling;
  int x = job % tiles_across(tiling) * tiling->tile_width;
  int y = job / tiles_across(tiling) * tiling->tile_height;
  TgRect area = {x, y, tg_min(tiling->tile_width, tiling->width - x),
                 tg_min(tiling->tile_height, tiling->height - y)};
  return tiling->func(tiling->context, &area, run->workspaces + worker * tiling->workspace_size);
}

bool tg_tiling_run(const TgTiling *tiling, const TgRunOptions *options, size_t held, double from,
                   double to, TgError *error)
{
  Run run = {tiling, tg_alloc_within(tg_tiling_memory(tiling, options), held, options, error)};
  if (!run.workspaces)
    return false;
  bool finished = tg_team_run(options, worker_count(tiling, options), run_tile, &run,
                              tile_count(tiling), from, to);
  tg_free(run.workspaces);
  return finished || tg_fail(error, TG_ERROR_CANCELLED, "cancelled");
}
