/* What each output is made of. */
#pragma once

#include "truegauss-derivative.h"

/* A partial derivative of the smoothed image. */
typedef struct {
  int x, y; /* how often each axis is differentiated */
} TgPartial;

/* The two partials that an output combines. An output of a single partial has that one twice. */
const TgPartial *tg_output_partials(TgDerivative output);

/* The highest order of the output along one axis. */
int tg_axis_order(TgDerivative output);
