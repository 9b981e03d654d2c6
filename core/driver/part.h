/* Lets one step of a filter report progress and take memory as a share of the whole run. */
#pragma once

#include "truegauss.h"

/* A part of a longer run, in which its progress rises from `from` to `to`. */
typedef struct {
  const TgRunOptions *whole;
  double from, to;
} TgPart;

/* Valid as long as the part. `held` bytes of the memory limit are already taken. */
TgRunOptions tg_part_options(TgPart *part, size_t held);
