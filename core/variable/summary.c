/* Reads the map, and finds out what each tile needs. */
#include "base/sizes.h"
#include "driver/port.h"
#include "run.h"

#include <math.h>
#include <string.h>

typedef struct {
  TgMapWindow window;
  TgTileMap map;
} Workspace;

/* Beyond the picture the map goes on as it was, also where the picture is 0. */
static bool read_window(const TgVariableRun *run, TgRect area, int margin, TgMapWindow *window)
{
  const TgVariableParams *params = &run->params;
  TgPort port = {.stream = &(TgStream){params->read_map, NULL, params->map_user},
                 .width = tg_run_layout(run)->width,
                 .height = tg_run_layout(run)->height,
                 .pixel_size = sizeof(float)};
  TgRect read = tg_rect_grown(area, margin, margin);
  int first = TG_MAP_MARGIN - margin;
  if (!tg_port_read_extended(
          &port, &read, params->boundary == TG_BOUNDARY_WRAP ? TG_BOUNDARY_WRAP : TG_BOUNDARY_CLAMP,
          (TgView){&window->sigmas[first][first], sizeof *window->sigmas}))
    return false;
  for (int y = 0; y < read.height; y++)
    run->routines.map->clip(&window->sigmas[first + y][first], tg_round_up(read.width, TG_GROUP),
                            (float)params->max_sigma);

  /* A tile that is cut short must not seem to have edges because of what an earlier one left. */
  for (int y = 0; margin > 0 && y < TG_MAP_SIDE; y++) {
    if (y >= read.height)
      memcpy(window->sigmas[y], window->sigmas[y - 1], sizeof *window->sigmas);
    for (int x = read.width; x < TG_MAP_SIDE; x++)
      window->sigmas[y][x] = window->sigmas[y][x - 1];
  }
  return true;
}

void tg_clear_beyond(float *tile, TgRect area)
{
  for (ptrdiff_t y = 0; y < TG_TILE; y++) {
    int kept = y < area.height ? area.width : 0;
    if (kept < TG_TILE)
      memset(tile + y * TG_TILE + kept, 0, (TG_TILE - kept) * sizeof *tile);
  }
}

bool tg_read_tile_map(const TgVariableRun *run, TgRect area, TgMapWindow *window, TgTileMap *map,
                      bool *has_edges)
{
  bool finds_edges = run->params.occlusion && run->params.has_edges;
  if (!read_window(run, area, finds_edges ? TG_MAP_MARGIN : 0, window))
    return false;
  *has_edges = finds_edges && run->routines.edges->has_edges(window);
  if (*has_edges) {
    run->routines.edges->split_edges(window, (float)run->params.tolerance, map);
    tg_clear_beyond(map->sharper, area);
    tg_clear_beyond(map->spreads, area);
  } else {
    for (ptrdiff_t y = 0; y < TG_TILE; y++)
      memcpy(map->sigmas + y * TG_TILE, &window->sigmas[TG_MAP_MARGIN + y][TG_MAP_MARGIN],
             TG_TILE * sizeof(float));
  }
  tg_clear_beyond(map->sigmas, area);
  return true;
}

/* Returns all the pixels that are blurred. */
static TgMembers note_ranges(const TgVariableRun *run, const float *sigmas, TgTileSummary *tile)
{
  const TgMapRoutines *routines = run->routines.map;
  TgMembers all = tg_blurred_pixels(run, sigmas);
  if (all.count == 0)
    return all;
  tile->largest = fmaxf(tile->largest, all.high);
  int first = tg_range_of(all.low), last = tg_range_of(all.high);
  for (int range = first; range <= last; range++)
    if (range == first || range == last ||
        routines->members(sigmas, tg_range_start(range), tg_range_start(range + 1)).count > 0)
      tile->ranges |= (uint32_t)1 << range;
  return all;
}

/* Occlusion needs the spread of every pixel that is read, and not only of those that are wanted. */
static TgRect tiles_to_read(const TgVariableRun *run)
{
  return run->params.occlusion ? (TgRect){0, 0, run->columns, run->rows} : run->wanted;
}

static bool summarize_tile(const void *data, const TgRect *job, char *memory)
{
  const TgVariableRun *run = data;
  TgRect tiles = tiles_to_read(run);
  Workspace *workspace = (Workspace *)memory;
  TgTileMap *map = &workspace->map;
  int column = tiles.x + job->x, row = tiles.y + job->y;
  TgRect area = tg_tiles_area(run, (TgRect){column, row, 1, 1});
  TgTileSummary tile = {0};
  if (!tg_read_tile_map(run, area, &workspace->window, map, &tile.has_edges))
    return false;

  TgMembers spreading = note_ranges(run, map->sigmas, &tile);
  if (tile.has_edges) {
    note_ranges(run, map->sharper, &tile);
    spreading = tg_blurred_pixels(run, map->spreads);
  }
  tile.least_spread = spreading.count < area.width * area.height ? 0 : spreading.low;
  *tg_tile_summary(run, column, row) = tile;
  const float *spreads = tile.has_edges ? map->spreads : map->sigmas;
  for (ptrdiff_t y = 0; y < area.height; y++)
    memcpy(tg_planar_at(run->spreads, area.x, area.y + y, 0).samples, spreads + y * TG_TILE,
           area.width * sizeof(float));
  return true;
}

/* The tiles that a blur of this reach reads for `area`. */
static TgRect tiles_within_reach(const TgVariableRun *run, TgRect area, int reach)
{
  const TgLayout *layout = tg_run_layout(run);
  area = tg_rect_grown(area, reach, reach);
  if (run->params.boundary == TG_BOUNDARY_WRAP) {
    if (area.x < 0 || area.x + area.width > layout->width)
      area = (TgRect){0, area.y, layout->width, area.height};
    if (area.y < 0 || area.y + area.height > layout->height)
      area = (TgRect){area.x, 0, area.width, layout->height};
  }
  return tg_tiles_touching(run, area);
}

static bool any_spreads_less(const TgVariableRun *run, TgRect tiles, const float *row_least,
                             float spread)
{
  for (int row = tiles.y; row < tiles.y + tiles.height; row++)
    for (int column = tiles.x; row_least[row] < spread && column < tiles.x + tiles.width; column++)
      if (tg_tile_summary(run, column, row)->least_spread < spread)
        return true;
  return false;
}

static void find_occluded_ranges(TgVariableRun *run, int column, int row, const float *row_least)
{
  TgTileSummary *tile = tg_tile_summary(run, column, row);
  TgRect area = tg_tiles_area(run, (TgRect){column, row, 1, 1});
  for (int range = 0; tile->ranges >> range; range++) {
    if (!(tile->ranges >> range & 1))
      continue;
    /* What lies further has no more weight than a kernel may lose anyway. */
    int reach = (int)ceil(run->scales.quantile * fmax(tg_largest_in(tile, range), 1));
    if (any_spreads_less(run, tiles_within_reach(run, area, reach), row_least,
                         tg_cutoff(range + 1).full))
      tile->occluded |= (uint32_t)1 << range;
  }
}

static bool find_occlusions(TgVariableRun *run, TgContext *context)
{
  float *row_least = tg_context_alloc(context, run->rows * sizeof(float));
  if (!row_least)
    return false;
  for (int row = 0; row < run->rows; row++) {
    row_least[row] = INFINITY;
    for (int column = 0; column < run->columns; column++)
      row_least[row] = fminf(row_least[row], tg_tile_summary(run, column, row)->least_spread);
  }
  const TgRect *wanted = &run->wanted;
  for (int row = wanted->y; row < wanted->y + wanted->height; row++)
    for (int column = wanted->x; column < wanted->x + wanted->width; column++)
      find_occluded_ranges(run, column, row, row_least);
  return true;
}

bool tg_summarize_map(TgVariableRun *run, TgPhase phase)
{
  TgRect tiles = tiles_to_read(run);
  TgTiling jobs = tg_jobs(summarize_tile, run, tiles.width, tiles.height, sizeof(Workspace));
  return tg_tiling_run(&jobs, phase) &&
         (!run->params.occlusion || find_occlusions(run, phase.context));
}
