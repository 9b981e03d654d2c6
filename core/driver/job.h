/* One job of a pass, with its share of the workspace. Its functions return false if canceled. */
#pragma once

#include "pass.h"

/* How many rows of a tile TG_PASS_TAPS filters at a time. */
#define TG_TAPS_STEP 32

typedef struct {
  const TgPassRun *run;
  TgRect area; /* of the image that the pass writes */
  TgView buffers[3];
  void *bundles;
} TgJob;

bool tg_taps_job(const TgJob *job);
bool tg_reduce_job(const TgJob *job);
bool tg_expand_job(const TgJob *job);
