/* A picture's pixels as floats in which nothing is hidden or missing, and back. */
#pragma once

#include "truegauss.h"

/* Converts a row. A missing pixel becomes NaN, and so does the color of a
 * transparent one. Returns whether there is such a gap. */
bool tg_mark_gaps(const TgPicture *picture, const void *row, int count, float *samples);

/* Replaces each NaN of an image, whose rows touch, by a smooth mean of that channel's samples
 * around it, or by 0 if there are none. */
void tg_fill_gaps(float *samples, int width, int height, int channels, float *scratch);

/* The pixels of scratch that this takes. */
size_t tg_fill_scratch(int width, int height);

/* Cuts off samples that are beyond white and far beyond the rest, whose ringing and tails would
 * drown the noise all around them. The picture keeps what is cut. */
void tg_cut_spikes(float *samples, size_t count);

/* Changes a row as the picture holds it. `filled` is that row without gaps, which missing pixels
 * take. Then `colors`, laid out alike, are taken from the visible pixels' own, or replace them. */
void tg_change_row(const TgPicture *picture, void *row, int count, const float *filled,
                   const float *colors, bool replace);
