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

/* `layout` is valid, but may have up to TG_MAX_PLANES channels. `whole` is as in TgBlurParams. */
TgPlan *tg_plan_new(const TgDesign *design, const TgLayout *layout, TgBoundary boundary,
                    const TgRect *whole, TgError *error);

bool tg_check_view(const TgLayout *layout, size_t sample_size, const TgView *view, const char *name,
                   TgError *error);
bool tg_check_layout(const TgLayout *layout, TgError *error);

/* The bytes that streaming an image through a design takes. */
size_t tg_design_memory(const TgDesign *design, const TgLayout *layout, TgBoundary boundary,
                        const TgRunOptions *options);

const TgRoutines *tg_best_routines(TgSampleType type);
