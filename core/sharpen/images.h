/* Square images of floats, and the filters that restoring runs on their rows (images_tmpl.c).
 * Beyond its edge, an image repeats its last pixel. */
#pragma once

#include "adaptive/grid.h"

#include <stdbool.h>

#define TG_MAX_RESTORE_RADIUS 48

typedef struct {
  float *samples;
  int side, channels; /* the channels are interleaved */
} TgFloatImage;

static inline int tg_image_row_size(TgFloatImage image)
{
  return image.side * image.channels;
}

static inline float *tg_image_row(TgFloatImage image, ptrdiff_t y)
{
  return image.samples + y * (tg_image_row_size(image) + TG_MIN_GRID);
}

/* In floats, as is the next. */
static inline size_t tg_image_size(int side, int channels)
{
  return (size_t)(side * channels + TG_MIN_GRID) * side;
}

static inline size_t tg_line_size(int side, int channels)
{
  return (size_t)(side + 2 * TG_MAX_RESTORE_RADIUS) * channels;
}

typedef struct {
  int radius;
  float weights[TG_MAX_RESTORE_RADIUS + 1]; /* from the middle out */
} TgBlurTaps;

/* Each writes one row of its result, and takes a `line` as scratch. */
typedef struct {
  void (*blur)(TgFloatImage image, const TgBlurTaps *taps, int y, float *line, float *row);
  /* The least or the greatest within a square of this radius. */
  void (*least)(TgFloatImage image, int radius, int y, float *line, float *row);
  void (*greatest)(TgFloatImage image, int radius, int y, float *line, float *row);
} TgImageRoutines;
