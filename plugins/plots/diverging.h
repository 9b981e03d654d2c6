/* Signed values as colors: blue below 0, dark at 0, orange above. Lightness rises with the size
 * alike on both sides. Values are on 0…1, and ranges in 8-bit levels. */
#pragma once

#include "ink.h"

/* Even at this range, the rounding errors of floats are too small to show. */
#define TG_SMALLEST_RANGE 0.01
#define TG_LARGEST_RANGE 255.0

/* A round range that holds all but the outliers. */
double tg_diverging_range(const float *values, gsize count);

/* The full colors stand for ±range and beyond, and gray for NaN. */
cairo_surface_t *tg_diverging_surface_new(const float *values, int width, int height, double range);

/* The color bar, and under it the numbers in white. */
void tg_draw_diverging_legend(cairo_t *cr, PangoLayout *layout, double range, double x, double y,
                              double width);
int tg_diverging_legend_height(PangoLayout *layout);
