/* What each output is made of. */
#pragma once

#include "truegauss-derivative.h"

/* A partial derivative of the smoothed image. */
typedef struct {
  int x, y; /* how often each axis is differentiated */
} TgField;

/* The two fields that an output combines. An output of a single field has that one twice. */
const TgField *tg_output_fields(TgDerivative output);

/* The highest order of the output along one axis. */
int tg_axis_order(TgDerivative output);
