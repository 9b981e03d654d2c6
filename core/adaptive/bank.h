/* Splits the spectrum of a square into bands by scale and orientation, and joins them again.
 *
 * A band covers one side of the spectrum only. So its samples are complex, an even and an odd
 * response whose squares add up to the local energy, and they fit on a grid of half the square's
 * side or less. The squares of all bands' gains, with their mirror images', add up to 1 less the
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

/* Every array of them is a square with the rows that FFTW was planned for. */
static inline size_t tg_square_size(int side)
{
  return (size_t)tg_fft_square_stride(side) * side;
}

typedef struct {
  TgArena arena;
  int side;                             /* a power of two */
  const TgFft *ffts[7];                 /* of that side, and its halves down to 16 */
  int halvings[TG_MAX_ADAPTIVE_LEVELS]; /* to each band's grid */
  /* Over a quadrant of the spectrum: the gains of the orientations there, and where each band's
   * table in `rings` has its gain. */
  float *wedges;
  uint16_t *radii;
  float *rings;
} TgBank;

/* Returns false when out of memory. Clear its arena either way. */
bool tg_bank_init(TgBank *bank, int side, const TgLevels *levels);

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

/* `gains` has room for half of the square. */
TgSubband tg_band(const TgBank *bank, int level, int orientation, float *gains);

/* The band's samples, in units of `unit`. */
void tg_band_analyze(const TgSubband *band, const TgComplex *spectrum, float unit,
                     TgComplex *samples, TgComplex *spare);

/* Adds what such samples stand for to a spectrum, whose inverse transform then has it as its real
 * part. Spoils the samples. */
void tg_band_synthesize(const TgSubband *band, TgComplex *samples, float unit, TgComplex *spectrum,
                        TgComplex *spare);
