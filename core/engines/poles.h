/* The tables of a recursive filter. A section is the recursion of one pole, or of a conjugate
 * pair. */
#pragma once

#include "engine.h"

typedef struct {
  TgPoles poles;
  int order;      /* two for each complex section, and one for a real one */
  bool near_unit; /* the poles are too close to 1 for the plain recursion */

  /* The states before the line's first sample are weighted sums of samples first…first + count − 1,
   * exact for every boundary. Counted from the other end, the same weights give the states after
   * the last sample. */
  int first, count;
  void *start_weights; /* count × order samples: each section's real and imaginary part */
} TgPolesState;
