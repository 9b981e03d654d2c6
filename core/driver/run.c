/* Checks the caller's images, finds the memory for a plan's passes, and runs them. */
#include "base/arguments.h"
#include "base/samples.h"
#include "base/sizes.h"
#include "schedule.h"
#include "team.h"

typedef struct {
  const TgSchedule *schedule;
  char *memory;
} Slabs;

static bool run_slab_alone(const void *context, int slab, int worker)
{
  const Slabs *slabs = context;
  TgSchedule own = *slabs->schedule;
  tg_schedule_bind(&own, slab, slabs->memory, worker);
  for (const TgPassRun *run = own.runs; run < own.runs + own.count; run++)
    for (int job = 0, jobs = tg_pass_jobs(run); job < jobs; job++)
      if (!tg_pass_job(run, job, 0))
        return false;
  return true;
}

static bool run_passes(TgSchedule *schedule, const TgRunOptions *options, char *memory)
{
  if (schedule->slabs_at_once > 1)
    return tg_team_run(options, schedule->slabs_at_once, run_slab_alone, &(Slabs){schedule, memory},
                       schedule->slabs, 0, 1);

  double steps = schedule->slabs * schedule->count;
  for (int slab = 0, step = 0; slab < schedule->slabs; slab++) {
    tg_schedule_bind(schedule, slab, memory, 0);
    for (const TgPassRun *run = schedule->runs; run < schedule->runs + schedule->count;
         run++, step++)
      if (!tg_team_run(options, schedule->workers, tg_pass_job, run, tg_pass_jobs(run),
                       step / steps, (step + 1) / steps))
        return false;
  }
  return true;
}

static bool run(const TgPlan *plan, const TgPort *source, const TgPort *target,
                const TgRunOptions *given, TgError *error)
{
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (given && !tg_adopt(&options, given, "TgRunOptions", error))
    return false;
  TgSchedule schedule = tg_schedule(plan, source, target, tg_team_size(&options));
  size_t needed = tg_schedule_memory(&schedule);
  if (options.memory_limit > 0 && needed > options.memory_limit)
    return tg_fail_memory(error, needed);

  char *memory = tg_alloc(tg_schedule_own_memory(&schedule));
  void *reserve = tg_alloc(schedule.reserve_size);
  bool allocated = memory && reserve;
  tg_free(reserve);
  bool finished = allocated && run_passes(&schedule, &options, memory);
  tg_free(memory);
  if (!allocated)
    return tg_fail_memory(error, needed);
  return finished || tg_fail(error, TG_ERROR_CANCELLED, "cancelled");
}

static TgPort port_of(const TgPlan *plan, TgView view, const TgStream *stream)
{
  return (TgPort){view, stream, plan->layout.width, plan->layout.height,
                  .pixel_size = tg_pixel_size(&plan->layout)};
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
  TgPort from = port_of(plan, *source, NULL), to = port_of(plan, *target, NULL);
  return run(plan, &from, &to, options, error);
}

bool tg_plan_stream(const TgPlan *plan, const TgStream *stream, const TgRunOptions *options,
                    TgError *error)
{
  if (!plan || !stream || !stream->read || !stream->write)
    return tg_fail(error, TG_ERROR_ARGUMENT,
                   "the plan, the stream or one of its functions is NULL");
  TgPort port = port_of(plan, (TgView){0}, stream);
  return run(plan, &port, &port, options, error);
}

size_t tg_plan_memory(const TgPlan *plan, const TgRunOptions *given)
{
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (!plan || (given && !tg_adopt(&options, given, "TgRunOptions", NULL)))
    return 0;
  TgStream any = {0};
  TgPort port = port_of(plan, (TgView){0}, &any);
  TgSchedule schedule = tg_schedule(plan, &port, &port, tg_team_size(&options));
  return tg_schedule_memory(&schedule);
}

size_t tg_design_memory(const TgDesign *design, const TgLayout *layout, TgBoundary boundary,
                        const TgRunOptions *options)
{
  TgError error = {0};
  TgPlan *plan = tg_plan_new(design, layout, boundary, &(TgRect){0}, &error);
  size_t bytes = plan ? tg_plan_memory(plan, options) : error.bytes_needed;
  tg_plan_free(plan);
  return bytes;
}
