/* A kernel prepared for the lines of one axis: its stages, and the boundary around them. */
#pragma once

#include "engines/engine.h"

/* A column pass gathers this many bytes of each row at once, so that it uses
 * several whole cache lines. */
#define TG_GATHERED_BYTES 256

typedef struct {
  int count;
  TgStage stages[TG_MAX_FACTORS];
  TgBoundary boundary;
  int in_length, out_length;
  int pad;      /* how far the line is extended on either side, once for all the stages */
  int headroom; /* vectors of a line's buffer before its first sample */
  int capacity; /* vectors of a line's buffer in all */
  int scratch;
} TgLineFilter;

bool tg_line_filter(const TgKernel *kernel, const TgLineSpec *spec, TgLineFilter *filter);
void tg_line_filter_of_stage(const TgStage *stage, TgBoundary boundary, TgLineFilter *filter);

/* How many vectors of workspace it takes to filter this many bundles at a time. */
size_t tg_line_workspace(const TgLineFilter *filter, int bundles);

typedef struct {
  TgView in, out; /* they are the same, or do not overlap */
  int channels;
  int count;     /* how many lines: rows, or in a column pass samples of a row */
  size_t column; /* in a column pass, the index in the row of the first of those samples */
  void *workspace;
  bool bypasses_cache; /* `out` is then aligned */
} TgLines;

typedef void TgLinesRoutine(const TgLineFilter *filter, const TgLines *lines);
