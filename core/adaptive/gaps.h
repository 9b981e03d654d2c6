/* Converts a picture's pixels to floats without gaps, and writes results back. A gap is a pixel
 * that is missing or transparent. */
#pragma once

#include "truegauss.h"

/* Converts a row to floats, in which the color of a gap is NaN, and so is a missing opacity.
 * Returns whether the row has a gap. */
bool tg_mark_gaps(const TgPicture *picture, const void *row, int count, float *samples);

/* Replaces each NaN of an image, whose rows have no padding, by a smooth mean of that channel's
 * samples around it, or by 0 if there are none. */
void tg_fill_gaps(float *samples, int width, int height, int channels, float *scratch);

/* The pixels of scratch that tg_fill_gaps() needs. */
size_t tg_fill_scratch(int width, int height);

/* Cuts off samples that are beyond white and far beyond the rest, whose ringing and tails would
 * drown the noise all around them. The picture keeps what is cut. */
void tg_cut_spikes(float *samples, size_t count);

/* Changes a row that is in the picture's own type. First its missing pixels are copied from
 * `filled`, the same row without gaps. Then `colors`, laid out alike, are subtracted from the
 * colors of the visible pixels, or replace them. */
void tg_change_row(const TgPicture *picture, void *row, int count, const float *filled,
                   const float *colors, bool replace);
