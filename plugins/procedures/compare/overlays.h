/* Turns frames of differences or of brightness into pictures, and draws their legends. */
#pragma once

#include "settings.h"
#include "ui/frame.h"

/* For TG_CONTENT_DIFFERENCE and TG_CONTENT_SEMIGROUP. Ranges are in 8-bit levels. */
double tg_difference_range(const TgFrame *frame);
cairo_surface_t *tg_difference_surface_new(const TgFrame *frame, double range);
void tg_draw_difference_legend(GtkWidget *canvas, cairo_t *cr, const char *title, double range);

/* For TG_CONTENT_BRIGHTNESS. The surface has `factor` pixels for each of the frame's. */
cairo_surface_t *tg_level_surface_new(const TgFrame *frame, int factor, int levels,
                                      double line_width);
void tg_draw_level_legend(GtkWidget *canvas, cairo_t *cr, const TgComparison *comparison);
