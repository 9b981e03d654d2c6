#include "reduce.h"

#include "base/transpose.h"
#include "kernels.h"
#include "simd/cpu.h"

#include <string.h>

/* Rows of the source that are read at a time. */
#define BLOCK_ROWS 32

/* The weights that one point of the grid gives to the source's rows from `first` on, with the
 * boundary folded in. With `wrap`, a span may run past the last row and go on at row 0. */
typedef struct {
  int first;
  const double *weights;
} Span;

typedef struct {
  const TgReduction *reduction;
  int length; /* of every span */
  Span *spans;
  TgSlot block, sums, rounded;
} Reducer;

static Span folded_span(const Reducer *self, int start, const double *kernel, double *weights)
{
  int rows = self->reduction->from.height, taps = 2 * self->reduction->radius + 1;
  TgBoundary boundary = self->reduction->task->params->boundary;
  int first = boundary == TG_BOUNDARY_WRAP ? tg_fold(start, rows, boundary) : rows - self->length;
  for (int n = 0; n < taps && boundary != TG_BOUNDARY_WRAP; n++) {
    int row = tg_fold(start + n, rows, boundary);
    first = row < 0 ? first : tg_min(first, row);
  }
  for (int n = 0; n < taps; n++) {
    int row = tg_fold(start + n, rows, boundary);
    if (row >= 0)
      weights[row - first + (row < first ? rows : 0)] += kernel[n];
  }
  return (Span){first, weights};
}

static int start_of(const TgReduction *reduction, int point)
{
  return reduction->grid.origin + point * reduction->grid.spacing - reduction->radius;
}

/* Whether the point's kernel passes an end of the axis, so that it needs weights of its own. */
static bool is_folded(const TgReduction *reduction, int point)
{
  int start = start_of(reduction, point);
  return start < 0 || start + 2 * reduction->radius >= reduction->from.height;
}

/* The spans, the kernel, and the weights of the spans that are folded. */
static size_t table_bytes(const Reducer *self)
{
  const TgReduction *reduction = self->reduction;
  size_t weights = 2 * reduction->radius + 1;
  for (int i = 0; i < reduction->grid.count; i++)
    weights += is_folded(reduction, i) ? self->length : 0;
  return reduction->grid.count * sizeof(Span) + weights * sizeof(double);
}

static void fill_spans(Reducer *self)
{
  const TgReduction *reduction = self->reduction;
  int taps = 2 * reduction->radius + 1;
  double *kernel = (double *)(self->spans + reduction->grid.count), *weights = kernel + taps;
  tg_sampled_derivative(reduction->sigma, 0, -reduction->radius, 1, taps, kernel);
  for (int i = 0; i < reduction->grid.count; i++) {
    self->spans[i] = (Span){start_of(reduction, i), kernel};
    if (is_folded(reduction, i)) {
      self->spans[i] = folded_span(self, start_of(reduction, i), kernel, weights);
      weights += self->length;
    }
  }
}

/* Adds a block of rows to the tile's sums. The block is read only if some span overlaps it. */
static bool add_block(const Reducer *self, const TgRect *area, const TgRect *block, char *workspace)
{
  const TgPort *from = &self->reduction->from;
  const TgDerivativeTask *task = self->reduction->task;
  TgView in = tg_port_place(from, block, tg_slot_view(self->block, workspace));
  TgView sums = tg_slot_view(self->sums, workspace);
  bool is_read = false;

  /* Each span is tried twice: in its place, and one period higher for the part that wraps. */
  for (int i = 0; i < 2 * area->height; i++) {
    Span span = self->spans[area->y + i / 2];
    span.first -= i % 2 * from->height;
    int top = tg_max(span.first, block->y);
    int bottom = tg_min(span.first + self->length, block->y + block->height);
    if (top >= bottom)
      continue;
    if (!is_read && !tg_port_read(from, block, in))
      return false;
    is_read = true;

    unsigned denormals = tg_flush_denormals();
    task->routines->accumulate(&(TgStencil){span.weights + (top - span.first), bottom - top, -1},
                               tg_rows_from(in, top - block->y), tg_rows_from(sums, i / 2).pixels,
                               area->width * task->layout.channels);
    tg_restore_denormals(denormals);
  }
  return true;
}

static void store_sums(const Reducer *self, const TgRect *area, char *workspace)
{
  const TgReduction *reduction = self->reduction;
  size_t size = reduction->task->pixel_size;
  TgView sums = tg_slot_view(self->sums, workspace);
  TgView rounded = reduction->transposes ? tg_slot_view(self->rounded, workspace)
                                         : tg_view_at(reduction->to.view, area->x, area->y, size);
  for (int y = 0; y < area->height; y++)
    reduction->task->routines->round(tg_rows_from(sums, y).pixels, tg_rows_from(rounded, y).pixels,
                                     area->width * reduction->task->layout.channels);
  if (reduction->transposes)
    tg_transpose(rounded, area->width, area->height, size,
                 tg_view_at(reduction->to.view, area->y, area->x, size));
}

static bool reduce_tile(const void *data, const TgRect *area, char *workspace)
{
  const Reducer *self = data;
  int rows = self->reduction->from.height, top = rows, bottom = 0;
  for (int y = area->y; y < area->y + area->height; y++) {
    int end = self->spans[y].first + self->length;
    top = tg_min(top, end > rows ? 0 : self->spans[y].first);
    bottom = tg_max(bottom, tg_min(end, rows));
  }

  memset(tg_slot_view(self->sums, workspace).pixels, 0, self->sums.stride * area->height);
  for (int y = top; y < bottom; y += BLOCK_ROWS)
    if (!add_block(self, area, &(TgRect){area->x, y, area->width, tg_min(BLOCK_ROWS, bottom - y)},
                   workspace))
      return false;
  store_sums(self, area, workspace);
  return true;
}

static TgTiling lay_out(Reducer *self)
{
  const TgReduction *reduction = self->reduction;
  size_t size = reduction->task->pixel_size;
  size_t sum_size = reduction->task->layout.channels * sizeof(double);
  self->length = tg_min(2 * reduction->radius + 1, reduction->from.height);
  TgTiling tiling = tg_tiling(reduction->from.width, reduction->grid.count, sum_size);
  self->block = tg_tiling_reserve(&tiling, tiling.tile_width, BLOCK_ROWS, size);
  self->sums = tg_tiling_reserve(&tiling, tiling.tile_width, tiling.tile_height, sum_size);
  self->rounded = tg_tiling_reserve(&tiling, tiling.tile_width, tiling.tile_height, size);
  tiling.func = reduce_tile;
  tiling.data = self;
  return tiling;
}

size_t tg_reduction_memory(const TgReduction *reduction, int threads)
{
  Reducer self = {.reduction = reduction};
  TgTiling tiling = lay_out(&self);
  return tg_size_add(table_bytes(&self), tg_tiling_memory(&tiling, threads));
}

bool tg_reduce(const TgReduction *reduction, TgPhase phase)
{
  Reducer self = {.reduction = reduction};
  TgTiling tiling = lay_out(&self);
  TgArena before = phase.context->memory;
  self.spans = tg_context_calloc(phase.context, table_bytes(&self), 1);
  if (!self.spans)
    return false;
  fill_spans(&self);
  bool done = tg_tiling_run(&tiling, phase);
  tg_arena_rewind(&phase.context->memory, before);
  return done;
}
