/* Converts a picture's pixels to floats without gaps, and writes results back. A gap is a pixel
 * that is missing or transparent. */
#pragma once

#include "base/context.h"

/* Converts a row to floats, in which the color of a gap is NaN, and so is a missing opacity.
 * Returns whether the row has a gap. */
bool tg_mark_gaps(const TgPicture *picture, const void *row, int count, float *samples);

/* Fills the gaps of an image, whose rows have no padding, by pull-push interpolation, or with 0 if
 * it is all gaps. With a `context` it can be canceled, and then returns false. */
bool tg_fill_gaps(float *samples, int width, int height, int channels, void *scratch,
                  TgContext *context);

/* The bytes of scratch that tg_fill_gaps() needs. */
size_t tg_fill_scratch(int width, int height);

/* Clips samples that are above white and far above the others, since their ringing would hide the
 * noise around them. Only this working copy is clipped, and the result keeps them. */
void tg_cut_spikes(float *samples, size_t count);

/* Changes a row that is in the picture's own type. First its missing pixels are copied from
 * `filled`, the same row without gaps. Then `colors`, laid out alike, are subtracted from the
 * colors of the visible pixels, or replace them. */
void tg_change_row(const TgPicture *picture, void *row, int count, const float *filled,
                   const float *colors, bool replace);
