/* The responses of a picture's planes to several designs, as images in memory. */
#pragma once

#include "analytic.h"
#include "driver/port.h"
#include "engines/kernel.h"

#define TG_MAX_RESPONSES 5

typedef struct {
  int count;
  TgDesign designs[TG_MAX_RESPONSES];
  /* How far the images go past the picture on every side. It must be 0 with TG_BOUNDARY_MIRROR or
   * TG_BOUNDARY_WRAP, under which a response can be extended as the picture is. */
  int pad;

  /* Set by tg_responses_make(). Rows have a vector of slack. */
  TgPort images[TG_MAX_RESPONSES];
  size_t bytes;
} TgResponses;

/* Reads the picture once. Progress rises from 0 to `share`. Clear them after a failure too. */
bool tg_responses_make(TgResponses *responses, TgAnalytic *analytic, const TgRunOptions *options,
                       double share, TgError *error);
void tg_responses_clear(TgResponses *responses);

/* The most bytes that making them takes. */
size_t tg_responses_memory(const TgResponses *responses, const TgAnalytic *analytic,
                           const TgRunOptions *options);
