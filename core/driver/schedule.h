/* A plan's passes, connected to the images of one run, and the memory that they take. */
#pragma once

#include "plan.h"

typedef struct {
  int count;
  TgPassRun runs[TG_MAX_PASSES + 2];
  int workers; /* on one slab */
  /* The passes run once for each slab of the target's rows. */
  int slabs, slab_height;
  int slabs_at_once;                  /* above 1, each has one worker and memory of its own */
  size_t middle_size, workspace_size; /* for one slab */
  size_t reserve_size;                /* that FFTW may allocate while it runs */
} TgSchedule;

TgSchedule tg_schedule(const TgPlan *plan, const TgPort *source, const TgPort *target, int threads);
size_t tg_schedule_memory(const TgSchedule *schedule);

/* Of that, what the caller allocates. */
size_t tg_schedule_own_memory(const TgSchedule *schedule);

/* Aims the runs at one slab, and at the share of that memory for one of the slabs at once. */
void tg_schedule_bind(TgSchedule *schedule, int slab, char *memory, int share);
