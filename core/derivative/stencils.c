/* Two routes that end alike, in short kernels on tiles. The direct one runs the derivative's own
 * kernels on the picture. The other takes central differences of blurs, which are in double: the
 * differences are σ or σ² times smaller than the values. */
#include "kernels.h"
#include "picture/analytic-responses.h"
#include "simd/cpu.h"

/* This is less than a blur's reach leaves out, since differences and a gain magnify it. */
#define WEIGHT_BEYOND_REACH 1e-9

#define BLURS_SHARE 0.8

typedef struct {
  const TgDerivativeTask *task;
  int radius;
  double weights[TG_ORDERS][2 * TG_MAX_STENCIL_RADIUS + 1];
  /* The images that the stencils read: one for all the partials, or one for each. They extend `pad`
   * pixels past the picture. */
  const TgPort *sources;
  int source_count, pad;
  TgSlot windows[TG_MAX_PARTIALS], column, partials, out;
} Stencils;

static TgStencil stencil_of(const Stencils *self, int order)
{
  return (TgStencil){self->weights[order], 2 * self->radius + 1, order > 0 ? self->radius : -1};
}

static void filter_row(const Stencils *self, int width, int y, char *workspace)
{
  const TgDerivativeTask *task = self->task;
  int planes = task->layout.channels;
  TgView partials = tg_slot_view(self->partials, workspace);
  TgView column = {tg_slot_view(self->column, workspace).pixels, (ptrdiff_t)task->pixel_size};

  for (int f = 0; f < task->partial_count; f++) {
    TgPartial partial = task->partials[f];
    TgStencil across = stencil_of(self, partial.x), down = stencil_of(self, partial.y);
    TgView window = tg_slot_view(self->windows[f % self->source_count], workspace);
    /* Partials that have one source and one order in y share the result of `down`. */
    if (f < self->source_count || partial.y != task->partials[f - 1].y)
      task->routines->apply(&down, tg_rows_from(window, y), column.pixels,
                            (width + 2 * self->radius) * planes);
    task->routines->apply(&across, column, tg_rows_from(partials, f).pixels, width * planes);
  }
  task->routines->combine(
      task, partials, tg_rows_from(tg_slot_view(self->out, workspace), y).pixels, width * planes);
}

static bool filter_tile(const void *data, const TgRect *area, char *workspace)
{
  const Stencils *self = data;
  int shift = self->pad - self->radius;
  TgRect window = {area->x + shift, area->y + shift, area->width + 2 * self->radius,
                   area->height + 2 * self->radius};
  for (int i = 0; i < self->source_count; i++)
    if (!tg_port_read_extended(&self->sources[i], &window, self->task->params->boundary,
                               tg_slot_view(self->windows[i], workspace)))
      return false;

  unsigned denormals = tg_flush_denormals();
  for (int y = 0; y < area->height; y++)
    filter_row(self, area->width, y, workspace);
  tg_restore_denormals(denormals);
  return tg_task_write(self->task, area, tg_slot_view(self->out, workspace));
}

static TgTiling lay_out(Stencils *self)
{
  size_t size = self->task->pixel_size;
  TgTiling tiling = tg_tiling(self->task->layout.width, self->task->layout.height, size);
  int width = tiling.tile_width, height = tiling.tile_height, margins = 2 * self->radius;
  for (int i = 0; i < self->source_count; i++)
    self->windows[i] = tg_tiling_reserve(&tiling, width + margins, height + margins, size);
  self->column = tg_tiling_reserve(&tiling, width + margins, 1, size);
  self->partials = tg_tiling_reserve(&tiling, width, self->task->partial_count, size);
  self->out = tg_tiling_reserve(&tiling, width, height, size);
  tiling.func = filter_tile;
  tiling.data = self;
  return tiling;
}

static size_t direct_memory(const TgDerivativeTask *task, int threads)
{
  Stencils self = {task, tg_kernel_radius(task->params), .source_count = 1};
  TgTiling tiling = lay_out(&self);
  return tg_tiling_memory(&tiling, threads);
}

static bool run_direct(const TgDerivativeTask *task, TgPhase phase)
{
  TgPort picture = tg_task_port(task);
  Stencils self = {task, tg_kernel_radius(task->params), .sources = &picture, .source_count = 1};
  for (int order = 0; order < TG_ORDERS; order++)
    tg_sampled_derivative(task->params->sigma, order, -self.radius, 1, 2 * self.radius + 1,
                          self.weights[order]);
  TgTiling tiling = lay_out(&self);
  return tg_tiling_run(&tiling, phase);
}

const TgDerivativeRoute tg_direct_route = {false, tg_kernel_radius, direct_memory, run_direct};

static int difference_reach(const TgDerivativeParams *params)
{
  TgDesign design;
  tg_design_for_differences(params, (TgPartial){0, tg_axis_order(params->output)},
                            WEIGHT_BEYOND_REACH, &design);
  return tg_min(tg_max(tg_kernel_reach(&design.x), tg_kernel_reach(&design.y)) + 1, TG_MAX_SIDE);
}

static TgResponses blurs_for(const TgDerivativeTask *task)
{
  const TgDerivativeParams *params = task->params;
  TgResponses blurs = {
      .count = tg_partials_share_design(params) ? 1 : task->partial_count,
      .pad = params->boundary == TG_BOUNDARY_CLAMP || params->boundary == TG_BOUNDARY_ZERO,
  };
  for (int f = 0; f < blurs.count; f++)
    tg_design_for_differences(params, task->partials[f], tg_negligible(TG_DOUBLE),
                              &blurs.designs[f]);
  return blurs;
}

static size_t difference_memory(const TgDerivativeTask *task, int threads)
{
  TgResponses blurs = blurs_for(task);
  Stencils self = {task, 1, .source_count = blurs.count};
  TgTiling tiling = lay_out(&self);
  return tg_responses_memory(&blurs, task->analytic, tg_tiling_memory(&tiling, threads), threads);
}

static bool run_differences(const TgDerivativeTask *task, TgPhase phase)
{
  TgResponses blurs = blurs_for(task);
  Stencils self = {task, 1, .sources = blurs.images, .source_count = blurs.count, .pad = blurs.pad};
  for (int order = 0; order < TG_ORDERS; order++)
    tg_differences(task->params, order, self.weights[order]);
  TgTiling tiling = lay_out(&self);
  return tg_responses_make(&blurs, task->analytic, tg_phase_part(phase, BLURS_SHARE)) &&
         tg_tiling_run(&tiling, phase);
}

const TgDerivativeRoute tg_difference_route = {true, difference_reach, difference_memory,
                                               run_differences};
