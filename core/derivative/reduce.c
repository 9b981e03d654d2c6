#include "reduce.h"

#include "base/rects.h"
#include "base/transpose.h"
#include "driver/job.h"
#include "driver/plan.h"

typedef struct {
  const TgReduction *reduction;
  TgPass pass;
  const TgRoutines *routines;
  TgSlot block, widened, sums, rounded;
} Reducer;

/* The source's columns from `left` on. */
typedef struct {
  const TgReduction *reduction;
  int left;
  TgView buffer;
} Columns;

static bool read_widened(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const Columns *columns = user;
  const TgDerivativeTask *task = columns->reduction->task;
  const TgPort *from = &columns->reduction->from;
  TgRect area = tg_rect_moved(*part, columns->left, 0);
  TgView out = {pixels, stride};
  TgView in = task->layout.type == TG_DOUBLE ? out : tg_port_place(from, &area, columns->buffer);
  if (!tg_port_read(from, &area, in))
    return false;
  for (int y = 0; y < area.height && in.pixels != out.pixels; y++)
    task->routines->widen(tg_rows_from(in, y).pixels, tg_rows_from(out, y).pixels,
                          area.width * task->layout.channels);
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
  const TgReduction *reduction = self->reduction;
  int channels = reduction->task->layout.channels;
  size_t size = channels * sizeof(double);
  Columns columns = {reduction, area->x, tg_slot_view(self->block, workspace)};
  TgPassRun run = {&self->pass, self->routines, .channels = channels,
                   .from = {.stream = &(TgStream){read_widened, NULL, &columns},
                            .height = reduction->from.height,
                            .pixel_size = size},
                   .to = {tg_slot_view(self->sums, workspace), .pixel_size = size, .top = area->y}};
  TgJob job = {&run, tg_rect_moved(*area, -area->x, 0),
               .buffers = {tg_slot_view(self->widened, workspace)}};
  if (!tg_reduce_job(&job))
    return false;
  store_sums(self, area, workspace);
  return true;
}

/* Returns false when out of memory. Clear `tables` either way. */
static bool lay_out(const TgReduction *reduction, TgArena *tables, Reducer *self, TgTiling *tiling)
{
  *self =
      (Reducer){reduction, .pass.kind = TG_PASS_REDUCE, .routines = tg_best_routines(TG_DOUBLE)};
  size_t size = reduction->task->pixel_size;
  size_t sum_size = reduction->task->layout.channels * sizeof(double);
  *tiling = tg_tiling(reduction->from.width, reduction->grid.count, sum_size);
  self->block = tg_tiling_reserve(tiling, tiling->tile_width, TG_REDUCE_BLOCK, size);
  self->widened = tg_tiling_reserve(tiling, tiling->tile_width, TG_REDUCE_BLOCK, sum_size);
  self->sums = tg_tiling_reserve(tiling, tiling->tile_width, tiling->tile_height, sum_size);
  self->rounded = tg_tiling_reserve(tiling, tiling->tile_width, tiling->tile_height, size);
  tiling->func = reduce_tile;
  tiling->data = self;

  const TgAxisGrid *grid = &reduction->grid;
  TgLineSpec spec = {tables, TG_DOUBLE, self->routines->lanes, reduction->from.height,
                     .boundary = reduction->task->params->boundary};
  return tg_reducing_patches(&(TgMultirate){reduction->sigma, .radius = reduction->radius},
                             (TgCoarseGrid){grid->origin, grid->spacing, grid->count}, &spec,
                             TG_REDUCE_BLOCK, &self->pass.patches);
}

size_t tg_reduction_memory(const TgReduction *reduction, int threads)
{
  TgArena tables = {0};
  Reducer self;
  TgTiling tiling;
  lay_out(reduction, &tables, &self, &tiling);
  size_t bytes = tg_size_add(tables.bytes, tg_tiling_memory(&tiling, threads));
  tg_arena_clear(&tables);
  return bytes;
}

bool tg_reduce(const TgReduction *reduction, TgPhase phase)
{
  TgContext *context = phase.context;
  TgArena tables = {0}, before = context->memory;
  Reducer self;
  TgTiling tiling;
  bool done = lay_out(reduction, &tables, &self, &tiling)
                  ? tg_context_charge(context, tables.bytes) && tg_tiling_run(&tiling, phase)
                  : tg_context_refuse(context, tables.bytes);
  tg_arena_clear(&tables);
  tg_arena_rewind(&context->memory, before);
  return done;
}
