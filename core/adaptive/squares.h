/* A picture as overlapping squares, each small enough to be split into bands within the cache. */
#pragma once

#include "bank.h"
#include "driver/tiling.h"

/* Orthonormal rows: brightness, and two differences of color. White noise stays as it is. */
extern const float tg_opponents[TG_MAX_COLORS][TG_MAX_COLORS];

typedef struct {
  const TgAdaptive *adaptive;
  int side, margin;
  TgTiling tiling; /* a tile is a square less its margins */
  TgBank bank;
  /* The offsets of a TgSquare's arrays in a job's workspace. */
  TgSlot raw;
  size_t samples, spare, spectra[TG_MAX_COLORS], gains, bands[TG_MAX_COLORS];
} TgSquares;

TgSquares tg_squares(const TgAdaptive *adaptive, int side, int margin);

/* Makes room for a job's own array, and returns its offset in the workspace. */
size_t tg_squares_reserve(TgSquares *squares, size_t count, size_t size);

/* The bytes that runs of the tiling take, the bank included. */
size_t tg_squares_memory(const TgSquares *squares);

/* Makes the bank, and checks that a run will fit in memory. Clear the bank's arena after a failure
 * too. */
bool tg_squares_prepare(TgSquares *squares, const TgAdaptiveLevels *levels, TgError *error);

typedef struct {
  int x, y; /* of the job's area, within the square */
  bool has_gaps;
  TgView raw;     /* the pixels as they were read, in the picture's type */
  float *samples; /* the same as floats (gaps.h), with no padding between rows */
  TgComplex *spare, *spectra[TG_MAX_COLORS];
  float *gains;                    /* for tg_subband() */
  TgComplex *bands[TG_MAX_COLORS]; /* for the samples of one subband */
} TgSquare;

/* Reads the square around a job's area, and marks its gaps. False means cancelled. */
bool tg_square_read(const TgSquares *squares, const TgRect *area, char *workspace,
                    TgSquare *square);

/* Fills the gaps, and makes the spectrum of each opponent color. */
void tg_square_transform(const TgSquares *squares, const TgSquare *square);
