/* The context of one run, which owns its memory, its progress and the reason for its failure.
 *
 * A function that is given a context, or a phase of one, fails by returning false or NULL, and
 * tg_context_end() makes the caller's TgError of that. Only the thread that began the context may
 * use it, unless a function says otherwise. */
#pragma once

#include "arena.h"
#include "truegauss.h"

#include <pthread.h>
#include <stdatomic.h>

#define TG_MAX_THREADS 64

typedef struct {
  TgRunOptions options; /* as tg_options_adopt() leaves them */
  /* What the run holds. A step frees its own part by rewinding this, and the end frees the rest. */
  TgArena memory;
  double progress;
  pthread_t caller;
  atomic_bool is_canceled;     /* by the progress callback */
  atomic_size_t refused_bytes; /* not 0 once memory has run out */
  TgError failure;             /* set for any other failure but canceling */
} TgContext;

/* Copies a caller's options, which may be NULL. `threads` is then from 1 to TG_MAX_THREADS. */
bool tg_options_adopt(const TgRunOptions *given, TgRunOptions *options, TgError *error);

bool tg_context_begin(TgContext *context, const TgRunOptions *options, TgError *error);
/* Frees the run's memory, fills in `error` unless the run is `done`, and returns `done`. */
bool tg_context_end(TgContext *context, bool done, TgError *error);

/* Memory */

/* Fails unless the limit leaves room for this many more bytes. */
bool tg_context_has_room(TgContext *context, size_t bytes);
/* Counts bytes that are allocated elsewhere against the limit, until the memory is rewound. */
bool tg_context_charge(TgContext *context, size_t bytes);
/* Aligned memory that counts against the limit. The second function zeroes it. */
void *tg_context_alloc(TgContext *context, size_t bytes);
void *tg_context_calloc(TgContext *context, size_t count, size_t size);
/* Notes that an allocation has failed, and returns false. Any thread may call it. */
bool tg_context_refuse(TgContext *context, size_t bytes);

/* Progress */

/* A part of a run, which takes its progress from wherever that stands up to `end`. So work that has
 * to start again goes on in the rest of its phase, and progress never falls. */
typedef struct {
  TgContext *context;
  double end;
} TgPhase;

/* The phase that takes this share of what is left of `phase`. */
static inline TgPhase tg_phase_part(TgPhase phase, double share)
{
  double start = phase.context->progress;
  return share < 1 ? (TgPhase){phase.context, start + share * (phase.end - start)} : phase;
}

/* Reports that the progress has reached the end of the phase. Fails if the run has to stop. */
bool tg_phase_finish(TgPhase phase);

/* Lets the caller cancel during a long job. Fails if the run has to stop. Any thread may call it.
 */
bool tg_context_poll(TgContext *context);
