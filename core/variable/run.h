/* One run of the variable blur, which has three steps:
 *
 *   summary.c  reads the map, and notes for each tile which ranges of σ (scales.h) it has
 *   grids.c    reduces the picture to the grids of those ranges, where a tile will need them
 *   tile.c     expands from the grids to each tile's pixels (gather.c), and writes them
 *
 * Occlusion is normalized convolution, with weights that depend on the range. */
#pragma once

#include "base/rects.h"
#include "driver/tiling.h"
#include "picture/planes.h"
#include "routines.h"
#include "truegauss-variable.h"

#include <math.h>
#include <stdint.h>

typedef struct {
  /* A bit for each range that the tile has, and for those of them in which not all pixels within
   * reach count fully. */
  uint32_t ranges, occluded;
  float largest, least_spread;
  bool has_edges; /* its pixels' σ are not those of `spreads` */
} TgTileSummary;

/* A grid has the picture itself, and the same weighted by the cutoffs of three ranges' starts. */
#define TG_GRID_IMAGES 4

/* What is needed of a block of cells: a bit for each image, and the bounds of the cells. */
typedef struct {
  int images;
  TgRect cells;
} TgBlockNeeds;

typedef struct {
  int x, y;                                     /* the pixel at which its first cell lies */
  int block_width, block_height, columns, rows; /* it is made in blocks of cells */
  TgBlockNeeds *needs;
  TgPlanar images[TG_GRID_IMAGES]; /* without samples if not needed */
} TgLevelGrid;

typedef struct {
  TgVariableParams params;
  TgScales scales;
  TgVariableRoutines routines;
  TgPlanes planes;   /* the picture that is blurred, which may have its holes filled */
  TgStream weighed;  /* its stream */
  TgStream original; /* where the pixels that stay as they are come from */

  /* The tiles are counted from the corner of the whole, so the first may begin outside a window. */
  int tiles_x, tiles_y, columns, rows;
  TgRect wanted; /* in tiles */
  TgTileSummary *tiles;
  TgPlanar spreads; /* for each pixel */
  TgLevelGrid grids[TG_LEVELS];
} TgVariableRun;

static inline const TgLayout *tg_run_layout(const TgVariableRun *run)
{
  return &run->planes.picture.layout;
}

static inline TgTileSummary *tg_tile_summary(const TgVariableRun *run, int column, int row)
{
  return run->tiles + (ptrdiff_t)row * run->columns + column;
}

/* No σ of the tile's in this range is larger. */
static inline float tg_largest_in(const TgTileSummary *tile, int range)
{
  return fminf(tile->largest, tg_range_start(range + 1));
}

/* The pixels of a tile whose σ is not 0. */
static inline TgMembers tg_blurred_pixels(const TgVariableRun *run, const float *sigmas)
{
  return run->routines.map->members(sigmas, TG_LEAST_SIGMA, INFINITY);
}

/* The pixels of a rectangle of tiles. */
static inline TgRect tg_tiles_area(const TgVariableRun *run, TgRect tiles)
{
  TgRect area = {run->tiles_x + tiles.x * TG_TILE, run->tiles_y + tiles.y * TG_TILE,
                 tiles.width * TG_TILE, tiles.height * TG_TILE};
  return tg_rect_intersection(
      area, (TgRect){0, 0, tg_run_layout(run)->width, tg_run_layout(run)->height});
}

/* The tiles that the picture's part of an area touches. */
TgRect tg_tiles_touching(const TgVariableRun *run, TgRect area);

/* A job for each of `columns` × `rows` things, with a workspace of `bytes` that is at first all
 * zeros. */
static inline TgTiling tg_jobs(TgTileFunc *func, const void *data, int columns, int rows,
                               size_t bytes)
{
  return (TgTiling){columns, rows, 1, 1, tg_aligned(bytes), func, data, .clears_workspace = true};
}

/* Reads the picture's planes, through `buffer`, with the boundary beyond its edges. The area is as
 * for tg_port_read_extended(). Fails at a missing pixel. */
bool tg_read_planar(const TgVariableRun *run, const TgRect *area, TgView buffer, TgPlanar planes);

/* Step 1 */
bool tg_summarize_map(TgVariableRun *run, TgPhase phase);
/* Sets what lies beyond the size of `area` to 0, in a plane of a tile. */
void tg_clear_beyond(float *tile, TgRect area);
/* Reads the map of a tile's `area`. Pixels beyond that get a σ of 0. */
bool tg_read_tile_map(const TgVariableRun *run, TgRect area, TgMapWindow *window, TgTileMap *map,
                      bool *has_edges);

/* Step 2. It leaves as much of the phase as step 3 is likely to take. */
bool tg_make_grids(TgVariableRun *run, TgPhase phase);
/* The bytes of all the grids that a map could need, and of a thread's workspace for making them. */
size_t tg_grids_memory(const TgVariableRun *run, size_t *workspace);

/* Step 3 */
bool tg_blur_tiles(const TgVariableRun *run, TgPhase phase);
/* The bytes for each thread, which are more than those of step 1. */
size_t tg_tile_workspace(void);
