/* Runs a filter on a picture with missing pixels.
 *
 * Normalized convolution bridges a narrow hole, but deep in a wide one it has nothing to divide
 * by. So as its confidence (confidence.h) falls, it fades into the same filter of the filled
 * picture (fill.h). */
#pragma once

#include "confidence.h"

/* `picture` has the layout of the caller's. */
typedef bool TgPictureFunc(const void *data, const TgPicture *picture, TgPhase phase);

typedef struct {
  TgPictureFunc *run_complete;   /* for a picture without missing pixels */
  TgPictureFunc *run_normalized; /* gives missing pixels no weight */
  const void *data;
  TgConvolution smoothing; /* as for tg_find_confidence() */
  /* Whether the filter copies opacity from the source. Where that is missing, the fill's is
   * used. */
  bool copies_opacity;
  /* For an output that is an angle: the value of a full turn, and the middle of its range. */
  double period, center;
} TgHoleFilter;

/* For a caller that has met a missing pixel. */
bool tg_filter_with_holes(const TgHoleFilter *filter, const TgPicture *picture, TgPhase phase);
/* The most bytes that this takes, if neither of the filter's functions takes over `filter_bytes`.
 */
size_t tg_holes_memory(const TgPicture *picture, const TgConvolution *smoothing,
                       size_t filter_bytes, int threads);

/* For a filter that has no normalized form. Runs it on a picture that is not empty; if it reads a
 * missing pixel, it is stopped there and run again on the filled picture. */
bool tg_filter_filled(TgPictureFunc *run, const void *data, const TgPicture *picture,
                      TgPhase phase);
/* Its second half, for a caller that has met the missing pixel itself. */
bool tg_fill_and_filter(TgPictureFunc *run, const void *data, const TgPicture *picture,
                        TgPhase phase);
/* The most bytes that these two take: `filter_bytes`, unless the options expect missing pixels. */
size_t tg_filled_memory(const TgPicture *picture, size_t filter_bytes, const TgRunOptions *options);
