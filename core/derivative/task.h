/* What the routes to a derivative share. A route computes partial derivatives of
 * the smoothed planes, a row at a time, and the output is made of those. */
#pragma once

#include "driver/tiling.h"
#include "outputs.h"
#include "picture/analytic.h"

/* An axis is differentiated 0, 1 or 2 times. */
#define TG_ORDERS 3
#define TG_MAX_PARTIALS 5

/* A weighted sum of neighbors. A derivative's weights sum to 0, so it is taken of the differences
 * from the neighbor at `center`: a flat line then gives exactly 0. */
typedef struct {
  const double *weights;
  int count;
  int center; /* −1 for a smoothing, which takes no differences */
} TgStencil;

typedef struct TgDerivativeTask TgDerivativeTask;

/* `count` is in samples. Rows are read and written in whole vectors, so each needs a vector of
 * slack after its end. */
typedef struct {
  /* out[i] is the weighted sum of sample i of the first `stencil->count` rows of `in`. */
  void (*apply)(const TgStencil *stencil, TgView in, void *out, int count);
  /* To and from the doubles in which a reduction adds up. */
  void (*widen)(const void *in, double *out, int count);
  void (*round)(const double *sums, void *out, int count);
  /* Makes a row of the output. `partials` has a row for each partial, and is overwritten. */
  void (*combine)(const TgDerivativeTask *task, TgView partials, void *out, int count);
} TgDerivativeRoutines;

struct TgDerivativeTask {
  const TgDerivativeParams *params;
  TgAnalytic *analytic;
  TgStream stream; /* of planes in, and values out */
  TgLayout layout; /* of the planes */
  size_t pixel_size;
  const TgDerivativeRoutines *routines;
  int partial_count;
  TgPartial partials[TG_MAX_PARTIALS]; /* sorted by their order in y, and then in x */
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
  size_t (*memory)(const TgDerivativeTask *task, int threads);
  bool (*run)(const TgDerivativeTask *task, TgPhase phase);
} TgDerivativeRoute;

/* The direct route runs derivative kernels on the picture, and the difference route takes central
 * differences of its blurs (both in stencils.c). The coarse route is multirate (coarse.c). */
extern const TgDerivativeRoute tg_direct_route, tg_difference_route, tg_coarse_route;

/* The largest tg_kernel_radius() that the direct route takes. */
#define TG_MAX_STENCIL_RADIUS 48
/* From this σ on, `auto` takes the coarse route. */
#define TG_MIN_COARSE_SIGMA 3.5
