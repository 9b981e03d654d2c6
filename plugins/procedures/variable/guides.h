/* The lines and knobs that show a band or an ellipse: where they are, and what moving them does. */
#pragma once

#include "operations/variable/variable.h"

#include <cairo.h>

typedef enum {
  TG_GUIDE_NONE,
  TG_GUIDE_CENTER,
  TG_GUIDE_ANGLE,
  TG_GUIDE_LENGTH, /* of an ellipse */
  TG_GUIDE_EDGE,   /* where the blur begins */
  TG_GUIDE_END,    /* where it reaches its largest σ */
} TgGuide;

/* Points and lengths are in the widget's pixels, in which the layer lies at (x, y). */
typedef struct {
  TgVariableSettings settings;
  double x, y, width, height;
} TgGuides;

void tg_draw_guides(const TgGuides *guides, cairo_t *cr);
void tg_draw_crosshair(cairo_t *cr, double x, double y);

TgGuide tg_guide_at(const TgGuides *guides, double x, double y);

/* Changes the settings so that the guide is at this point. They may leave their ranges. */
void tg_move_guide(TgGuides *guides, TgGuide guide, double x, double y);
