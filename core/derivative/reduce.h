/* Samples a Gaussian blur of an image's columns on a coarser grid, by the blur's own reducing pass.
 * That runs in double here, so that a flat region stays flat to the last bit of a float. */
#pragma once

#include "task.h"

/* The points origin + i·spacing of an axis, which go past both of its ends. */
typedef struct {
  int origin, spacing, count;
} TgAxisGrid;

typedef struct {
  const TgDerivativeTask *task;
  TgPort from, to; /* `to` is in memory; `from` may be a stream */
  TgAxisGrid grid;
  double sigma;
  int radius;
  bool transposes; /* the grid runs along the rows of `to` */
} TgReduction;

bool tg_reduce(const TgReduction *reduction, TgPhase phase);
size_t tg_reduction_memory(const TgReduction *reduction, int threads);
