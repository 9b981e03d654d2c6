/* Filtering in a real basis in which every even kernel is diagonal: the DCT-II's cosines, or the
 * DFT's cosines and sines. Coefficients come in order of frequency. */
#pragma once

#include "engine.h"
#include "fft.h"

typedef struct {
  bool periodic;
  int size;    /* the line and its padding */
  int before;  /* the padding before the line */
  bool embeds; /* the padding is zeros, and the boundary is built into the kernel: see embedded() */
  int kept;    /* how many coefficients are computed; the gain of the others is negligible */
  const TgFft *fft;
  void *twiddles; /* the cosine and sine of πk / (2 size), in the image's sample type */
} TgBasis;

typedef enum {
  /* A kernel of one axis is the first step alone. A joint kernel takes the other three. */
  TG_SPECTRUM_FILTER,
  TG_SPECTRUM_ANALYZE,    /* turn a row into its coefficients */
  TG_SPECTRUM_JOINT,      /* filter down the columns of those coefficients */
  TG_SPECTRUM_SYNTHESIZE, /* turn coefficients back into a row */
} TgSpectrumStep;

typedef struct {
  TgSpectrumStep step;
  TgBasis basis;
  bool odd;    /* an odd kernel turns cosines into sines, and sines into negative cosines */
  void *gains; /* for TG_SPECTRUM_FILTER: one for each coefficient, in the image's sample type */
  TgJoint joint;
  /* For TG_SPECTRUM_JOINT, the variables of the formulas in kernel.h: `across` has a or u for each
   * sample of a row, and `down` has b or v for each coefficient of a column. */
  void *across, *down;
} TgSpectrumState;

/* The three passes of a design that does not separate: along rows, down columns, along rows. */
bool tg_prepare_joint(const TgDesign *design, const TgLineSpec *x, const TgLineSpec *y,
                      int channels, TgStage stages[3]);
