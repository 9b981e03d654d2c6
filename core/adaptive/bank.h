/* Splits the spectrum of a square into subbands, and joins them again. A subband is the part of a
 * band that has one orientation.
 *
 * A subband covers one side of the spectrum only. So its samples are complex, an even and an odd
 * response whose squared magnitude is the local energy, and they fit on a grid of half the square's
 * side or less. The squared gains of all subbands and of their mirror images add up to 1 less the
 * coarsest low-pass. */
#pragma once

#include "adaptive.h"
#include "engines/fft.h"

#include <stdint.h>

#define TG_ORIENTATIONS 6
#define TG_MIN_SQUARE 64
#define TG_MAX_SQUARE 1024

typedef struct {
  float re, im;
} TgComplex;

/* The elements of a side × side array, whose rows have the stride that FFTW was planned for. */
static inline size_t tg_square_size(int side)
{
  return (size_t)tg_fft_square_stride(side) * side;
}

typedef struct {
  TgArena arena;
  int side;                             /* a power of two */
  const TgFft *ffts[7];                 /* of that side, and its halves down to 16 */
  int halvings[TG_MAX_ADAPTIVE_LEVELS]; /* of the side, down to that of each band's grid */
  /* A subband's gain is a wedge, which depends on the angle, times a ring. */
  float *wedges;   /* for each orientation, its gain over a quadrant of the spectrum */
  uint16_t *radii; /* over that quadrant, each frequency's index in a ring */
  float *rings;    /* for each band, its gain by the radius */
} TgBank;

/* Returns false when out of memory. Clear its arena either way. */
bool tg_bank_init(TgBank *bank, int side, const TgAdaptiveLevels *levels);

/* The bytes of its tables. */
size_t tg_bank_memory(int side);

typedef struct {
  const TgBank *bank;
  const TgFft *fft;
  int side;     /* of its grid */
  TgRect area;  /* of frequencies */
  float *gains; /* over that area */
  float noise;  /* the root of the mean energy that white noise of unit variance has in it */
} TgSubband;

/* Fills in `gains`, which needs room for half as many floats as the square has pixels. */
TgSubband tg_subband(const TgBank *bank, int band_index, int orientation, float *gains);

/* Writes the subband's samples, divided by `unit`. */
void tg_subband_analyze(const TgSubband *band, const TgComplex *spectrum, float unit,
                        TgComplex *samples, TgComplex *spare);

/* The reverse: adds the samples, times `unit`, to a spectrum. The image is then the real part of
 * that spectrum's inverse transform. The samples are overwritten. */
void tg_subband_synthesize(const TgSubband *band, TgComplex *samples, float unit,
                           TgComplex *spectrum, TgComplex *spare);
