#include "level-lines.h"

#include <math.h>

/* A slope below this, in levels per pixel, is only rounding noise in a flat area. */
#define FLAT 1e-5F

typedef struct {
  int places[4];
  float weights[4];
} Taps;

static Taps taps_at(int index, int factor, int length)
{
  float position = ((float)index + 0.5F) / (float)factor - 0.5F;
  float t = position - floorf(position), s = 1 - t;
  Taps taps = {.weights = {-t * s * s / 2, s + t * s * (1 - 1.5F * t), t + t * s * (1 - 1.5F * s),
                           -t * t * s / 2}};
  for (int i = 0; i < 4; i++)
    taps.places[i] = CLAMP((int)floorf(position) - 1 + i, 0, length - 1);
  return taps;
}

static float weigh(const Taps *taps, const float *values, gsize step)
{
  float sum = 0;
  for (int i = 0; i < 4; i++)
    sum += taps->weights[i] * values[taps->places[i] * step];
  return sum;
}

TgHeightMap tg_height_map_enlarge(const TgHeightMap *map, int step, int factor)
{
  gsize width = (gsize)map->width * factor, height = (gsize)map->height * factor;
  Taps *across = g_new(Taps, width);
  for (gsize x = 0; x < width; x++)
    across[x] = taps_at((int)x, factor, map->width);

  float *row = g_new0(float, map->width);
  float *values = g_new(float, width *height);
  for (gsize y = 0; y < height; y++) {
    Taps down = taps_at((int)y, factor, map->height);
    for (gsize x = 0; x < (gsize)map->width; x++)
      row[x] = weigh(&down, map->values + x * step, (gsize)map->width * step);
    for (gsize x = 0; x < width; x++)
      values[y * width + x] = weigh(&across[x], row, 1);
  }
  g_free(across);
  g_free(row);
  return (TgHeightMap){(int)width, (int)height, values};
}

/* The distance in pixels to the nearest level line; NaN or infinite where there is none. */
static float distance_at(const TgHeightMap *map, int x, int y, float per_level, int count)
{
  const float *here = map->values + (gsize)y * map->width + x;
  int left = x > 0, right = x < map->width - 1, up = y > 0, down = y < map->height - 1;
  float dx = (here[right] - here[-left]) / (float)MAX(left + right, 1);
  float dy = (here[down ? map->width : 0] - here[up ? -map->width : 0]) / (float)MAX(up + down, 1);
  float slope = per_level * sqrtf(dx * dx + dy * dy), height = per_level * *here;
  float level = floorf(height + 0.5F);
  return slope > FLAT ? fabsf(height - CLAMP(level, 1, (float)count)) / slope : INFINITY;
}

float *tg_level_lines_new(const TgHeightMap *map, double spacing, int count, double line_width)
{
  float *cover = g_new(float, (gsize)map->width * map->height), *next = cover;
  float outer_edge = (float)(line_width + 1) / 2, per_level = (float)(1 / spacing);
  for (int y = 0; y < map->height; y++) {
    for (int x = 0; x < map->width; x++) {
      float share = outer_edge - distance_at(map, x, y, per_level, count);
      *next++ = share > 0 ? MIN(share, 1) : 0;
    }
  }
  return cover;
}
