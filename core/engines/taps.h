#pragma once

#include "engine.h"

typedef struct {
  int radius;
  void *weights; /* samples, for 0…radius */
} TgTapsState;

/* The weights at 0…radius, with unit sum. */
double *tg_taps_weights(const TgTaps *taps, TgArena *arena);

bool tg_taps_state(const TgTaps *taps, TgArena *arena, TgSampleType type, TgTapsState *state);

/* Along rows of pixels. Those of `in` have their margins, and a vector of slack. */
typedef void TgConvolveRoutine(const TgTapsState *taps, TgView in, TgView out, int width,
                               int height, int channels);
