/* All the core's use of FFTW. */
#pragma once

#include "base/arena.h"
#include "truegauss.h"

/* Unnormalized DFTs down a bundle, in which each two neighboring lanes are one complex line. */
typedef struct TgFft TgFft;

TgFft *tg_fft_plan(TgArena *arena, TgSampleType type, int size, int lanes);

/* `in` and `out` are aligned and apart; `in` is overwritten. */
void tg_fft_forward(const TgFft *fft, void *in, void *out);
void tg_fft_backward(const TgFft *fft, void *in, void *out);

/* Whether FFTW has fast code for every factor of this size. */
bool tg_fft_is_fast(int size);
/* The first of size, size + step, … with small factors only. `step` is 1 or 2. */
int tg_fft_fast_size(int size, int step);

/* FFTW aborts when it cannot allocate. These bytes are ample for its work on a transform of this
 * size. Allocate and free them just before calling it, and fail if they cannot be had. */
size_t tg_fft_reserve(int size);
