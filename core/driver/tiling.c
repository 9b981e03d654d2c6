#include "tiling.h"

#include <string.h>

/* The width in bytes and the height of a tile. */
#define TILE_BYTES 4096
#define TILE_ROWS 128

typedef struct {
  const TgTiling *tiling;
  char *workspaces;
  TgPhase phase;
  double start; /* the progress before the first job */
  int count;
  atomic_int next;
  atomic_bool has_failed;
} Queue;

typedef struct {
  Queue *queue;
  int index;
  pthread_t thread;
} Worker;

TgTiling tg_tiling(int width, int height, size_t pixel_size)
{
  /* A power of two, as the sides of a stream's own tiles are likely to be. */
  int tile_width = 1;
  while (pixel_size * 2 * tile_width <= TILE_BYTES)
    tile_width *= 2;
  return (TgTiling){width, height, tg_min(tile_width, width),
                    .tile_height = tg_min(TILE_ROWS, height)};
}

TgSlot tg_tiling_reserve(TgTiling *tiling, int width, int height, size_t pixel_size)
{
  TgSlot slot = {tiling->workspace_size, tg_buffer_stride(width, pixel_size)};
  tiling->workspace_size += (size_t)slot.stride * height;
  return slot;
}

static int tiles_across(const TgTiling *tiling)
{
  return tg_ceil_div(tiling->width, tiling->tile_width);
}

int tg_tile_count(const TgTiling *tiling)
{
  return tiles_across(tiling) * tg_ceil_div(tiling->height, tiling->tile_height);
}

TgRect tg_tile_at(const TgTiling *tiling, int index)
{
  int x = index % tiles_across(tiling) * tiling->tile_width;
  int y = index / tiles_across(tiling) * tiling->tile_height;
  return (TgRect){x, y, tg_min(tiling->tile_width, tiling->width - x),
                  tg_min(tiling->tile_height, tiling->height - y)};
}

size_t tg_tiling_memory(const TgTiling *tiling, int threads)
{
  return tg_size_mul(tiling->workspace_size, tg_min(threads, tg_tile_count(tiling)));
}

static void work(int worker, int workers, void *data)
{
  (void)workers;
  Queue *queue = data;
  const TgTiling *tiling = queue->tiling;
  TgContext *context = queue->phase.context;
  bool is_caller = pthread_equal(pthread_self(), context->caller);
  for (int job; !queue->has_failed && (job = queue->next++) < queue->count;) {
    double share =
        tiling->share_before ? tiling->share_before(tiling->data, job) : (double)job / queue->count;
    if (is_caller)
      context->progress = queue->start + share * (queue->phase.end - queue->start);
    TgRect area = tg_tile_at(tiling, job);
    if (!tg_context_poll(context) ||
        !tiling->func(tiling->data, &area, queue->workspaces + worker * tiling->workspace_size))
      queue->has_failed = true;
  }
}

static void *start_worker(void *data)
{
  Worker *worker = data;
  work(worker->index, 0, worker->queue);
  return NULL;
}

/* A thread that cannot be started leaves its share to the others. */
static void work_on_own_threads(Queue *queue, int threads)
{
  Worker workers[TG_MAX_THREADS];
  int started = 1;
  for (; started < threads; started++) {
    workers[started] = (Worker){queue, .index = started};
    if (pthread_create(&workers[started].thread, NULL, start_worker, &workers[started]) != 0)
      break;
  }
  work(0, started, queue);
  for (int i = 1; i < started; i++)
    pthread_join(workers[i].thread, NULL);
}

bool tg_tiling_run_in(const TgTiling *tiling, int threads, char *workspaces, TgPhase phase)
{
  const TgRunOptions *options = &phase.context->options;
  Queue queue = {tiling, workspaces, phase, phase.context->progress, tg_tile_count(tiling),
                 0,      false};
  threads = tg_min(threads, queue.count);
  if (options->distribute && threads > 1)
    options->distribute(options->user, threads, work, &queue);
  else
    work_on_own_threads(&queue, threads);
  return !queue.has_failed && tg_phase_finish(phase);
}

bool tg_tiling_run(const TgTiling *tiling, TgPhase phase)
{
  TgContext *context = phase.context;
  TgArena before = context->memory;
  size_t bytes = tg_tiling_memory(tiling, context->options.threads);
  char *workspaces = tg_context_alloc(context, bytes);
  if (workspaces && tiling->clears_workspace)
    memset(workspaces, 0, bytes);
  bool done = workspaces && tg_tiling_run_in(tiling, context->options.threads, workspaces, phase);
  tg_arena_rewind(&context->memory, before);
  return done;
}
