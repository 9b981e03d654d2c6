/* The Poisson scale-space of a whole picture. One response is computed at a time and handed on in
 * rows, so that memory does not grow with the number of levels. */
#pragma once

#include "adaptive.h"
#include "driver/tiling.h"
#include "engines/kernel.h"

typedef struct {
  const TgAdaptive *adaptive;
  int width, height, channels;
  float *samples;  /* the picture without its gaps (gaps.h) */
  float *spare;    /* as many again, and at least two a pixel */
  uint8_t *index;  /* a level for each pixel */
  uint8_t *marks;  /* a spare byte for each */
  size_t bytes;    /* of those */
  double progress; /* so far */
  double step;     /* by which each pass over the picture adds to it */
} TgStack;

/* Reads the picture, in one of `passes` passes that take progress from `from` to 1. Clear the stack
 * after a failure too. */
bool tg_stack_init(TgStack *stack, const TgAdaptive *adaptive, int passes, double from,
                   TgError *error);
void tg_stack_clear(TgStack *stack);
size_t tg_stack_memory(const TgAdaptive *adaptive);

/* Takes `count` pixels of a response, from pixel number `first` on. Runs on several threads. */
typedef void TgRowTaker(const void *context, size_t first, const float *response, int count);

/* A pass that filters the samples. */
bool tg_stack_respond(TgStack *stack, const TgDesign *design, TgRowTaker *take, const void *context,
                      TgError *error);

/* A pass over tiles, whose workspace holds one in the picture's own type, without slack. */
bool tg_stack_visit(TgStack *stack, bool (*func)(const void *, const TgRect *, char *),
                    const void *context, TgError *error);

/* Reads a tile of the picture into such a workspace. Its `pixels` are NULL if cancelled. */
TgView tg_stack_read(const TgStack *stack, const TgRect *area, char *workspace);
