/* A plan's passes, connected to the images of one run, and the memory that they take. */
#pragma once

#include "plan.h"

typedef struct {
  int count;
  TgPassRun runs[TG_MAX_PASSES + 2];
  int workers; /* the threads that work on one strip */
  /* The passes run once for each strip of the target's rows. */
  int strips, strip_height;
  int strips_at_once;                 /* if above 1, each strip has one worker and its own memory */
  size_t middle_size, workspace_size; /* for one strip */
  size_t reserve_size;                /* what FFTW may allocate while it runs */
  size_t transfer_pixels;             /* the most that all threads pass to a stream at once */
} TgSchedule;

TgSchedule tg_schedule(const TgPlan *plan, const TgPort *source, const TgPort *target, int threads);

/* The bytes that one strip takes: its middle, and then its workspaces. */
size_t tg_strip_memory(const TgSchedule *schedule);

/* Points the runs at the rows of one strip, and at the middle in `memory`. */
void tg_schedule_bind(TgSchedule *schedule, int strip, char *memory);
