/* `auto` at large σ. As in blur/methods/auto.c, G(σ) = G(σ/√2) ∗ G(σ/√2), summed over a coarse
 * grid. The first of these halves reduces the picture to the grid; the second is the derivative's
 * kernel, and expands it again. Its inputs are a fixed share of σ apart, so at any σ there are
 * equally few of them, and their differences keep their precision. */
#include "base/transpose.h"
#include "kernels.h"
#include "reduce.h"
#include "simd/cpu.h"

#include <math.h>

/* At this spacing s, the grid's aliases are 2 (π/s)² exp(−π²/2s²) = 6e-5 of a second derivative. */
#define SPACING_IN_SIGMAS 0.6
/* The radius of the first half, in units of its own σ. */
#define FIRST_HALF_IN_SIGMAS 4.5

/* The shares that the two reductions take of the progress that is left. */
#define DOWN_SHARE 0.35
#define ACROSS_SHARE 0.08

typedef struct {
  double sigma; /* of each half */
  int spacing;
  int radius; /* of the first half */
  int side;   /* points of the grid that the second half takes on either side */
} Halves;

typedef struct {
  const TgDerivativeTask *task;
  Halves halves;
  TgReduction down, across; /* `down` transposes, so that both run down columns */
  double *weights;          /* of the second half: see weights_at() */
  TgSlot columns, rows[TG_ORDERS], partials, out;
} Coarse;

static Halves halves_of(const TgDerivativeParams *params)
{
  double sigma = params->sigma / sqrt(2);
  int spacing = (int)(SPACING_IN_SIGMAS * params->sigma);
  return (Halves){sigma, spacing, (int)ceil(FIRST_HALF_IN_SIGMAS * sigma),
                  (int)ceil(tg_kernel_extent(params) * sigma / spacing)};
}

static int reach(const TgDerivativeParams *params)
{
  Halves halves = halves_of(params);
  return halves.radius + halves.side * halves.spacing;
}

/* The grid has a point on the whole image's first pixel, so that all windows share one grid. */
static TgAxisGrid grid_of(const Halves *halves, int length, int whole_start)
{
  int spacing = halves->spacing;
  int origin = tg_fold(whole_start, spacing, TG_BOUNDARY_WRAP) - halves->side * spacing;
  return (TgAxisGrid){origin, spacing, (length - 1 - origin) / spacing + halves->side + 1};
}

/* The first of the 2 × side points of the grid from which a pixel is interpolated. */
static int first_point(const Coarse *self, const TgAxisGrid *grid, int pixel)
{
  return (pixel - grid->origin) / grid->spacing - self->halves.side + 1;
}

/* The weights of those points, for a pixel that lies `offset` pixels past a point of the grid. */
static double *weights_at(const Coarse *self, int order, int offset)
{
  return self->weights + ((ptrdiff_t)order * self->halves.spacing + offset) * 2 * self->halves.side;
}

/* `points` has a row for each point of the grid, from the point `from` on. */
static void interpolate(const Coarse *self, const TgAxisGrid *grid, int order, int pixel,
                        TgView points, int from, void *out, int pixels)
{
  int side = self->halves.side;
  TgStencil stencil = {weights_at(self, order, (pixel - grid->origin) % grid->spacing), 2 * side,
                       order > 0 ? side : -1};
  self->task->routines->apply(&stencil, tg_rows_from(points, first_point(self, grid, pixel) - from),
                              out, pixels * self->task->layout.channels);
}

static int highest_x_order(const TgDerivativeTask *task)
{
  int order = 0;
  for (int f = 0; f < task->partial_count; f++)
    order = tg_max(order, task->partials[f].x);
  return order;
}

/* Expands along x those rows of the grid that the tile needs, which begin at `top`. Doing x first
 * is cheap, since the grid has few rows. */
static void expand_rows(const Coarse *self, const TgRect *area, int top, char *workspace)
{
  const TgDerivativeTask *task = self->task;
  int count =
      first_point(self, &self->down.grid, area->y + area->height - 1) + 2 * self->halves.side - top;
  TgView points = tg_view_at(self->across.to.view, top, 0, task->pixel_size);
  TgView columns = tg_slot_view(self->columns, workspace);
  bool is_done[TG_ORDERS] = {0};

  for (int f = 0; f < task->partial_count; f++) {
    int order = task->partials[f].x;
    if (is_done[order])
      continue;
    is_done[order] = true;
    for (int x = 0; x < area->width; x++)
      interpolate(self, &self->across.grid, order, area->x + x, points, 0,
                  tg_rows_from(columns, x).pixels, count);
    tg_transpose(columns, count, area->width, task->pixel_size,
                 tg_slot_view(self->rows[order], workspace));
  }
}

static bool expand_tile(const void *data, const TgRect *area, char *workspace)
{
  const Coarse *self = data;
  const TgDerivativeTask *task = self->task;
  TgView partials = tg_slot_view(self->partials, workspace),
         out = tg_slot_view(self->out, workspace);
  int top = first_point(self, &self->down.grid, area->y);

  unsigned denormals = tg_flush_denormals();
  expand_rows(self, area, top, workspace);
  for (int y = 0; y < area->height; y++) {
    for (int f = 0; f < task->partial_count; f++)
      interpolate(self, &self->down.grid, task->partials[f].y, area->y + y,
                  tg_slot_view(self->rows[task->partials[f].x], workspace), top,
                  tg_rows_from(partials, f).pixels, area->width);
    task->routines->combine(task, partials, tg_rows_from(out, y).pixels,
                            area->width * task->layout.channels);
  }
  tg_restore_denormals(denormals);
  return tg_task_write(task, area, out);
}

static TgTiling lay_out(Coarse *self, const TgDerivativeTask *task)
{
  size_t size = task->pixel_size;
  Halves halves = halves_of(task->params);
  TgAxisGrid x = grid_of(&halves, task->layout.width, task->params->whole.x);
  TgAxisGrid y = grid_of(&halves, task->layout.height, task->params->whole.y);
  TgPort middle = tg_blank_image(y.count, task->layout.width, size);
  *self = (Coarse){task, halves,
                   .down = {task, tg_task_port(task), middle, y, halves.sigma, halves.radius, true},
                   .across = {task, middle, tg_blank_image(y.count, x.count, size), x, halves.sigma,
                              halves.radius, false}};

  TgTiling tiling = tg_tiling(task->layout.width, task->layout.height, size);
  int width = tiling.tile_width, points = tiling.tile_height / halves.spacing + 2 * halves.side + 1;
  self->columns = tg_tiling_reserve(&tiling, points, width, size);
  for (int order = 0; order <= highest_x_order(task); order++)
    self->rows[order] = tg_tiling_reserve(&tiling, width, points, size);
  self->partials = tg_tiling_reserve(&tiling, width, task->partial_count, size);
  self->out = tg_tiling_reserve(&tiling, width, tiling.tile_height, size);
  tiling.func = expand_tile;
  tiling.data = self;
  return tiling;
}

/* A run holds one block: the two reduced images, and then the weights. */
static size_t block_bytes(const Coarse *self)
{
  size_t weights = sizeof(double) * TG_ORDERS * self->halves.spacing * 2 * self->halves.side;
  return tg_size_add(tg_size_add(tg_image_bytes(&self->down.to), tg_image_bytes(&self->across.to)),
                     weights);
}

static size_t memory(const TgDerivativeTask *task, int threads)
{
  Coarse self;
  TgTiling tiling = lay_out(&self, task);
  size_t reducing = tg_size_max(tg_reduction_memory(&self.down, threads),
                                tg_reduction_memory(&self.across, threads));
  return tg_size_add(block_bytes(&self), tg_size_max(reducing, tg_tiling_memory(&tiling, threads)));
}

static bool run(const TgDerivativeTask *task, TgPhase phase)
{
  Coarse self;
  TgTiling tiling = lay_out(&self, task);
  char *block = tg_context_alloc(phase.context, block_bytes(&self));
  if (!block)
    return false;
  self.down.to.view.pixels = self.across.from.view.pixels = block;
  self.across.to.view.pixels = block + tg_image_bytes(&self.down.to);
  self.weights =
      (double *)(block + tg_image_bytes(&self.down.to) + tg_image_bytes(&self.across.to));

  const Halves *halves = &self.halves;
  for (int order = 0; order < TG_ORDERS; order++)
    for (int offset = 0; offset < halves->spacing; offset++)
      tg_sampled_derivative(halves->sigma, order, (1 - halves->side) * halves->spacing - offset,
                            halves->spacing, 2 * halves->side, weights_at(&self, order, offset));

  return tg_reduce(&self.down, tg_phase_part(phase, DOWN_SHARE)) &&
         tg_reduce(&self.across, tg_phase_part(phase, ACROSS_SHARE)) &&
         tg_tiling_run(&tiling, phase);
}

const TgDerivativeRoute tg_coarse_route = {false, reach, memory, run};
