/* Filtering in a real basis in which every even kernel is diagonal: the DCT-II's cosines, or the
 * DFT's cosines and sines. Coefficients come in order of frequency. */
#pragma once

#include "engine.h"
#include "fft.h"

typedef struct {
  bool periodic;
  int size;    /* the line and its padding */
  int before;  /* the padding before the line */
  bool embeds; /* the padding is zeros, and the boundary is in the kernel: see `embedded` */
  int kept;    /* the coefficients that the filter leaves anything of */
  const TgFft *fft;
  void *twiddles; /* the cosine and sine of πk / 2·size, as samples */
} TgBasis;

typedef enum {
  TG_SPECTRUM_FILTER,
  TG_SPECTRUM_ANALYZE,    /* a row to its coefficients */
  TG_SPECTRUM_JOINT,      /* filter a column of rows' coefficients */
  TG_SPECTRUM_SYNTHESIZE, /* and back to a row */
} TgSpectrumStep;

typedef struct {
  TgSpectrumStep step;
  TgBasis basis;
  bool odd;    /* the kernel is: cosines come out as sines, and sines as negative cosines */
  void *gains; /* samples, to filter */
  TgJoint joint;
  /* The joint kernel's a or u for each sample of a row, and its b or v for each coefficient. */
  void *across, *down;
} TgSpectrumState;

/* The three passes of a design that does not separate: along rows, down columns, along rows. */
bool tg_prepare_joint(const TgDesign *design, const TgLineSpec *x, const TgLineSpec *y,
                      int channels, TgStage stages[3]);
