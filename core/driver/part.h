/* Lets one step of a filter report progress and take memory as a share of the whole run. */
#pragma once

#include "truegauss.h"

/* A part of a longer run, in which its progress rises from `from` to `to`. */
typedef struct {
  const TgRunOptions *whole;
  double from, to;
} TgPart;

/* The options for running the part, which must outlive them. Their memory limit is the whole's,
 * less the `held` bytes that are already taken, plus 1, since a limit of 0 would mean none. So a
 * `held` of 1 leaves the limit as it is. */
TgRunOptions tg_part_options(TgPart *part, size_t held);

/* For a step that has no jobs to report on. Fails if the caller cancels. */
bool tg_report_progress(const TgRunOptions *options, double fraction, TgError *error);
