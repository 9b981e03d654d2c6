/* Transposes blocks of vectors in registers. For the *_tmpl.c files. */
#pragma once

#include "vector.h"

/* One step of a transposition: in every submatrix that is 2·size lanes wide, swaps the two quarters
 * that are off the diagonal. */
#define LOW(lane, size) ((lane) & (size) ? LANES + (lane) - (size) : (lane))
#define HIGH(lane, size) ((lane) & (size) ? LANES + (lane) : (lane) + (size))
#define SWAP_QUARTERS(block, group, size)                                                   \
  UNROLLED                                                                                  \
  for (int i = 0; (size) >= (group) && i < LANES / (group); i++) {                          \
    if (!(i * (group) & (size))) {                                                          \
      Vec a = (block)[i], b = (block)[i + (size) / (group)];                                \
      (block)[i] = __builtin_shufflevector(a, b, EACH_LANE(LOW, size));                     \
      (block)[i + (size) / (group)] = __builtin_shufflevector(a, b, EACH_LANE(HIGH, size)); \
    }                                                                                       \
  }

/* Transposes LANES / group vectors, as a matrix in which each element is `group` lanes. */
ALWAYS_INLINE void transpose(Vec *block, int group)
{
  SWAP_QUARTERS(block, group, 1);
#if LANES > 2
  SWAP_QUARTERS(block, group, 2);
#endif
#if LANES > 4
  SWAP_QUARTERS(block, group, 4);
#endif
#if LANES > 8
  SWAP_QUARTERS(block, group, 8);
#endif
}
