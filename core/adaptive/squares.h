/* A picture as overlapping squares, each small enough to be split into bands within the cache. */
#pragma once

#include "bank.h"
#include "driver/tiling.h"
#include "opponents.h"

typedef struct {
  const TgAdaptive *adaptive;
  int side, margin;
  TgTiling tiling; /* a tile is a square less its margins */
  TgBank bank;
  TgContext *context;
  int variant; /* of the vector loops */
  const TgOpponentRoutines *opponents;
  /* The offsets of a TgSquare's arrays in a job's workspace. */
  TgSlot raw;
  size_t samples, scratch, planes[TG_MAX_COLORS], gains, bands[TG_MAX_COLORS];
} TgSquares;

TgSquares tg_squares(const TgAdaptive *adaptive, int side, int margin);

/* Squares with this margin that waste little on it and are at least `least_side` wide, but are no
 * larger than the picture needs. */
TgSquares tg_squares_for_margin(const TgAdaptive *adaptive, int margin, int least_side);

/* Makes room for a job's own array, and returns its offset in the workspace. */
size_t tg_squares_reserve(TgSquares *squares, size_t count, size_t size);

/* The bytes that runs of the tiling take, the bank included. */
size_t tg_squares_memory(const TgSquares *squares, int threads);

/* Makes the bank, in the context's memory. */
bool tg_squares_prepare(TgSquares *squares, const TgAdaptiveLevels *levels, TgContext *context);

/* A large square takes so long that its job asks this between its steps, and skips the remaining
 * ones once it is false. tg_square_filter() then writes nothing. */
bool tg_squares_go_on(const TgSquares *squares);

typedef struct {
  TgRect area;      /* the job's, in the picture */
  int x, y;         /* of that area, within the square */
  bool is_ordinary; /* floats without gaps or spikes, so that `samples` are the `raw` pixels */
  bool has_gaps;
  TgView raw;     /* the pixels as they were read, in the picture's type */
  TgView samples; /* the same as floats (gaps.h) */
  char *workspace;
  TgGrid planes[TG_MAX_COLORS]; /* for the opponent colors, or their spectra */
  float *scratch;               /* for tg_transform() */
  float *gains;                 /* for tg_subband() */
  float *bands[TG_MAX_COLORS];  /* for the samples of one subband */
} TgSquare;

/* Reads the square around a job's area, and marks its gaps. False means canceled. */
bool tg_square_read(const TgSquares *squares, const TgRect *area, char *workspace,
                    TgSquare *square);

/* Fills the gaps of its samples, and cuts their spikes. */
void tg_square_mend(const TgSquares *squares, const TgSquare *square);

/* After that: puts the opponent colors of the samples into the planes. */
void tg_square_split(const TgSquares *squares, const TgSquare *square);

/* Transforms a grid for each color. */
void tg_square_transform(const TgSquares *squares, const TgSquare *square, const TgGrid *grids,
                         bool is_inverse);

/* Finds what a mended square is to lose: images of opponent colors, the real parts of the grids. */
typedef void TgLossFinder(const void *data, TgSquare *square, TgGrid *losses);

/* A whole job: reads its square, and writes its area with the losses subtracted from the visible
 * pixels. False means canceled. */
bool tg_square_filter(const TgSquares *squares, const TgRect *area, char *workspace,
                      TgLossFinder *find_losses, const void *data);
