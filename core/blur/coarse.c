#include "coarse.h"

#include "base/rects.h"
#include "base/samples.h"
#include "base/transpose.h"
#include "driver/plan.h"
#include "simd/cpu.h"

#include <string.h>

#define BLOCK TG_CACHE_BLOCK
/* The rows of a block that are read at a time, and that are written at a time. */
#define READ_ROWS 32
#define WRITTEN_ROWS 64

typedef struct {
  int first, count;
} Range;

typedef struct {
  TgCoarse *coarse;
  const TgStream *planes;
  TgRect area;
  TgRect blocks; /* those that the tiling's jobs count from */
  TgPort sum;    /* of the terms, transposed as they are */
  Range sum_x, sum_y;
  TgSlot pixels, wide, turned, small;
} Run;

/* The coarse points from which `count` pixels are expanded. */
static Range inputs_of(const TgCoarseAxis *axis, int first, int count)
{
  int low = axis->halves.coarse_length, high = 0;
  for (int i = first / TG_PATCH_OUTPUTS; i < tg_ceil_div(first + count, TG_PATCH_OUTPUTS); i++) {
    const TgPatch *patch = &axis->halves.expand.patches[i];
    low = tg_min(low, patch->in_first);
    high = tg_max(high, patch->in_first + patch->in_count);
  }
  return (Range){low, high - low};
}

static bool init_axis(TgCoarseAxis *axis, const TgKernel *kernel, TgLineSpec spec, int length,
                      int read_at_once)
{
  spec.length = length;
  spec.center = (length - 1) / 2.0;
  *axis = (TgCoarseAxis){
      .length = length, .reach = tg_kernel_reach(kernel), .blocks = tg_ceil_div(length, BLOCK)};
  axis->spans = tg_arena_alloc(spec.arena, axis->blocks + 1, sizeof *axis->spans);
  if (!axis->spans ||
      !tg_multirate_state(&kernel->factors[0].multirate, &spec, read_at_once, &axis->halves))
    return false;

  const TgPatches *reduce = &axis->halves.reduce;
  for (int block = 0, next = 0; block < axis->blocks; block++) {
    TgBlockSpan *span = &axis->spans[block];
    int start = block * BLOCK, low = axis->halves.coarse_length, high = 0;
    span->first_patch = next;
    for (; next < reduce->count && reduce->patches[next].in_first < start + BLOCK; next++) {
      low = tg_min(low, reduce->patches[next].out_first);
      high = tg_max(high, reduce->patches[next].out_first + reduce->patches[next].out_count);
    }
    span->end_patch = next;
    span->first = low;
    span->count = high - low;
    span[1].before = span->before + span->count;
    int inputs = inputs_of(axis, start, tg_min(BLOCK, length - start)).count;
    axis->widest = tg_max(axis->widest, tg_max(span->count, inputs));
  }
  return true;
}

bool tg_coarse_init(TgCoarse *coarse, const TgDesign *design, const TgLayout *layout,
                    TgBoundary boundary)
{
  *coarse = (TgCoarse){.layout = *layout,
                       .pixel_size = tg_pixel_size(layout),
                       .routines = tg_best_routines(layout->type)};
  TgLineSpec spec = {&coarse->arena, layout->type, coarse->routines->lanes, .boundary = boundary};
  if (!init_axis(&coarse->x, &design->x, spec, layout->width, BLOCK) ||
      !init_axis(&coarse->y, &design->y, spec, layout->height, READ_ROWS))
    return false;
  coarse->is_known =
      tg_arena_alloc(&coarse->arena, (size_t)coarse->x.blocks * coarse->y.blocks, sizeof(bool));
  return coarse->is_known != NULL;
}

size_t tg_coarse_term_bytes(const TgCoarse *coarse)
{
  return tg_size_mul(coarse->x.spans[coarse->x.blocks].before * coarse->pixel_size,
                     coarse->y.spans[coarse->y.blocks].before);
}

static TgView term_of(const TgCoarse *coarse, int block_x, int block_y)
{
  const TgBlockSpan *x = &coarse->x.spans[block_x], *y = &coarse->y.spans[block_y];
  size_t pixels = y->before * coarse->x.spans[coarse->x.blocks].before + y->count * x->before;
  return (TgView){coarse->terms + pixels * coarse->pixel_size,
                  (ptrdiff_t)(y->count * coarse->pixel_size)};
}

TgRect tg_coarse_blocks(TgRect area)
{
  int x = area.x / BLOCK, y = area.y / BLOCK;
  return (TgRect){x, y, tg_ceil_div(area.x + area.width, BLOCK) - x,
                  tg_ceil_div(area.y + area.height, BLOCK) - y};
}

static TgRect all_of(const TgCoarse *coarse)
{
  return (TgRect){0, 0, coarse->x.length, coarse->y.length};
}

static TgRect block_at(int x, int y)
{
  return (TgRect){x * BLOCK, y * BLOCK, BLOCK, BLOCK};
}

/* Applies a patch to rows of `pixels` pixels, which have room for whole vectors. Row 0 of `in` is
 * input number `in_first`, and row 0 of `out` is output number `out_first`. */
static void mix(const TgCoarse *coarse, TgPatch patch, bool adds, TgView in, int in_first,
                TgView out, int out_first, int pixels)
{
  patch.adds = adds;
  TgMix rows = {tg_rows_from(in, patch.in_first - in_first),
                tg_rows_from(out, patch.out_first - out_first),
                .samples = tg_round_up(pixels * coarse->layout.channels, coarse->routines->lanes)};
  unsigned denormals = tg_flush_denormals();
  coarse->routines->mix_rows(&patch, &rows);
  tg_restore_denormals(denormals);
}

static bool reduce_block(const void *data, const TgRect *job, char *workspace)
{
  const Run *run = data;
  TgCoarse *coarse = run->coarse;
  int block_x = run->blocks.x + job->x, block_y = run->blocks.y + job->y;
  bool *is_known = &coarse->is_known[(size_t)block_y * coarse->x.blocks + block_x];
  if (*is_known)
    return true;
  const TgBlockSpan *x = &coarse->x.spans[block_x], *y = &coarse->y.spans[block_y];
  TgRect block = tg_rect_intersection(block_at(block_x, block_y), all_of(coarse));
  TgView pixels = tg_slot_view(run->pixels, workspace), wide = tg_slot_view(run->wide, workspace);
  TgView turned = tg_slot_view(run->turned, workspace), small = tg_slot_view(run->small, workspace);

  memset(wide.pixels, 0, wide.stride * y->count);
  TgRect rows = {block.x, 0, block.width, 0};
  for (int i = y->first_patch; i < y->end_patch; i++) {
    const TgPatch *patch = &coarse->y.halves.reduce.patches[i];
    if (patch->in_first >= rows.y + rows.height) {
      rows.y = patch->in_first - patch->in_first % READ_ROWS;
      rows.height = tg_min(READ_ROWS, coarse->y.length - rows.y);
      if (!run->planes->read(run->planes->user, &rows, pixels.pixels, pixels.stride))
        return false;
    }
    mix(coarse, *patch, true, pixels, rows.y, wide, y->first, block.width);
  }

  tg_transpose(wide, block.width, y->count, coarse->pixel_size, turned);
  memset(small.pixels, 0, small.stride * x->count);
  for (int i = x->first_patch; i < x->end_patch; i++)
    mix(coarse, coarse->x.halves.reduce.patches[i], true, turned, block.x, small, x->first,
        y->count);

  TgView term = term_of(coarse, block_x, block_y);
  for (int row = 0; row < x->count; row++)
    memcpy(tg_rows_from(term, row).pixels, tg_rows_from(small, row).pixels, term.stride);
  *is_known = true;
  return true;
}

static void add_samples(void *restrict to, const void *restrict from, TgSampleType type, int count)
{
  if (type == TG_FLOAT)
    for (int i = 0; i < count; i++)
      ((float *)to)[i] += ((const float *)from)[i];
  else
    for (int i = 0; i < count; i++)
      ((double *)to)[i] += ((const double *)from)[i];
}

/* The order of the terms is fixed, and one that a point does not need adds exactly 0. So every area
 * gets the same sums. */
static void add_terms(const Run *run, TgRect blocks)
{
  const TgCoarse *coarse = run->coarse;
  TgRect all = {run->sum_y.first, run->sum_x.first, run->sum_y.count, run->sum_x.count};
  memset(run->sum.view.pixels, 0, tg_image_bytes(&run->sum));
  for (int block_y = blocks.y; block_y < blocks.y + blocks.height; block_y++) {
    for (int block_x = blocks.x; block_x < blocks.x + blocks.width; block_x++) {
      const TgBlockSpan *x = &coarse->x.spans[block_x], *y = &coarse->y.spans[block_y];
      TgRect shared = tg_rect_intersection(all, (TgRect){y->first, x->first, y->count, x->count});
      TgView term = term_of(coarse, block_x, block_y);
      for (int row = shared.y; row < shared.y + shared.height; row++)
        add_samples(
            tg_view_at(run->sum.view, shared.x - all.x, row - all.y, coarse->pixel_size).pixels,
            tg_view_at(term, shared.x - y->first, row - x->first, coarse->pixel_size).pixels,
            coarse->layout.type, shared.width * coarse->layout.channels);
    }
  }
}

static int patch_start(int position)
{
  return position - position % TG_PATCH_OUTPUTS;
}

static bool expand_block(const void *data, const TgRect *job, char *workspace)
{
  const Run *run = data;
  const TgCoarse *coarse = run->coarse;
  TgRect area =
      tg_rect_intersection(block_at(run->blocks.x + job->x, run->blocks.y + job->y), run->area);
  TgView pixels = tg_slot_view(run->pixels, workspace), wide = tg_slot_view(run->wide, workspace);
  TgView turned = tg_slot_view(run->turned, workspace);

  Range points = inputs_of(&coarse->y, area.y, area.height);
  TgView sum = tg_view_at(run->sum.view, points.first - run->sum_y.first, 0, coarse->pixel_size);
  int left = patch_start(area.x), end = area.y + area.height;
  for (int x = left; x < area.x + area.width; x += TG_PATCH_OUTPUTS)
    mix(coarse, coarse->x.halves.expand.patches[x / TG_PATCH_OUTPUTS], false, sum, run->sum_x.first,
        turned, left, points.count);
  tg_transpose(tg_rows_from(turned, area.x - left), points.count, area.width, coarse->pixel_size,
               wide);

  for (TgRect rows = area; rows.y < end; rows.y += rows.height) {
    rows.height = tg_min(end - rows.y, WRITTEN_ROWS - rows.y % WRITTEN_ROWS);
    int top = patch_start(rows.y);
    for (int y = top; y < rows.y + rows.height; y += TG_PATCH_OUTPUTS)
      mix(coarse, coarse->y.halves.expand.patches[y / TG_PATCH_OUTPUTS], false, wide, points.first,
          pixels, top, area.width);
    if (!run->planes->write(run->planes->user, &rows, tg_rows_from(pixels, rows.y - top).pixels,
                            pixels.stride))
      return false;
  }
  return true;
}

static TgRect blocks_in_reach(const TgCoarse *coarse, TgRect area)
{
  return tg_coarse_blocks(
      tg_rect_intersection(tg_rect_grown(area, coarse->x.reach, coarse->y.reach), all_of(coarse)));
}

/* Returns a tiling with a job for each block in reach. */
static TgTiling lay_out(Run *run, const TgCoarse *coarse, TgRect area)
{
  size_t size = coarse->pixel_size;
  run->area = area;
  run->blocks = blocks_in_reach(coarse, area);
  run->sum_x = inputs_of(&coarse->x, area.x, area.width);
  run->sum_y = inputs_of(&coarse->y, area.y, area.height);
  run->sum = tg_blank_image(run->sum_y.count, run->sum_x.count, size);

  TgTiling tiling = {run->blocks.width, run->blocks.height, 1, 1, .data = run};
  run->pixels = tg_tiling_reserve(&tiling, BLOCK, WRITTEN_ROWS, size);
  run->wide = tg_tiling_reserve(&tiling, BLOCK, coarse->y.widest, size);
  run->turned = tg_tiling_reserve(&tiling, coarse->y.widest, BLOCK, size);
  run->small = tg_tiling_reserve(&tiling, coarse->y.widest, coarse->x.widest, size);
  return tiling;
}

size_t tg_coarse_run_bytes(const TgCoarse *coarse, TgRect area, size_t stream_bytes, int threads)
{
  Run run;
  TgTiling tiling = lay_out(&run, coarse, area);
  tiling.workspace_size += stream_bytes * BLOCK * WRITTEN_ROWS;
  return tg_size_add(tg_image_bytes(&run.sum), tg_tiling_memory(&tiling, threads));
}

static double count_unknown(const TgCoarse *coarse, TgRect blocks)
{
  double count = 0;
  for (int y = blocks.y; y < blocks.y + blocks.height; y++)
    for (int x = blocks.x; x < blocks.x + blocks.width; x++)
      count += !coarse->is_known[(size_t)y * coarse->x.blocks + x];
  return count;
}

bool tg_coarse_run(TgCoarse *coarse, const TgStream *planes, TgRect area, TgPhase phase)
{
  Run run = {coarse, .planes = planes};
  TgTiling tiling = lay_out(&run, coarse, area);
  run.sum.view.pixels = tg_context_alloc(phase.context, tg_image_bytes(&run.sum));
  if (!run.sum.view.pixels)
    return false;

  TgRect written = tg_coarse_blocks(area);
  double unknown = count_unknown(coarse, run.blocks);
  double share = unknown / (unknown + (double)written.width * written.height);
  tiling.func = reduce_block;
  if (unknown > 0 && !tg_tiling_run(&tiling, tg_phase_part(phase, share)))
    return false;
  add_terms(&run, run.blocks);
  run.blocks = written;
  tiling.width = written.width;
  tiling.height = written.height;
  tiling.func = expand_block;
  return tg_tiling_run(&tiling, phase);
}
