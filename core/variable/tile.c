/* Makes and writes each tile of the result. */
#include "gather.h"

#include <string.h>

typedef struct {
  TgGatherer gatherer;
  TgMapWindow window;
  TgTileMap map;
  float blurred[TG_MAX_PLANES * TG_TILE_PIXELS], sharper[TG_MAX_PLANES * TG_TILE_PIXELS];
  /* Interleaved, and of either type. */
  double result[TG_MAX_CHANNELS * TG_TILE_PIXELS], source[TG_MAX_CHANNELS * TG_TILE_PIXELS];
} Workspace;

size_t tg_tile_workspace(void)
{
  return sizeof(Workspace);
}

/* A pixel that has only one of its two blurs takes that one. */
static void mix_sides(Workspace *workspace, int channels)
{
  TgTileMap *map = &workspace->map;
  for (int at = 0; at < TG_TILE_PIXELS; at++) {
    if (map->sharper[at] == 0)
      continue;
    float share = map->sigmas[at] == 0 ? 1 : map->share[at];
    for (int i = at; i < channels * TG_TILE_PIXELS; i += TG_TILE_PIXELS)
      workspace->blurred[i] += share * (workspace->sharper[i] - workspace->blurred[i]);
    map->sigmas[at] = fmaxf(map->sigmas[at], map->sharper[at]);
  }
}

static bool blur_planes(const TgVariableRun *run, const TgTileSummary *summary, TgRect area,
                        Workspace *workspace)
{
  TgTileMap *map = &workspace->map;
  bool has_edges = summary->has_edges;
  if (!has_edges) {
    for (ptrdiff_t y = 0; y < area.height; y++)
      memcpy(map->sigmas + y * TG_TILE, tg_planar_at(run->spreads, area.x, area.y + y, 0).samples,
             area.width * sizeof(float));
    tg_clear_beyond(map->sigmas, area);
  } else if (!tg_read_tile_map(run, area, &workspace->window, map, &has_edges)) {
    return false;
  }

  tg_gatherer_begin(&workspace->gatherer, run, summary, area);
  if (!tg_gather(&workspace->gatherer, map->sigmas, workspace->blurred))
    return false;
  if (has_edges && tg_blurred_pixels(run, map->sharper).count > 0) {
    if (!tg_gather(&workspace->gatherer, map->sharper, workspace->sharper))
      return false;
    mix_sides(workspace, tg_run_layout(run)->channels);
  }
  return true;
}

static void keep_sharp_pixels(const float *sigmas, TgRect area, size_t pixel_size, TgView source,
                              TgView result)
{
  for (int y = 0; y < area.height; y++, sigmas += TG_TILE) {
    for (int x = 0; x < area.width; x++) {
      int first = x;
      while (x < area.width && sigmas[x] == 0)
        x++;
      if (x > first)
        memcpy(tg_view_at(result, first, y, pixel_size).pixels,
               tg_view_at(source, first, y, pixel_size).pixels, (x - first) * pixel_size);
    }
  }
}

static bool blur_tile(const void *data, const TgRect *job, char *memory)
{
  const TgVariableRun *run = data;
  Workspace *workspace = (Workspace *)memory;
  const TgLayout *layout = tg_run_layout(run);
  const TgStream *target = &run->planes.picture.stream, *original = &run->original;
  int column = run->wanted.x + job->x, row = run->wanted.y + job->y;
  const TgTileSummary *summary = tg_tile_summary(run, column, row);
  TgRect area = tg_tiles_area(run, (TgRect){column, row, 1, 1});
  size_t pixel_size = tg_pixel_size(layout);
  TgView source = {workspace->source, TG_TILE * (ptrdiff_t)pixel_size};
  TgView result = {workspace->result, source.stride};
  if (summary->ranges == 0)
    return original->read(original->user, &area, source.pixels, source.stride) &&
           target->write(target->user, &area, source.pixels, source.stride);
  if (!blur_planes(run, summary, area, workspace))
    return false;

  bool keeps_alpha = run->planes.picture.alpha == TG_ALPHA_KEEP;
  bool has_sharp = tg_blurred_pixels(run, workspace->map.sigmas).count < area.width * area.height;
  if ((keeps_alpha || has_sharp) &&
      !original->read(original->user, &area, source.pixels, source.stride))
    return false;
  for (ptrdiff_t y = 0; y < area.height; y++) {
    void *pixels = tg_rows_from(result, y).pixels;
    run->routines.planes->join(
        (TgPlanar){workspace->blurred + y * TG_TILE, TG_TILE, TG_TILE_PIXELS}, area.width,
        layout->channels, layout->type, pixels);
    run->planes.routines->unweigh(&run->planes.weighing, pixels,
                                  keeps_alpha ? tg_rows_from(source, y).pixels : NULL, area.width);
  }
  if (has_sharp)
    keep_sharp_pixels(workspace->map.sigmas, area, pixel_size, source, result);
  return target->write(target->user, &area, result.pixels, result.stride);
}

bool tg_blur_tiles(const TgVariableRun *run, TgPhase phase)
{
  TgTiling jobs = tg_jobs(blur_tile, run, run->wanted.width, run->wanted.height, sizeof(Workspace));
  return tg_tiling_run(&jobs, phase);
}
