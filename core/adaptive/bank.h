/* Splits the spectrum of a window into subbands, and joins them again. A subband is the part of a
 * band that has one orientation.
 *
 * A subband covers one side of the spectrum only. So its samples are complex, an even and an odd
 * response whose squared magnitude is the local energy, and they fit on a grid of half the window's
 * side or less. The squared gains of all subbands and of their mirror images add up to 1 less the
 * coarsest low-pass. */
#pragma once

#include "adaptive.h"
#include "grid.h"

#define TG_ORIENTATIONS 6
#define TG_MIN_WINDOW 64
#define TG_MAX_WINDOW 1024

/* A band that ended abruptly would ring. So it fades out over an eighth of its grid either side of
 * the highest frequency, beyond which the spectrum repeats. Its grid takes the faint overhang by
 * wrapping it around. This is the last frequency along an axis, for a grid of this side. */
static inline int tg_last_frequency(int side)
{
  return side + side / 8;
}

typedef struct TgSubband TgSubband;

typedef struct {
  /* Fills in the subband's gains, and returns the sum of their squares. */
  float (*find_gains)(const TgSubband *band);
  /* Adds the subband's part of one spectrum, times its gains and `scale`, to another. Each spectrum
   * is periodic, with its own side as the period. */
  void (*add_filtered)(const TgSubband *band, float scale, TgComplexGrid from, TgComplexGrid to);
} TgBankRoutines;

/* A subband's gain is a wedge, which depends on the angle, times a ring, times the fades. */
typedef struct {
  const TgBankRoutines *routines;
  const TgGridRoutines *grid_routines;
  TgFourier fourier;
  int side;                             /* a power of two */
  int halvings[TG_MAX_ADAPTIVE_LEVELS]; /* of the side, down to that of each band's grid */
  float *rings;                         /* for each band, its gain by the radius */
  /* These point at frequency 0 of their first row. They go both ways along a row, and the last two
   * have rows for the frequencies from 0 up. */
  float *fades, *inverse_radii;
  uint16_t *ring_indices;
  ptrdiff_t stride;
} TgBank;

/* Its tables are in the context's memory. */
bool tg_bank_init(TgBank *bank, int side, const TgAdaptiveLevels *levels, TgContext *context);

/* The bytes of its tables. */
size_t tg_bank_memory(int side);

/* A band's gain, with all its orientations, at a frequency from 0 to half the side on both axes. */
float tg_ring_gain(const TgBank *bank, int band_index, int u, int v);

static inline void tg_transform(const TgBank *bank, TgComplexGrid grid, bool is_inverse,
                                float *scratch)
{
  bank->grid_routines->transform(&bank->fourier, grid, is_inverse, scratch);
}

struct TgSubband {
  const TgBank *bank;
  int side; /* of its grid */
  int orientation;
  const float *ring;
  float *gains;
  float noise; /* the root of the mean energy that white noise of unit variance has in it */
};

/* Fills in `gains`, which needs room for as many floats as the window has pixels. */
TgSubband tg_subband(const TgBank *bank, int band_index, int orientation, float *gains);

/* Writes the subband's samples, divided by `unit`, as a grid of its side. */
void tg_subband_analyze(const TgSubband *band, TgComplexGrid spectrum, float unit, float *samples,
                        float *scratch);

/* The reverse: adds the samples, times `unit`, to a spectrum. The image is then the real part of
 * that spectrum's inverse transform. The samples are overwritten. */
void tg_subband_synthesize(const TgSubband *band, float *samples, float unit,
                           TgComplexGrid spectrum, float *scratch);
