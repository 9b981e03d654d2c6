#pragma once

#include "pass.h"

#define TG_MAX_PASSES 3

struct TgPlan {
  TgArena arena;
  TgLayout layout;
  TgBoundary boundary;
  const TgRoutines *routines;

  /* The first pass reads the source, and the last writes the target. Between passes the pixels are
   * in one intermediate image, the middle. */
  int count;
  TgPass passes[TG_MAX_PASSES];
  int middle_width, middle_height;

  /* For short kernels, one pass that is used instead of all those, unless the run is in place. */
  bool has_tiles;
  TgPass tiles;
};

/* A design, and the images to which it is applied. */
typedef struct {
  TgDesign design;
  TgBoundary boundary;
  TgRect whole;    /* as in TgBlurParams */
  TgLayout layout; /* valid, but with up to TG_MAX_PLANES channels */
  TgView source, target;
  TgStream stream; /* used if `source` has no pixels */
  /* The bytes that the stream's functions allocate for each pixel that they are passed. */
  size_t stream_bytes;
} TgConvolution;

/* Reads nothing of the convolution's images but their layout. Returns false when out of memory.
 * Clear the plan's arena either way. */
bool tg_plan_init(TgPlan *plan, const TgConvolution *convolution, bool allows_in_place);

/* Plans the convolution and runs it. Only the stream can run out of memory after the first read. */
bool tg_convolve(const TgConvolution *convolution, TgPhase phase);
/* The bytes that this takes, the plan's tables included. It touches no image. */
size_t tg_convolution_memory(const TgConvolution *convolution, int threads);

bool tg_check_view(const TgLayout *layout, size_t sample_size, const TgView *view, const char *name,
                   TgError *error);
bool tg_check_layout(const TgLayout *layout, TgError *error);

const TgRoutines *tg_best_routines(TgSampleType type);
