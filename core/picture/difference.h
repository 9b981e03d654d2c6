/* Puts out a multiple of what a filter changes, for filters that keep opacity. Each area of the
 * source is read again as its result is written. */
#pragma once

#include "truegauss.h"

/* What is written of a color is gain × (source − result), plus the source or else mid-gray. Where
 * the source is missing, the result stands in for it, or 0 if that is missing too, and where it is
 * transparent, nothing has changed. */
typedef struct {
  TgPicture picture;
  double gain;
  bool adds_source;
} TgDifferenceFilter;

/* The picture for the filter to run on. It points to `difference`. */
TgPicture tg_picture_of_difference(TgDifferenceFilter *difference);
