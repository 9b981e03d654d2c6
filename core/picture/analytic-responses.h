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
} TgResponses;

/* Reads the picture once. The images are in the context's memory. */
bool tg_responses_make(TgResponses *responses, TgAnalytic *analytic, TgPhase phase);

/* The most bytes that are held while they are made, and while a later step takes `later_bytes`. */
size_t tg_responses_memory(const TgResponses *responses, const TgAnalytic *analytic,
                           size_t later_bytes, int threads);
