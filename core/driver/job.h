/* One job of a pass, with its share of the workspace. A function that returns false is cancelled.
 */
#pragma once

#include "pass.h"

/* Rows of a strip that are filtered at a time. */
#define TG_STRIP_STEP 32

typedef struct {
  const TgPassRun *run;
  TgRect area; /* of the image that the pass writes */
  TgView buffers[3];
  void *bundles;
} TgJob;

bool tg_strip_job(const TgJob *job);
bool tg_reduce_job(const TgJob *job);
bool tg_expand_job(const TgJob *job);
