/* GIMP's Replace mode, by which it mixes a filter's result into a selection. */
#pragma once

#include <math.h>

/* Interpolates from `before` to `after`, premultiplied. Opacity follows the `colors`, if there are
 * more `channels`. `mixed` may be either of the two. */
static inline void tg_replace_pixel(const float *before, const float *after, float share,
                                    int channels, int colors, float *mixed)
{
  float color_share = share;
  if (colors < channels) {
    float opacity = before[colors] + share * (after[colors] - before[colors]);
    color_share = opacity != 0 ? share * after[colors] / opacity : share;
    mixed[colors] = opacity;
  }
  for (int c = 0; c < colors; c++)
    mixed[c] = share == 0   ? before[c]
               : share == 1 ? after[c]
                            : before[c] + color_share * (after[c] - before[c]);
}

/* However fully a sample is selected, GIMP's mixing leaves it missing if it was. */
static inline void tg_keep_missing(const float *before, float *mixed, int samples)
{
  for (int i = 0; i < samples; i++)
    mixed[i] = isfinite(before[i]) ? mixed[i] : before[i];
}
