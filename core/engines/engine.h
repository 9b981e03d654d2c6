/* An engine runs one kind of factor over a bundle: an array of vectors, each lane of which is an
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
  /* Where the whole image's center lies on the line, which may cross only a window of it. */
  double center;
} TgLineSpec;

/* A factor prepared for lines of one length. All lengths here are numbers of vectors. */
typedef struct {
  TgEngine engine;
  int repeats;
  int in_length, out_length;
  int margin;  /* how far the driver extends the input on either side before each repeat */
  int span;    /* the length that the input and output need, if the engine writes past their ends */
  int scratch; /* the length of the bundle's `scratch` */
  const void *state;
} TgStage;

/* Sets the stage's `state` to the engine's tables, and its margin, span and scratch where they are
 * not 0. Returns false when out of memory. */
typedef bool TgPreparer(const TgFactor *factor, const TgLineSpec *spec, TgStage *stage);

TgPreparer tg_prepare_taps, tg_prepare_multirate, tg_prepare_boxes, tg_prepare_poles,
    tg_prepare_spectrum;

typedef struct {
  void *in; /* may be overwritten */
  void *out, *scratch;
  size_t column; /* in a column pass, the sample of a row that is in the first lane */
} TgBundle;

typedef void TgEngineRoutine(const TgStage *stage, const TgBundle *bundle);
