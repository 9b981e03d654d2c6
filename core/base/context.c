#include "context.h"

#include "arguments.h"
#include "sizes.h"

#include <string.h>
#include <unistd.h>

static int processors(void)
{
#ifdef _WIN32
  return pthread_num_processors_np();
#else
  return (int)sysconf(_SC_NPROCESSORS_ONLN);
#endif
}

bool tg_options_adopt(const TgRunOptions *given, TgRunOptions *options, TgError *error)
{
  *options = (TgRunOptions)TG_RUN_OPTIONS_INIT;
  if (given && !tg_adopt(options, given, "TgRunOptions", error))
    return false;
  int threads = options->threads > 0 ? options->threads : processors();
  options->threads = tg_max(1, tg_min(threads, TG_MAX_THREADS));
  return true;
}

bool tg_context_begin(TgContext *context, const TgRunOptions *options, TgError *error)
{
  *context = (TgContext){.caller = pthread_self()};
  return tg_options_adopt(options, &context->options, error);
}

bool tg_context_end(TgContext *context, bool done, TgError *error)
{
  tg_arena_clear(&context->memory);
  if (done || !error)
    return done;
  if (context->refused_bytes > 0)
    return tg_fail_memory(error, context->refused_bytes);
  if (context->is_canceled || context->failure.status == TG_OK)
    return tg_fail(error, TG_ERROR_CANCELLED, "cancelled");
  *error = context->failure;
  return false;
}

bool tg_context_refuse(TgContext *context, size_t bytes)
{
  context->refused_bytes = tg_size_max(tg_size_add(context->memory.bytes, bytes), 1);
  return false;
}

bool tg_context_has_room(TgContext *context, size_t bytes)
{
  size_t limit = context->options.memory_limit;
  return limit == 0 || tg_size_add(context->memory.bytes, bytes) <= limit ||
         tg_context_refuse(context, bytes);
}

bool tg_context_charge(TgContext *context, size_t bytes)
{
  if (!tg_context_has_room(context, bytes))
    return false;
  context->memory.bytes = tg_size_add(context->memory.bytes, bytes);
  return true;
}

void *tg_context_alloc(TgContext *context, size_t bytes)
{
  if (!tg_context_charge(context, bytes))
    return NULL;
  void *memory = tg_arena_alloc_raw(&context->memory, bytes);
  if (!memory)
    tg_context_refuse(context, 0);
  return memory;
}

void *tg_context_calloc(TgContext *context, size_t count, size_t size)
{
  void *memory = tg_context_alloc(context, tg_size_mul(count, size));
  return memory ? memset(memory, 0, count * size) : NULL;
}

static bool may_go_on(const TgContext *context)
{
  return !context->is_canceled && context->refused_bytes == 0;
}

bool tg_context_poll(TgContext *context)
{
  const TgRunOptions *options = &context->options;
  if (options->progress && may_go_on(context) && pthread_equal(pthread_self(), context->caller))
    context->is_canceled = !options->progress(options->user, context->progress);
  return may_go_on(context);
}

bool tg_phase_finish(TgPhase phase)
{
  phase.context->progress = phase.end;
  return tg_context_poll(phase.context);
}
