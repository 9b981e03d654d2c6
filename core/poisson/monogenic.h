/* Combines the responses of a picture's planes (picture/analytic-responses.h) into an output of the
 * monogenic signal. */
#pragma once

#include "truegauss-poisson.h"

/* One row of each response, or NULL where the output does not need it. */
typedef struct {
  TgPoissonOutput output;
  int count, planes; /* the pixels of the row, and the samples of each */
  void *band, *riesz_x, *riesz_y;
  void *lowpass; /* at the band's coarse scale, if the last plane is a weight */
  double outside_weight;
  void *out; /* one of the rows above; any of them may be overwritten */
  bool has_holes;
} TgMonogenicRow;

typedef struct {
  void (*combine)(const TgMonogenicRow *row);
} TgMonogenicRoutines;
