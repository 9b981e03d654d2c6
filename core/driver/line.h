/* A kernel prepared for the lines of one axis: its stages, and the boundary around them. */
#pragma once

#include "engines/engine.h"

/* Bundles that a column pass gathers at once, so that it reads several cache lines of a row. */
#define TG_PANEL_BYTES 256

typedef struct {
  int count;
  TgStage stages[TG_MAX_FACTORS];
  TgBoundary boundary;
  int in_length, out_length;
  int pad;      /* by which the line is extended once, either side, for all the stages */
  int headroom; /* vectors of a line's buffer before its first sample */
  int capacity; /* vectors of a line's buffer in all */
  int scratch;
} TgLineFilter;

bool tg_line_filter(const TgKernel *kernel, const TgLineSpec *spec, TgLineFilter *filter);
void tg_line_filter_of_stage(const TgStage *stage, TgBoundary boundary, TgLineFilter *filter);

/* The vectors of workspace that this many bundles at a time need. */
size_t tg_line_workspace(const TgLineFilter *filter, int bundles);

typedef struct {
  TgView in, out; /* the same, or apart */
  int channels;
  int count;     /* rows, or samples of a row */
  size_t column; /* the first of those samples */
  void *workspace;
  bool bypasses_cache; /* `out` is then aligned */
} TgLines;

typedef void TgLinesRoutine(const TgLineFilter *filter, const TgLines *lines);
