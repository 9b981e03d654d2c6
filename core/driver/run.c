/* Checks the caller's images, finds the memory for a plan's passes, and runs them. */
#include "base/arguments.h"
#include "base/samples.h"
#include "base/sizes.h"
#include "schedule.h"

static bool run_strip_alone(const void *schedule, const TgRect *strip, char *memory)
{
  TgSchedule own = *(const TgSchedule *)schedule;
  tg_schedule_bind(&own, strip->x, memory);
  for (const TgPassRun *run = own.runs; run < own.runs + own.count; run++) {
    TgTiling tiling = tg_pass_tiling(run);
    for (int job = 0, jobs = tg_tile_count(&tiling); job < jobs; job++) {
      TgRect area = tg_tile_at(&tiling, job);
      if (!tiling.func(run, &area, memory + own.middle_size))
        return false;
    }
  }
  return true;
}

/* A pass counts towards the progress by the pixels that it reads and writes. */
static double cost_of(const TgPassRun *run)
{
  return (double)run->from.width * run->from.height + (double)run->to.width * run->to.height;
}

static bool run_strip(const TgSchedule *schedule, char *workspaces, TgPhase phase)
{
  double left = 0;
  for (int i = 0; i < schedule->count; i++)
    left += cost_of(&schedule->runs[i]);
  for (const TgPassRun *run = schedule->runs; run < schedule->runs + schedule->count; run++) {
    TgTiling tiling = tg_pass_tiling(run);
    if (!tg_tiling_run_in(&tiling, schedule->workers, workspaces,
                          tg_phase_part(phase, cost_of(run) / left)))
      return false;
    left -= cost_of(run);
  }
  return true;
}

static bool run_strips(TgSchedule *schedule, char *memory, TgPhase phase)
{
  if (schedule->strips_at_once > 1) {
    TgTiling strips = {schedule->strips, 1, 1, 1, tg_strip_memory(schedule), run_strip_alone,
                       .data = schedule};
    return tg_tiling_run_in(&strips, schedule->strips_at_once, memory, phase);
  }
  for (int strip = 0; strip < schedule->strips; strip++) {
    tg_schedule_bind(schedule, strip, memory);
    if (!run_strip(schedule, memory + schedule->middle_size,
                   tg_phase_part(phase, 1.0 / (schedule->strips - strip))))
      return false;
  }
  return true;
}

static TgSchedule schedule_of(const TgPlan *plan, const TgConvolution *images, int threads)
{
  TgPort source = {images->source, images->source.pixels ? NULL : &images->stream,
                   plan->layout.width, plan->layout.height,
                   .pixel_size = tg_pixel_size(&plan->layout)};
  TgPort target = source;
  target.view = images->target;
  return tg_schedule(plan, &source, &target, threads);
}

/* What a run allocates itself. */
static size_t own_bytes(const TgSchedule *schedule)
{
  return tg_size_mul(tg_strip_memory(schedule), schedule->strips_at_once);
}

/* That, and what FFTW and the stream allocate. */
static size_t all_bytes(const TgSchedule *schedule, const TgConvolution *images)
{
  return tg_size_add(tg_size_add(own_bytes(schedule), schedule->reserve_size),
                     tg_size_mul(schedule->transfer_pixels, images->stream_bytes));
}

static bool run(const TgPlan *plan, const TgConvolution *images, TgPhase phase)
{
  TgContext *context = phase.context;
  TgSchedule schedule = schedule_of(plan, images, context->options.threads);
  if (!tg_context_charge(context, all_bytes(&schedule, images)))
    return false;
  char *memory = tg_arena_alloc_raw(&context->memory, own_bytes(&schedule));
  void *reserve = tg_alloc(schedule.reserve_size);
  bool allocated = memory && reserve;
  tg_free(reserve);
  return allocated ? run_strips(&schedule, memory, phase) : tg_context_refuse(context, 0);
}

static bool plan_for(TgPlan *plan, const TgConvolution *convolution)
{
  const void *source = convolution->source.pixels;
  return tg_plan_init(plan, convolution, source && source == convolution->target.pixels);
}

bool tg_convolve(const TgConvolution *convolution, TgPhase phase)
{
  TgContext *context = phase.context;
  TgArena before = context->memory;
  TgPlan plan;
  /* The plan's tables are not held against the limit, so that tg_plan_memory() is enough for an
   * opaque picture too. */
  bool done = plan_for(&plan, convolution) ? run(&plan, convolution, phase)
                                           : tg_context_refuse(context, plan.arena.bytes);
  tg_arena_clear(&plan.arena);
  tg_arena_rewind(&context->memory, before);
  return done;
}

size_t tg_convolution_memory(const TgConvolution *convolution, int threads)
{
  TgPlan plan;
  TgSchedule schedule =
      plan_for(&plan, convolution) ? schedule_of(&plan, convolution, threads) : (TgSchedule){0};
  size_t bytes = tg_size_add(plan.arena.bytes, all_bytes(&schedule, convolution));
  tg_arena_clear(&plan.arena);
  return bytes;
}

static bool run_for_caller(const TgPlan *plan, const TgConvolution *images,
                           const TgRunOptions *options, TgError *error)
{
  TgContext context;
  return tg_context_begin(&context, options, error) &&
         tg_context_end(&context, run(plan, images, (TgPhase){&context, 1}), error);
}

bool tg_check_view(const TgLayout *layout, size_t sample_size, const TgView *view, const char *name,
                   TgError *error)
{
  if (!view || (!view->pixels && layout->width > 0 && layout->height > 0))
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s is NULL", name);
  size_t stride = view->stride < 0 ? -(size_t)view->stride : (size_t)view->stride;
  if (layout->height > 1 && stride < layout->width * sample_size * layout->channels)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s's stride is shorter than a row", name);
  if ((stride | (uintptr_t)view->pixels) % sample_size != 0)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s's pixels or stride are misaligned", name);
  return true;
}

bool tg_plan_run(const TgPlan *plan, const TgView *source, const TgView *target,
                 const TgRunOptions *options, TgError *error)
{
  if (!plan)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the plan is NULL");
  size_t size = tg_sample_size(plan->layout.type);
  if (!tg_check_view(&plan->layout, size, source, "source", error) ||
      !tg_check_view(&plan->layout, size, target, "target", error))
    return false;
  if (source->pixels == target->pixels && source->stride != target->stride)
    return tg_fail(error, TG_ERROR_ARGUMENT, "a run in place needs one stride, not two");
  return run_for_caller(plan, &(TgConvolution){.source = *source, .target = *target}, options,
                        error);
}

bool tg_plan_stream(const TgPlan *plan, const TgStream *stream, const TgRunOptions *options,
                    TgError *error)
{
  if (!plan || !stream || !stream->read || !stream->write)
    return tg_fail(error, TG_ERROR_ARGUMENT,
                   "the plan, the stream or one of its functions is NULL");
  return run_for_caller(plan, &(TgConvolution){.stream = *stream}, options, error);
}

size_t tg_plan_memory(const TgPlan *plan, const TgRunOptions *given)
{
  TgRunOptions options;
  if (!plan || !tg_options_adopt(given, &options, NULL))
    return 0;
  TgConvolution streamed = {0};
  TgSchedule schedule = schedule_of(plan, &streamed, options.threads);
  return all_bytes(&schedule, &streamed);
}
