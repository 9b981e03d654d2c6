/* Converts rows of pixels to opponent colors and back: brightness, and two differences of color.
 * The mixture is orthonormal, so white noise stays as it is. One color is its own brightness. */
#pragma once

#include <stdbool.h>

typedef struct {
  /* Whether no sample is beyond ±2 or NaN, and no pixel is transparent. */
  bool (*are_ordinary)(const float *pixels, int channels, int count);
  void (*split)(const float *pixels, int channels, int count, float *const *planes);
  /* Subtracts from the pixels' colors. */
  void (*subtract)(float *const *planes, int channels, int count, float *pixels);
} TgOpponentRoutines;
