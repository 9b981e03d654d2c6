/* A plan's passes, connected to the images of one run, and the memory that they take. */
#pragma once

#include "plan.h"

typedef struct {
  int count;
  TgPassRun runs[TG_MAX_PASSES + 2];
  int workers; /* on one band */
  /* The passes run once for each band of the target's rows. */
  int bands, band_height;
  int bands_at_once;                  /* above 1, each has one worker and memory of its own */
  size_t middle_size, workspace_size; /* for one band */
  size_t reserve_size;                /* that FFTW may allocate while it runs */
} TgSchedule;

TgSchedule tg_schedule(const TgPlan *plan, const TgPort *source, const TgPort *target, int threads);
size_t tg_schedule_memory(const TgSchedule *schedule);

/* Of that, what the caller allocates. */
size_t tg_schedule_own_memory(const TgSchedule *schedule);

/* Aims the runs at one band, and at the share of that memory for one of the bands at once. */
void tg_schedule_aim(TgSchedule *schedule, int band, char *memory, int share);
