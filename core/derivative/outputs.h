/* What each output is made of. */
#pragma once

#include "truegauss-derivative.h"

/* A partial derivative of the smoothed image. */
typedef struct {
  int x, y; /* the orders */
} TgField;

/* The two fields that an output combines. They are the same if it is a single one. */
const TgField *tg_output_fields(TgDerivative output);

/* The highest order of the output along one axis. */
int tg_axis_order(TgDerivative output);
