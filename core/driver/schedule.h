/* A plan's passes, connected to the images of one run, and the memory that they take. */
#pragma once

#include "plan.h"

typedef struct {
  int count;
  TgPassRun runs[TG_MAX_PASSES + 2];
  int workers;
  /* The passes run once for each band of the target's rows. */
  int bands, band_height;
  size_t middle_size, workspace_size;
  size_t reserve_size; /* that FFTW may allocate while it runs */
} TgSchedule;

TgSchedule tg_schedule(const TgPlan *plan, const TgPort *source, const TgPort *target, int threads);
size_t tg_schedule_memory(const TgSchedule *schedule);

/* Hands out `memory`, which holds the middle image and the workspace. */
void tg_schedule_place(TgSchedule *schedule, char *memory);

/* Aims the runs at one band. */
void tg_schedule_band(TgSchedule *schedule, int band);
