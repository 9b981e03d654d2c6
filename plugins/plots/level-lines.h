/* Level lines, found for each pixel from its distance to the nearest level. Their cost does not
 * grow with their length, as that of paths would on a noisy picture. */
#pragma once

#include <glib.h>

typedef struct {
  int width, height;
  float *values;
} TgHeightMap;

/* Interpolates by Catmull–Rom splines, which are exact on a quadratic. The samples of `map` are
 * `step` floats apart. The new values are to be freed with g_free(). */
TgHeightMap tg_height_map_enlarge(const TgHeightMap *map, int step, int factor);

/* How much of each pixel, from 0 to 1, the lines cover where the height is 1, 2, … `count` times
 * `spacing`. To be freed with g_free(). */
float *tg_level_lines_new(const TgHeightMap *map, double spacing, int count, double line_width);
