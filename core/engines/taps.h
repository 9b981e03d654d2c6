#pragma once

#include "engine.h"

typedef struct {
  int radius;
  void *weights; /* for 0…radius, in the image's sample type */
} TgTapsState;

/* The weights at 0…radius, with unit sum. */
double *tg_taps_weights(const TgTaps *taps, TgArena *arena);

bool tg_taps_state(const TgTaps *taps, TgArena *arena, TgSampleType type, TgTapsState *state);

/* Convolves rows of pixels along their length, without bundles. Each row of `in` must be readable
 * for the radius beyond both its ends, and for one more vector after that. */
typedef void TgConvolveRoutine(const TgTapsState *taps, TgView in, TgView out, int width,
                               int height, int channels);
