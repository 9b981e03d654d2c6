/* What a canvas draws besides its frames. */
#pragma once

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

/* The checkerboard that stands for transparency, as set in the user's preferences. */
cairo_pattern_t *tg_checks_new(cairo_t *cr);

/* Text on a dark plate, legible on any picture. An alignment runs from 0, at the widget's left or
 * top, to 1. */
void tg_paint_plate(GtkWidget *widget, cairo_t *cr, const char *text, double x_align,
                    double y_align);

/* A vertical line with a handle. */
void tg_paint_divider(cairo_t *cr, int x, int height);
