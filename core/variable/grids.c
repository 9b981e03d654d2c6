/* Lays the grids out, finds which of their cells the tiles will need, and has those made. */
#include "base/sizes.h"
#include "driver/port.h"
#include "reduce.h"

/* Measured: what the last step costs for each pixel, in the units of cost_of(). */
#define TILE_COST 10

static int top_level(const TgVariableRun *run)
{
  return tg_level_of_range(&run->scales, tg_range_of((float)run->params.max_sigma));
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
static TgLevelGrid lay_out(const TgVariableRun *run, int level)
{
  double end = tg_range_start(tg_first_range_of(&run->scales, level) + 2);
  TgBell bell = tg_expanding_bell(&run->scales, level, fmin(end, (float)run->params.max_sigma));
  TgRect area = tg_tiles_area(run, run->wanted), whole = run->params.whole;
  area.width += TG_TILE;
  area.height += TG_TILE;
  TgRect cells = cells_for(area, bell, whole.x, whole.y);
  TgLevelGrid grid = {whole.x + cells.x * bell.spacing, whole.y + cells.y * bell.spacing,
                      level <= 2   ? TG_MAX_BLOCK_WIDTH
                      : level <= 6 ? 2 * TG_GROUP
                                   : TG_GROUP,
                      .block_height = level <= 6 ? TG_MAX_BLOCK_HEIGHT : TG_GROUP};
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

static size_t image_bytes(const TgVariableRun *run, const TgLevelGrid *grid, int image)
{
  return tg_size_mul(grid->images[image].plane_stride, tg_planes_of(run, image) * sizeof(float));
}

static size_t bell_bytes(const TgVariableRun *run, int level)
{
  return (tg_reducing_bell(&run->scales, level).radius + 1) * sizeof(float);
}

size_t tg_grids_memory(const TgVariableRun *run, size_t *workspace)
{
  size_t bytes = 0;
  for (int level = 1; level <= top_level(run); level++) {
    TgLevelGrid grid = lay_out(run, level);
    bytes += (size_t)grid.columns * grid.rows * (sizeof(TgBlockNeeds) + sizeof(TgBlock)) +
             bell_bytes(run, level);
    for (int image = 0; image < (run->params.occlusion ? TG_GRID_IMAGES : 1); image++)
      bytes = tg_size_add(bytes, image_bytes(run, &grid, image));
    *workspace = tg_size_max(*workspace, tg_reducing_workspace(run, &grid, level));
  }
  return bytes;
}

static void note_cells(const TgLevelGrid *grid, TgRect cells, int images)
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
  const TgLevelGrid *grid = &run->grids[level];
  const TgTileSummary *tile = tg_tile_summary(run, column, row);
  TgRect area = tg_tiles_area(run, (TgRect){column, row, 1, 1});
  area.width = area.height = TG_TILE;
  int all = 0;
  for (int half = 0; half < 2; half++) {
    int range = tg_first_range_of(&run->scales, level) + half;
    if (!(tile->ranges >> range & 1))
      continue;
    int needs = tile->occluded >> range & 1 ? tg_image_bit(1 + half) | tg_image_bit(2 + half)
                                            : tg_image_bit(0);
    TgBell bell = tg_expanding_bell(&run->scales, level, tg_largest_in(tile, range));
    note_cells(grid, cells_for(area, bell, grid->x, grid->y), needs);
    all |= needs;
  }
  return all;
}

static bool plan_grid(TgVariableRun *run, int level, TgContext *context)
{
  TgLevelGrid *grid = &run->grids[level];
  *grid = lay_out(run, level);
  grid->needs = tg_context_calloc(context, (size_t)grid->columns * grid->rows, sizeof *grid->needs);
  if (!grid->needs)
    return false;
  int needs = 0;
  for (int row = run->wanted.y; row < run->wanted.y + run->wanted.height; row++)
    for (int column = run->wanted.x; column < run->wanted.x + run->wanted.width; column++)
      needs |= note_needs(run, level, column, row);
  for (int image = 0; image < TG_GRID_IMAGES; image++) {
    if (!(needs & tg_image_bit(image)))
      continue;
    grid->images[image].samples = tg_context_alloc(context, image_bytes(run, grid, image));
    if (!grid->images[image].samples)
      return false;
  }
  return true;
}

static float *sample_bell(TgVariableRun *run, int level, TgContext *context)
{
  TgBell bell = tg_reducing_bell(&run->scales, level);
  float *samples = tg_context_alloc(context, bell_bytes(run, level));
  double sum = 0;
  for (int d = -bell.radius; d <= bell.radius; d++)
    sum += exp((double)bell.rate * d * d);
  for (int d = 0; samples && d <= bell.radius; d++)
    samples[d] = (float)(exp((double)bell.rate * d * d) / sum);
  return samples;
}

/* The pixels that a block reads, once for reading them and once for each image. */
static double cost_of(const TgVariableRun *run, int level, const TgBlockNeeds *needs)
{
  TgBell bell = tg_reducing_bell(&run->scales, level);
  const TgLayout *layout = tg_run_layout(run);
  return fmin(needs->cells.width * bell.spacing + 2 * bell.radius, layout->width) *
         fmin(needs->cells.height * bell.spacing + 2 * bell.radius, layout->height) *
         (1 + __builtin_popcount(needs->images));
}

/* Counts the blocks that are needed, and lists them if the list has room. The largest come first,
 * so that the threads finish together. */
static int list_blocks(TgBlockList *list)
{
  int count = 0;
  for (int level = top_level(list->run); level > 0; level--) {
    const TgLevelGrid *grid = &list->run->grids[level];
    for (int i = 0; i < grid->columns * grid->rows; i++) {
      if (grid->needs[i].images && list->blocks) {
        list->blocks[count] = (TgBlock){level, i, list->cost};
        list->cost += cost_of(list->run, level, &grid->needs[i]);
      }
      count += grid->needs[i].images != 0;
    }
  }
  return count;
}

static double share_before(const void *data, int job)
{
  const TgBlockList *list = data;
  return list->blocks[job].cost_before / list->cost;
}

bool tg_make_grids(TgVariableRun *run, TgPhase phase)
{
  TgBlockList plan = {.run = run};
  for (int level = 1; level <= top_level(run); level++) {
    plan.bells[level] = sample_bell(run, level, phase.context);
    if (!plan.bells[level] || !plan_grid(run, level, phase.context))
      return false;
  }
  int count = list_blocks(&plan);
  if (count == 0)
    return true;
  size_t workspace = 0;
  tg_grids_memory(run, &workspace);
  plan.blocks = tg_context_alloc(phase.context, count * sizeof(TgBlock));
  if (!plan.blocks)
    return false;
  TgTiling jobs = tg_jobs(tg_reduce_block, &plan, list_blocks(&plan), 1, workspace);
  jobs.share_before = share_before;
  double tiles = (double)TILE_COST * TG_TILE_PIXELS * run->wanted.width * run->wanted.height;
  return tg_tiling_run(&jobs, tg_phase_part(phase, plan.cost / (plan.cost + tiles)));
}
