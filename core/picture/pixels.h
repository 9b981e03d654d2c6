/* Turns a picture's pixels into planes that a linear filter may mix, and back.
 *
 * Color is multiplied by opacity. Where not all pixels count alike, everything is multiplied by
 * the pixel's weight too, and the weight is one more plane to divide by: normalized convolution. */
#pragma once

#include "truegauss.h"

typedef struct {
  int channels;
  TgAlpha alpha;
  bool weighted;
  bool allows_missing; /* only if `weighted` */
  /* The weight of a pixel beyond a `zero` boundary. The filter sees 0 there, so this is subtracted
   * from all weights before filtering and added back after. */
  double outside_weight;
  double least; /* a filtered opacity or weight up to this is rounding, and counts as 0 */
} TgWeighing;

/* Both work in place on a row of `count` pixels that has room for its planes. */
typedef struct {
  /* Returns false at a missing pixel, unless those are allowed. NULL `weights` are all 1. */
  bool (*weigh)(const TgWeighing *weighing, void *row, const void *weights, int count);
  /* `source` is the row as it was read; it is needed if `weighted` or keeping alpha. */
  void (*unweigh)(const TgWeighing *weighing, void *row, const void *source, int count);
} TgPixelRoutines;
