#include "reduce.h"

#include "base/sizes.h"
#include "simd/cpu.h"

#include <string.h>

/* The picture is read in pieces of this size. */
#define PIECE_WIDTH 192
#define PIECE_HEIGHT 32
#define PIECE_STRIDE (PIECE_WIDTH + TG_GROUP)
#define PIECE_PLANE (PIECE_STRIDE * PIECE_HEIGHT + TG_GROUP)

/* From this level on, a block covers so many pixels that canceling cannot wait for its end. */
#define MIN_POLLING_LEVEL 6

/* The weights with which a block's cells take the pixels of one axis. The boundary is folded in. */
typedef struct {
  int first, count; /* the pixels; with TG_BOUNDARY_WRAP they may pass the picture's ends */
  int cells;
  float *weights; /* count × cells */
  /* For each cell: the pixels that it takes, from `first` on, and the sum of their weights. */
  int starts[TG_MAX_BLOCK_WIDTH], ends[TG_MAX_BLOCK_WIDTH];
  float sums[TG_MAX_BLOCK_WIDTH];
} Axis;

typedef struct {
  _Alignas(64) double pixels[PIECE_HEIGHT * PIECE_STRIDE * TG_MAX_CHANNELS];
  float plain[TG_MAX_CHANNELS * PIECE_PLANE], occlusion[PIECE_PLANE];
  /* Some columns of each image, reduced along their length. */
  float columns[TG_GRID_IMAGES][TG_MAX_PLANES][TG_MAX_BLOCK_HEIGHT][PIECE_STRIDE];
  float weights[]; /* for both axes */
} Workspace;

static int most_pixels(TgBell bell, int cells, int length)
{
  return tg_min((cells - 1) * bell.spacing + 2 * bell.radius + 1, length);
}

size_t tg_reducing_workspace(const TgVariableRun *run, const TgLevelGrid *grid, int level)
{
  TgBell bell = tg_reducing_bell(&run->scales, level);
  const TgLayout *layout = tg_run_layout(run);
  size_t weights =
      (size_t)grid->block_width * most_pixels(bell, grid->block_width, layout->width) +
      (size_t)grid->block_height * most_pixels(bell, grid->block_height, layout->height);
  return sizeof(Workspace) + weights * sizeof(float);
}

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
  bool is_folded = !is_unfolded && (first < 0 || end > length);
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
    /* Where many weights fold onto one pixel, their rounding adds up. */
    float *weights = axis->weights + cell;
    double rounded = 0;
    for (ptrdiff_t i = start; is_folded && i <= last; i++)
      rounded += weights[i * axis->cells];
    for (ptrdiff_t i = start; is_folded && i <= last; i++)
      weights[i * axis->cells] = (float)(weights[i * axis->cells] * (sum / rounded));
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
  const TgVariableRun *run;
  Workspace *workspace;
  int first_range, needs;
  Axis across, down;
  TgPlanar cells[TG_GRID_IMAGES];
} Job;

/* Adds the workspace's piece, whose first row is the `top`th of the axis, to the columns of one
 * image. */
static void reduce_down(const Job *job, int image, int top, TgRect area)
{
  const Axis *down = &job->down;
  Workspace *workspace = job->workspace;
  int channels = tg_run_layout(job->run)->channels;
  for (int cell = 0; cell < down->cells; cell += TG_ROWS_DOWN) {
    int first, depth = taken_by(down, cell, TG_ROWS_DOWN, top, area.height, &first);
    for (ptrdiff_t plane = 0; depth > 0 && plane < tg_planes_of(job->run, image); plane++) {
      ptrdiff_t row = (ptrdiff_t)(first - top) * PIECE_STRIDE;
      const float *weights = workspace->occlusion + row;
      job->run->routines.products->multiply_down(
          &(TgProduct){down->weights + (ptrdiff_t)first * down->cells + cell, 1, down->cells,
                       plane < channels ? workspace->plain + plane * PIECE_PLANE + row : weights,
                       PIECE_STRIDE, depth, workspace->columns[image][plane][cell], PIECE_STRIDE,
                       .right_factors = image > 0 && plane < channels ? weights : NULL},
          area.width);
    }
  }
}

static bool reduce_piece(const Job *job, int top, TgRect area)
{
  const TgVariableRun *run = job->run;
  const TgLayout *layout = tg_run_layout(run);
  TgPlanar plain = {job->workspace->plain, PIECE_STRIDE, PIECE_PLANE};
  TgView buffer = {job->workspace->pixels, PIECE_STRIDE * (ptrdiff_t)tg_pixel_size(layout)};
  if (!tg_read_planar(run, &area, buffer, plain))
    return false;

  unsigned denormals = tg_flush_denormals();
  if (job->needs & tg_image_bit(0))
    reduce_down(job, 0, top, area);
  for (int image = 1; image < TG_GRID_IMAGES; image++) {
    bool any_counts = false;
    TgCutoff cutoff = tg_cutoff(job->first_range + image - 1);
    for (ptrdiff_t y = 0; job->needs & tg_image_bit(image) && y < area.height; y++)
      any_counts |= run->routines.planes->cut_off(
          tg_planar_at(run->spreads, area.x, area.y + y, 0).samples, cutoff, area.width,
          job->workspace->occlusion + y * PIECE_STRIDE);
    if (any_counts)
      reduce_down(job, image, top, area);
  }
  tg_restore_denormals(denormals);
  return true;
}

/* Adds the columns of one image, whose first column is the `left`th of the axis, to the cells. */
static void reduce_across(const Job *job, int image, int left, int width)
{
  const Axis *across = &job->across;
  unsigned denormals = tg_flush_denormals();
  for (int cell = 0; cell < across->cells; cell += TG_GROUP) {
    int first, depth = taken_by(across, cell, TG_GROUP, left, width, &first);
    for (int plane = 0; depth > 0 && plane < tg_planes_of(job->run, image); plane++)
      job->run->routines.products->multiply_across(
          &(TgProduct){&job->workspace->columns[image][plane][0][first - left], PIECE_STRIDE, 1,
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

static bool reduce_columns(const Job *job, int left, TgRect piece)
{
  for (int image = 0; image < TG_GRID_IMAGES; image++)
    for (int plane = 0; job->needs & tg_image_bit(image) && plane < tg_planes_of(job->run, image);
         plane++)
      memset(job->workspace->columns[image][plane], 0,
             job->down.cells * sizeof ***job->workspace->columns);
  for (int top = 0; top < job->down.count; top += piece.height) {
    piece.height =
        next_piece(&job->down, top, PIECE_HEIGHT, tg_run_layout(job->run)->height, &piece.y);
    if (!reduce_piece(job, top, piece))
      return false;
  }
  for (int image = 0; image < TG_GRID_IMAGES; image++)
    if (job->needs & tg_image_bit(image))
      reduce_across(job, image, left, piece.width);
  return true;
}

/* The zeros beyond a `zero` boundary are known, so they have their full weight. */
static void clear_cells(const Job *job, int image)
{
  const TgVariableRun *run = job->run;
  for (int plane = 0; plane < tg_planes_of(run, image); plane++) {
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

bool tg_reduce_block(const void *data, const TgRect *place, char *memory)
{
  const TgBlockList *plan = data;
  const TgVariableRun *run = plan->run;
  TgBlock block = plan->blocks[place->x];
  const TgLevelGrid *grid = &run->grids[block.level];
  const TgLayout *layout = tg_run_layout(run);
  TgBell bell = tg_reducing_bell(&run->scales, block.level);
  TgBlockNeeds needs = grid->needs[block.index];
  int x = needs.cells.x - needs.cells.x % TG_GROUP,
      y = needs.cells.y - needs.cells.y % TG_ROWS_ACROSS;

  Job job = {run, (Workspace *)memory, tg_first_range_of(&run->scales, block.level),
             .needs = needs.images};
  job.across.cells = tg_round_up(needs.cells.x + needs.cells.width - x, TG_GROUP);
  job.across.weights = job.workspace->weights;
  fold_weights(&job.across, bell, plan->bells[block.level], grid->x + x * bell.spacing,
               layout->width, run->params.boundary);
  job.down.cells = tg_round_up(needs.cells.y + needs.cells.height - y, TG_ROWS_ACROSS);
  job.down.weights = job.across.weights + (ptrdiff_t)job.across.count * job.across.cells;
  fold_weights(&job.down, bell, plan->bells[block.level], grid->y + y * bell.spacing,
               layout->height, run->params.boundary);
  for (int image = 0; image < TG_GRID_IMAGES; image++) {
    if (job.needs & tg_image_bit(image)) {
      job.cells[image] = tg_planar_at(grid->images[image], x, y, 0);
      clear_cells(&job, image);
    }
  }

  TgRect piece = {0};
  for (int left = 0; left < job.across.count; left += piece.width) {
    piece.width = next_piece(&job.across, left, PIECE_WIDTH, layout->width, &piece.x);
    if (!reduce_columns(&job, left, piece) ||
        (block.level >= MIN_POLLING_LEVEL && !tg_context_poll(run->planes.context)))
      return false;
  }
  return true;
}
