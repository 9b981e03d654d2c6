/* What the routes to a derivative share. A route computes fields, which are partial derivatives of
 * the smoothed planes, a row at a time; the output is made of those. */
#pragma once

#include "driver/tiling.h"
#include "outputs.h"
#include "picture/analytic.h"

/* Along one axis: none, first and second. */
#define TG_ORDERS 3
#define TG_MAX_FIELDS 5

/* A weighted sum of neighbors. A derivative's weights sum to 0, so it is taken of the differences
 * from the neighbor at `center`: a flat line then gives exactly 0. */
typedef struct {
  const double *weights;
  int count;
  int center; /* or −1 */
} TgStencil;

typedef struct TgDerivativeTask TgDerivativeTask;

/* Counts are of samples. Rows are read and written in whole vectors, so they need their slack. */
typedef struct {
  /* The neighbors of in[i] are `in.stride` bytes apart. */
  void (*apply)(const TgStencil *stencil, TgView in, void *out, int count);
  /* The same in double, added to `sums`. It ignores `center`. */
  void (*accumulate)(const TgStencil *stencil, TgView in, double *sums, int count);
  void (*round)(const double *sums, void *out, int count);
  /* From one row for each field, which it spoils. */
  void (*combine)(const TgDerivativeTask *task, TgView fields, void *out, int count);
} TgDerivativeRoutines;

struct TgDerivativeTask {
  const TgDerivativeParams *params;
  TgAnalytic *analytic;
  TgStream stream; /* of planes in, and values out */
  TgLayout layout; /* of the planes */
  size_t pixel_size;
  const TgDerivativeRoutines *routines;
  int field_count;
  TgField fields[TG_MAX_FIELDS]; /* by y, then by x */
};

static inline TgPort tg_task_port(const TgDerivativeTask *task)
{
  return (TgPort){
      {0}, &task->stream, task->layout.width, task->layout.height, .pixel_size = task->pixel_size};
}

static inline bool tg_task_write(const TgDerivativeTask *task, const TgRect *area, TgView values)
{
  return task->stream.write(task->stream.user, area, values.pixels, values.stride);
}

typedef struct {
  bool needs_double;
  int (*reach)(const TgDerivativeParams *params);
  size_t (*memory)(const TgDerivativeTask *task, const TgRunOptions *options);
  bool (*run)(const TgDerivativeTask *task, const TgRunOptions *options, TgError *error);
} TgDerivativeRoute;

/* Derivative kernels on the picture; differences of its blurs; kernels on a coarser grid. */
extern const TgDerivativeRoute tg_direct_route, tg_difference_route, tg_coarse_route;

/* The direct route takes a tg_kernel_radius() up to this, and the coarse one a σ from that. */
#define TG_MAX_STENCIL_RADIUS 48
#define TG_MIN_COARSE_SIGMA 3.5
