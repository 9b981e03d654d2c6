/* The settings and the filters of Depth Blur. */
#pragma once

#include "../filter.h"

#include <truegauss-variable.h>

typedef enum {
  TG_SHAPE_BAND,
  TG_SHAPE_ELLIPSE,
  TG_SHAPE_MAP,
} TgShape;

typedef struct {
  double sigma;
  TgShape shape;
  double x, y, angle, size, aspect, transition;
  double focus;
  bool occlusion;
  TgBoundary boundary;
  TgSpace space;
  bool dither;

  /* These are no parameters. */
  double tolerance; /* 0 until it is suited to a format */
  bool shows_sigma; /* for a preview: the result is each pixel's σ, as a gray */
} TgVariableSettings;

/* The procedure's filter, and those of its operations: for a band or an ellipse, and for a map. */
extern const TgFilter tg_variable_filter, tg_focus_filter, tg_mapped_filter;

/* The band or ellipse in pixels, on a layer that lies there. */
TgFocusShape tg_focus_shape(const TgVariableSettings *settings, const TgRect *layer);
