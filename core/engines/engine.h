/* An engine runs one kind of kernel over a bundle: an array of vectors, each lane of which is an
 * independent line. NAME.c prepares its tables; NAME_tmpl.c is its inner loop. */
#pragma once

#include "base/arena.h"
#include "kernel.h"
#include "truegauss.h"

/* The lines that a stage is prepared for. */
typedef struct {
  TgArena *arena;
  TgSampleType type;
  int lanes;
  int length;
  TgBoundary boundary;
  double center; /* of the whole image, of which the line may cross only a window */
} TgLineSpec;

/* Lengths count vectors. */
typedef struct {
  TgEngine engine;
  int repeats;
  int in_length, out_length;
  int margin;  /* how far the driver extends the input either side before each pass */
  int span;    /* how far from their starts the input and output are written, if past their ends */
  int scratch; /* working room */
  const void *state;
} TgStage;

/* Sets `state`, and what else differs from a plain stage. Returns false when out of memory. */
typedef bool TgPreparer(const TgFactor *factor, const TgLineSpec *spec, TgStage *stage);

TgPreparer tg_prepare_taps, tg_prepare_multirate, tg_prepare_boxes, tg_prepare_poles,
    tg_prepare_spectrum;

typedef struct {
  void *in; /* may be overwritten */
  void *out, *scratch;
  size_t column; /* in a column pass, the sample of a row that is in the first lane */
} TgBundle;

typedef void TgEngineRoutine(const TgStage *stage, const TgBundle *bundle);
