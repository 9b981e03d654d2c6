/* Reduces the picture to the grids, block by block. Every grid is made from the pixels themselves,
 * so a block costs the same for each pixel that it covers, whatever the spacing. */
#include "base/sizes.h"
#include "driver/port.h"
#include "run.h"
#include "simd/cpu.h"

#include <math.h>
#include <string.h>

/* The picture is read in pieces of this size. */
#define PIECE_WIDTH 192
#define PIECE_HEIGHT 32
#define PIECE_STRIDE (PIECE_WIDTH + TG_GROUP)
#define PIECE_PLANE (PIECE_STRIDE * PIECE_HEIGHT + TG_GROUP)

#define MAX_BLOCK_WIDTH 64
#define MAX_BLOCK_HEIGHT 32

/* The weights with which a block's cells take the pixels of one axis. The boundary is folded in. */
typedef struct {
  int first, count; /* the pixels; with TG_BOUNDARY_WRAP they may pass the picture's ends */
  int cells;
  float *weights; /* count × cells */
  /* For each cell: the pixels that it takes, from `first` on, and the sum of their weights. */
  int starts[MAX_BLOCK_WIDTH], ends[MAX_BLOCK_WIDTH];
  float sums[MAX_BLOCK_WIDTH];
} Axis;

typedef struct {
  _Alignas(64) double pixels[PIECE_HEIGHT * PIECE_STRIDE * TG_MAX_CHANNELS];
  float plain[TG_MAX_CHANNELS * PIECE_PLANE], occlusion[PIECE_PLANE];
  /* A strip of each image, reduced down its columns. */
  float strips[TG_GRID_IMAGES][TG_MAX_PLANES][MAX_BLOCK_HEIGHT][PIECE_STRIDE];
  float weights[]; /* for both axes */
} Workspace;

typedef struct {
  int level, index;
} Block;

typedef struct {
  Block *blocks;
  float *bells[TG_LEVELS]; /* each level's weights, from its center outward */
} Plan;

static int top_level(const TgVariableRun *run)
{
  return tg_level_of_range(&run->scales, tg_range_of((float)run->params.max_sigma));
}

static int planes_of(const TgVariableRun *run, int image)
{
  return tg_run_layout(run)->channels + (image > 0);
}

/* The cells that the tiles of `area` read, as from the origin (x, y). A tile that is cut short
 * still computes all its pixels. */
static TgRect cells_for(TgRect area, TgBell bell, int x, int y)
{
  int left = tg_first_cell(bell, area.x - x), top = tg_first_cell(bell, area.y - y);
  return (TgRect){left, top, tg_end_cell(bell, area.x + area.width - 1 - x) - left,
                  tg_end_cell(bell, area.y + area.height - 1 - y) - top};
}

/* Cells lie at multiples of the spacing from the whole's corner, so all windows have the same. */
static TgGrid lay_out(const TgVariableRun *run, int level)
{
  double end = tg_range_start(tg_first_range_of(&run->scales, level) + 2);
  TgBell bell = tg_expanding_bell(&run->scales, level, fmin(end, (float)run->params.max_sigma));
  TgRect area = tg_tiles_area(run, run->wanted), whole = run->params.whole;
  area.width += TG_TILE;
  area.height += TG_TILE;
  TgRect cells = cells_for(area, bell, whole.x, whole.y);
  TgGrid grid = {whole.x + cells.x * bell.spacing, whole.y + cells.y * bell.spacing,
                 level <= 2   ? MAX_BLOCK_WIDTH
                 : level <= 6 ? 2 * TG_GROUP
                              : TG_GROUP,
                 .block_height = level <= 6 ? MAX_BLOCK_HEIGHT : TG_GROUP};
  grid.columns = tg_ceil_div(cells.width, grid.block_width);
  grid.rows = tg_ceil_div(cells.height, grid.block_height);

  /* Products read whole groups of columns and of rows. */
  ptrdiff_t stride =
      tg_buffer_stride(grid.columns * grid.block_width, sizeof(float)) / sizeof(float);
  for (int image = 0; image < TG_GRID_IMAGES; image++)
    grid.images[image] =
        (TgPlanar){NULL, stride, stride * (grid.rows * grid.block_height + TG_ROWS_ACROSS + 1)};
  return grid;
}

static size_t image_bytes(const TgVariableRun *run, const TgGrid *grid, int image)
{
  return tg_size_mul(grid->images[image].plane_stride, planes_of(run, image) * sizeof(float));
}

static int most_pixels(TgBell bell, int cells, int length)
{
  return tg_min((cells - 1) * bell.spacing + 2 * bell.radius + 1, length);
}

static size_t workspace_bytes(const TgVariableRun *run, const TgGrid *grid, int level)
{
  TgBell bell = tg_reducing_bell(&run->scales, level);
  const TgLayout *layout = tg_run_layout(run);
  size_t weights =
      (size_t)grid->block_width * most_pixels(bell, grid->block_width, layout->width) +
      (size_t)grid->block_height * most_pixels(bell, grid->block_height, layout->height);
  return sizeof(Workspace) + weights * sizeof(float);
}

static size_t bell_bytes(const TgVariableRun *run, int level)
{
  return (tg_reducing_bell(&run->scales, level).radius + 1) * sizeof(float);
}

size_t tg_grids_memory(const TgVariableRun *run, size_t *workspace)
{
  size_t bytes = 0;
  for (int level = 1; level <= top_level(run); level++) {
    TgGrid grid = lay_out(run, level);
    bytes += (size_t)grid.columns * grid.rows * (sizeof(TgBlockNeeds) + sizeof(Block)) +
             bell_bytes(run, level);
    for (int image = 0; image < (run->params.occlusion ? TG_GRID_IMAGES : 1); image++)
      bytes = tg_size_add(bytes, image_bytes(run, &grid, image));
    size_t own = workspace_bytes(run, &grid, level);
    *workspace = own > *workspace ? own : *workspace;
  }
  return bytes;
}

/* One block */

static void fold_weights(Axis *axis, TgBell bell, const float *samples, int origin, int length,
                         TgBoundary boundary)
{
  int first = origin - bell.radius,
      end = origin + (axis->cells - 1) * bell.spacing + bell.radius + 1;
  bool is_unfolded = boundary == TG_BOUNDARY_WRAP && end - first <= length;
  int low = is_unfolded ? first : length, high = is_unfolded ? end - 1 : -1;
  for (int at = first; !is_unfolded && at < end; at++) {
    int pixel = tg_fold(at, length, boundary);
    low = pixel < 0 ? low : tg_min(low, pixel);
    high = tg_max(high, pixel);
  }
  axis->first = low;
  axis->count = tg_max(high + 1 - low, 0);
  memset(axis->weights, 0, (size_t)axis->count * axis->cells * sizeof(float));

  for (int cell = 0; cell < axis->cells; cell++) {
    int start = axis->count, last = -1;
    double sum = 0;
    for (int d = -bell.radius; d <= bell.radius; d++) {
      int at = origin + cell * bell.spacing + d;
      int pixel = is_unfolded ? at : tg_fold(at, length, boundary);
      if (pixel < 0 && !is_unfolded)
        continue;
      axis->weights[(ptrdiff_t)(pixel - low) * axis->cells + cell] += samples[d < 0 ? -d : d];
      sum += samples[d < 0 ? -d : d];
      start = tg_min(start, pixel - low);
      last = tg_max(last, pixel - low);
    }
    axis->starts[cell] = start;
    axis->ends[cell] = last + 1;
    axis->sums[cell] = (float)sum;
  }
}

/* Which of the pixels from…from + count − 1 of the axis some cells take. Returns their number. */
static int taken_by(const Axis *axis, int cell, int cells, int from, int count, int *first)
{
  int start = axis->count, end = 0;
  for (int i = cell; i < cell + cells; i++) {
    start = tg_min(start, axis->starts[i]);
    end = tg_max(end, axis->ends[i]);
  }
  *first = tg_max(start, from);
  return tg_min(end, from + count) - *first;
}

typedef struct {
  TgVariableRun *run;
  Workspace *workspace;
  int first_range, needs;
  Axis across, down;
  TgPlanar cells[TG_GRID_IMAGES];
} Job;

/* Adds the workspace's piece, whose first row is the `top`th of the axis, to the strip of one
 * image. */
static void reduce_down(const Job *job, int image, int top, TgRect area)
{
  const Axis *down = &job->down;
  Workspace *workspace = job->workspace;
  int channels = tg_run_layout(job->run)->channels;
  for (int cell = 0; cell < down->cells; cell += TG_ROWS_DOWN) {
    int first, depth = taken_by(down, cell, TG_ROWS_DOWN, top, area.height, &first);
    for (ptrdiff_t plane = 0; depth > 0 && plane < planes_of(job->run, image); plane++) {
      ptrdiff_t row = (ptrdiff_t)(first - top) * PIECE_STRIDE;
      const float *weights = workspace->occlusion + row;
      job->run->routines.products->multiply_down(
          &(TgProduct){down->weights + (ptrdiff_t)first * down->cells + cell, 1, down->cells,
                       plane < channels ? workspace->plain + plane * PIECE_PLANE + row : weights,
                       PIECE_STRIDE, depth, workspace->strips[image][plane][cell], PIECE_STRIDE,
                       .right_factors = image > 0 && plane < channels ? weights : NULL},
          area.width);
    }
  }
}

static bool reduce_piece(const Job *job, int top, TgRect area)
{
  TgVariableRun *run = job->run;
  const TgLayout *layout = tg_run_layout(run);
  TgPlanar plain = {job->workspace->plain, PIECE_STRIDE, PIECE_PLANE};
  TgView buffer = {job->workspace->pixels, PIECE_STRIDE * (ptrdiff_t)tg_pixel_size(layout)};
  if (!tg_read_planar(run, &area, buffer, plain))
    return false;

  unsigned denormals = tg_flush_denormals();
  if (job->needs & 1)
    reduce_down(job, 0, top, area);
  for (int image = 1; image < TG_GRID_IMAGES; image++) {
    bool any_counts = false;
    TgCutoff cutoff = tg_cutoff(job->first_range + image - 1);
    for (ptrdiff_t y = 0; job->needs >> image & 1 && y < area.height; y++)
      any_counts |= run->routines.planes->cut_off(
          tg_planar_at(run->spreads, area.x, area.y + y, 0).samples, cutoff, area.width,
          job->workspace->occlusion + y * PIECE_STRIDE);
    if (any_counts)
      reduce_down(job, image, top, area);
  }
  tg_restore_denormals(denormals);
  return true;
}

/* Adds the strip of one image, whose first column is the `left`th of the axis, to the cells. */
static void reduce_across(const Job *job, int image, int left, int width)
{
  const Axis *across = &job->across;
  unsigned denormals = tg_flush_denormals();
  for (int cell = 0; cell < across->cells; cell += TG_GROUP) {
    int first, depth = taken_by(across, cell, TG_GROUP, left, width, &first);
    for (int plane = 0; depth > 0 && plane < planes_of(job->run, image); plane++)
      job->run->routines.products->multiply_across(
          &(TgProduct){&job->workspace->strips[image][plane][0][first - left], PIECE_STRIDE, 1,
                       across->weights + (ptrdiff_t)first * across->cells + cell, across->cells,
                       depth, tg_planar_at(job->cells[image], cell, 0, plane).samples,
                       .out_stride = job->cells[image].stride},
          job->down.cells, true);
  }
  tg_restore_denormals(denormals);
}

/* The next piece of an axis, from its `done`th pixel on. It does not cross the picture's end. */
static int next_piece(const Axis *axis, int done, int most, int length, int *start)
{
  *start = tg_fold(axis->first + done, length, TG_BOUNDARY_WRAP);
  return tg_min(tg_min(most, axis->count - done), length - *start);
}

static bool reduce_strip(const Job *job, int left, TgRect piece)
{
  for (int image = 0; image < TG_GRID_IMAGES; image++)
    for (int plane = 0; job->needs >> image & 1 && plane < planes_of(job->run, image); plane++)
      memset(job->workspace->strips[image][plane], 0,
             job->down.cells * sizeof ***job->workspace->strips);
  for (int top = 0; top < job->down.count; top += piece.height) {
    piece.height =
        next_piece(&job->down, top, PIECE_HEIGHT, tg_run_layout(job->run)->height, &piece.y);
    if (!reduce_piece(job, top, piece))
      return false;
  }
  for (int image = 0; image < TG_GRID_IMAGES; image++)
    if (job->needs >> image & 1)
      reduce_across(job, image, left, piece.width);
  return true;
}

/* The zeros beyond a `zero` boundary are known, so they have their full weight. */
static void clear_cells(const Job *job, int image)
{
  const TgVariableRun *run = job->run;
  for (int plane = 0; plane < planes_of(run, image); plane++) {
    bool has_outside =
        plane == tg_run_layout(run)->channels && run->params.boundary == TG_BOUNDARY_ZERO;
    for (int y = 0; y < job->down.cells; y++) {
      float *row = tg_planar_at(job->cells[image], 0, y, plane).samples;
      memset(row, 0, job->across.cells * sizeof *row);
      for (int x = 0; has_outside && x < job->across.cells; x++)
        row[x] = 1 - job->across.sums[x] * job->down.sums[y];
    }
  }
}

static bool reduce_block(TgVariableRun *run, const void *data, int index, void *memory)
{
  const Plan *plan = data;
  Block block = plan->blocks[index];
  const TgGrid *grid = &run->grids[block.level];
  const TgLayout *layout = tg_run_layout(run);
  TgBell bell = tg_reducing_bell(&run->scales, block.level);
  TgBlockNeeds needs = grid->needs[block.index];
  int x = needs.cells.x - needs.cells.x % TG_GROUP,
      y = needs.cells.y - needs.cells.y % TG_ROWS_ACROSS;

  Job job = {run, memory, tg_first_range_of(&run->scales, block.level), .needs = needs.images};
  job.across.cells = tg_round_up(needs.cells.x + needs.cells.width - x, TG_GROUP);
  job.across.weights = job.workspace->weights;
  fold_weights(&job.across, bell, plan->bells[block.level], grid->x + x * bell.spacing,
               layout->width, run->params.boundary);
  job.down.cells = tg_round_up(needs.cells.y + needs.cells.height - y, TG_ROWS_ACROSS);
  job.down.weights = job.across.weights + (ptrdiff_t)job.across.count * job.across.cells;
  fold_weights(&job.down, bell, plan->bells[block.level], grid->y + y * bell.spacing,
               layout->height, run->params.boundary);
  for (int image = 0; image < TG_GRID_IMAGES; image++) {
    if (job.needs >> image & 1) {
      job.cells[image] = tg_planar_at(grid->images[image], x, y, 0);
      clear_cells(&job, image);
    }
  }

  TgRect piece = {0};
  for (int left = 0; left < job.across.count; left += piece.width) {
    piece.width = next_piece(&job.across, left, PIECE_WIDTH, layout->width, &piece.x);
    if (!reduce_strip(&job, left, piece))
      return false;
  }
  return true;
}

/* Planning */

static void note_cells(const TgGrid *grid, TgRect cells, int images)
{
  int width = grid->block_width, height = grid->block_height;
  for (int row = cells.y / height; row * height < cells.y + cells.height; row++) {
    for (int column = cells.x / width; column * width < cells.x + cells.width; column++) {
      TgBlockNeeds *needs = grid->needs + (ptrdiff_t)row * grid->columns + column;
      TgRect block = {column * width, row * height, width, height};
      needs->images |= images;
      needs->cells = tg_rect_union(needs->cells, tg_rect_intersection(cells, block));
    }
  }
}

/* Returns a bit for each image that the tile needs. */
static int note_needs(const TgVariableRun *run, int level, int column, int row)
{
  const TgGrid *grid = &run->grids[level];
  const TgTileSurvey *tile = tg_tile_survey(run, column, row);
  TgRect area = tg_tiles_area(run, (TgRect){column, row, 1, 1});
  area.width = area.height = TG_TILE;
  int all = 0;
  for (int half = 0; half < 2; half++) {
    int range = tg_first_range_of(&run->scales, level) + half;
    if (!(tile->ranges >> range & 1))
      continue;
    int needs = tile->occluded >> range & 1 ? 3 << (1 + half) : 1;
    TgBell bell = tg_expanding_bell(&run->scales, level, tg_largest_in(tile, range));
    note_cells(grid, cells_for(area, bell, grid->x, grid->y), needs);
    all |= needs;
  }
  return all;
}

static bool plan_grid(TgVariableRun *run, int level, TgError *error)
{
  TgGrid *grid = &run->grids[level];
  *grid = lay_out(run, level);
  size_t bytes = (size_t)grid->columns * grid->rows * sizeof *grid->needs;
  grid->needs = tg_run_alloc(run, bytes, error);
  if (!grid->needs)
    return false;
  memset(grid->needs, 0, bytes);
  int needs = 0;
  for (int row = run->wanted.y; row < run->wanted.y + run->wanted.height; row++)
    for (int column = run->wanted.x; column < run->wanted.x + run->wanted.width; column++)
      needs |= note_needs(run, level, column, row);
  for (int image = 0; image < TG_GRID_IMAGES; image++) {
    if (!(needs >> image & 1))
      continue;
    grid->images[image].samples = tg_run_alloc(run, image_bytes(run, grid, image), error);
    if (!grid->images[image].samples)
      return false;
  }
  return true;
}

static float *sample_bell(TgVariableRun *run, int level, TgError *error)
{
  TgBell bell = tg_reducing_bell(&run->scales, level);
  float *samples = tg_run_alloc(run, bell_bytes(run, level), error);
  double sum = 0;
  for (int d = -bell.radius; d <= bell.radius; d++)
    sum += exp((double)bell.rate * d * d);
  for (int d = 0; samples && d <= bell.radius; d++)
    samples[d] = (float)(exp((double)bell.rate * d * d) / sum);
  return samples;
}

/* Counts the blocks that are needed, and lists them if there is a list. The largest come first, so
 * that the threads finish together. */
static int list_blocks(const TgVariableRun *run, Block *blocks)
{
  int count = 0;
  for (int level = top_level(run); level > 0; level--) {
    const TgGrid *grid = &run->grids[level];
    for (int i = 0; i < grid->columns * grid->rows; i++) {
      if (grid->needs[i].images && blocks)
        blocks[count] = (Block){level, i};
      count += grid->needs[i].images != 0;
    }
  }
  return count;
}

bool tg_make_grids(TgVariableRun *run, double from, double to, TgError *error)
{
  Plan plan = {0};
  bool done = true;
  for (int level = 1; done && level <= top_level(run); level++) {
    plan.bells[level] = sample_bell(run, level, error);
    done = plan.bells[level] && plan_grid(run, level, error);
  }
  int count = done ? list_blocks(run, NULL) : 0;
  if (count > 0) {
    size_t workspace = 0;
    tg_grids_memory(run, &workspace);
    plan.blocks = tg_run_alloc(run, count * sizeof(Block), error);
    done = plan.blocks && tg_run_jobs(run, reduce_block, &plan, list_blocks(run, plan.blocks),
                                      workspace, from, to, error);
  }
  tg_free(plan.blocks);
  for (int level = 0; level < TG_LEVELS; level++)
    tg_free(plan.bells[level]);
  return done;
}

void tg_clear_grids(TgVariableRun *run)
{
  for (TgGrid *grid = run->grids; grid < run->grids + TG_LEVELS; grid++) {
    tg_free(grid->needs);
    for (int image = 0; image < TG_GRID_IMAGES; image++)
      tg_free(grid->images[image].samples);
  }
}
