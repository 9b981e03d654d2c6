/* What the parts of scale-adaptive smoothing share. */
#pragma once

#include "base/context.h"
#include "truegauss-poisson.h"

#define TG_MAX_COLORS 3

/* The scale below which there is one band: the pixel grid has nothing finer to tell apart. */
#define TG_FINEST_SCALE 0.5

/* Level k is the low-pass at scales[k], and band k lies between levels k and k + 1. */
typedef struct {
  int bands;
  double scales[TG_MAX_ADAPTIVE_LEVELS + 1]; /* scales[0] is 0: the picture itself */
} TgAdaptiveLevels;

typedef struct {
  TgAdaptiveParams params;
  TgPicture picture; /* not empty */
  int colors;
  TgAdaptiveLevels levels;
} TgAdaptive;
