/* Level lines, found for each pixel from its distance to the nearest level. Their cost does not
 * grow with their length, as that of paths would on a noisy picture. */
#pragma once

#include <glib.h>

typedef struct {
  int width, height;
  float *values;
} TgField;

/* By Catmull–Rom splines, which keep a quadratic as it is. The samples of `field` are `step` floats
 * apart. The new values are to be freed with g_free(). */
TgField tg_field_enlarge(const TgField *field, int step, int factor);

/* How much of each pixel, from 0 to 1, the lines cover where the field is 1, 2, … `count` times
 * `spacing`. To be freed with g_free(). */
float *tg_level_lines_new(const TgField *field, double spacing, int count, double line_width);
