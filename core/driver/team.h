/* Shares jobs among threads, reports progress, and stops when the run is canceled. */
#pragma once

#include "truegauss.h"

/* Returns false to cancel. No two jobs at once have the same `worker`. */
typedef bool TgJobFunc(const void *context, int job, int worker);

/* The threads that the options allow: at least 1. */
int tg_team_size(const TgRunOptions *options);

/* Runs jobs 0…count − 1 on up to `workers` threads, while progress rises from `from` to `to`.
 * Returns false if canceled. */
bool tg_team_run(const TgRunOptions *options, int workers, TgJobFunc *func, const void *context,
                 int count, double from, double to);
