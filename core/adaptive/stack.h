/* The Poisson scale-space of a whole picture. One response is computed at a time and handed on in
 * rows, so that memory does not grow with the number of levels.
 *
 * A traversal is one run over the picture: a call of tg_stack_respond() or tg_stack_visit(). */
#pragma once

#include "adaptive.h"
#include "driver/tiling.h"
#include "engines/kernel.h"

typedef struct {
  const TgAdaptive *adaptive;
  int width, height, channels;
  float *samples;   /* the picture without its gaps (gaps.h) */
  float *spare;     /* scratch: as many floats again, and at least two a pixel */
  uint8_t *index;   /* a level for each pixel */
  uint8_t *choices; /* the same before the median, while it is being found */
  TgPhase phase;
  int traversals; /* those that are still to come, and share the rest of the phase */
} TgStack;

/* Reads the picture, which is the first of the `traversals`, into the context's memory. */
bool tg_stack_init(TgStack *stack, const TgAdaptive *adaptive, int traversals, TgPhase phase);
size_t tg_stack_memory(const TgAdaptive *adaptive, int threads);

/* Takes `count` pixels of a response, from pixel number `first` on. Runs on several threads. */
typedef void TgRowTaker(const void *data, size_t first, const float *response, int count);

/* Filters the samples by the design, and hands the response to `take`. */
bool tg_stack_respond(TgStack *stack, const TgDesign *design, TgRowTaker *take, const void *data);

/* Calls `func` for each tile. Its workspace has room for a tile in the picture's own type. */
bool tg_stack_visit(TgStack *stack, TgTileFunc *func, const void *data);

/* Reads a tile of the picture into such a workspace. Its `pixels` are NULL if cancelled. */
TgView tg_stack_read(const TgStack *stack, const TgRect *area, char *workspace);
