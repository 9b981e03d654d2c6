/* Connects a plan's passes to the caller's images, finds their memory, and runs them. */
#include "plan.h"
#include "team.h"

#include "engines/fft.h"

/* Samples that are worth starting a thread for. */
#define SAMPLES_PER_WORKER 32768

/* Measured. Between views two passes need no image in the middle, so they win sooner. */
#define MAX_VIEW_TILE_RADIUS 8

typedef struct {
  int count;
  TgPassRun runs[TG_MAX_PASSES + 2];
  int workers;
  size_t middle_size, workspace_size, reserve_size;
} Schedule;

static const TgPass copy_pass = {.kind = TG_PASS_COPY};

static size_t pixel_size(const TgLayout *layout)
{
  return layout->channels * tg_sample_size(layout->type);
}

static int list_passes(const TgPlan *plan, const TgPort *source, const TgPort *target,
                       const TgPass **passes)
{
  bool streams = source->stream != NULL;
  bool suits_views = source->view.pixels != target->view.pixels &&
                     (plan->tiles.tiles.kind == TG_TILE_EULER ||
                      plan->tiles.tiles.margin_x <= MAX_VIEW_TILE_RADIUS);
  if (plan->has_tiles && (streams || suits_views)) {
    passes[0] = &plan->tiles;
    return 1;
  }

  int count = 0;
  for (int i = 0; i < plan->count; i++) {
    bool needs_memory = streams && plan->passes[i].kind == TG_PASS_COLUMNS;
    if (needs_memory && i == 0)
      passes[count++] = &copy_pass;
    passes[count++] = &plan->passes[i];
    if (needs_memory && i == plan->count - 1)
      passes[count++] = &copy_pass;
  }
  return count;
}

static size_t fft_reserve(const TgPass *pass)
{
  size_t bytes = 0;
  if (pass->kind == TG_PASS_ROWS || pass->kind == TG_PASS_COLUMNS)
    for (int i = 0; i < pass->lines.count; i++)
      if (pass->lines.stages[i].engine == TG_ENGINE_SPECTRUM)
        bytes += tg_fft_reserve(pass->lines.stages[i].span);
  return bytes;
}

static Schedule make_schedule(const TgPlan *plan, const TgPort *source, const TgPort *target,
                              const TgRunOptions *options)
{
  const TgPass *passes[TG_MAX_PASSES + 2];
  Schedule schedule = {.count = list_passes(plan, source, target, passes)};
  double samples = (double)source->width * source->height * plan->layout.channels;
  schedule.workers = tg_team_size(options);
  if (samples < (double)schedule.workers * SAMPLES_PER_WORKER)
    schedule.workers = 1 + (int)(samples / SAMPLES_PER_WORKER);

  TgPort middle = *target;
  if (target->stream || plan->middle_width != target->width ||
      plan->middle_height != target->height) {
    TgView view = {NULL, tg_buffer_stride(plan->middle_width, target->pixel_size)};
    middle = (TgPort){view, NULL, plan->middle_width, plan->middle_height, target->pixel_size};
    schedule.middle_size = schedule.count > 1 ? tg_size_mul(view.stride, middle.height) : 0;
  }

  for (int i = 0; i < schedule.count; i++) {
    TgPassRun *run = &schedule.runs[i];
    *run = (TgPassRun){.pass = passes[i],
                       .routines = plan->routines,
                       .boundary = plan->boundary,
                       .channels = plan->layout.channels,
                       .from = i == 0 ? *source : middle,
                       .to = i == schedule.count - 1 ? *target : middle};
    run->workspace_size = tg_pass_workspace(run);
    size_t workers = tg_min(schedule.workers, tg_pass_jobs(run));
    size_t workspace = tg_size_mul(run->workspace_size, workers);
    size_t reserve = tg_size_mul(fft_reserve(run->pass), workers);
    if (workspace > schedule.workspace_size)
      schedule.workspace_size = workspace;
    if (reserve > schedule.reserve_size)
      schedule.reserve_size = reserve;
  }
  return schedule;
}

static size_t memory_needed(const Schedule *schedule)
{
  return tg_size_add(tg_size_add(schedule->middle_size, schedule->workspace_size),
                     schedule->reserve_size);
}

static bool run_passes(Schedule *schedule, const TgRunOptions *options, char *memory)
{
  for (int i = 0; i < schedule->count; i++) {
    TgPassRun *run = &schedule->runs[i];
    run->workspace = memory + schedule->middle_size;
    if (schedule->middle_size > 0 && i > 0)
      run->from.view.pixels = memory;
    if (schedule->middle_size > 0 && i < schedule->count - 1)
      run->to.view.pixels = memory;
    if (!tg_team_run(options, schedule->workers, tg_pass_job, run, tg_pass_jobs(run),
                     (double)i / schedule->count, (double)(i + 1) / schedule->count))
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
  Schedule schedule = make_schedule(plan, source, target, &options);
  size_t needed = memory_needed(&schedule);
  if (options.memory_limit > 0 && needed > options.memory_limit)
    return tg_fail_memory(error, needed);

  char *memory = tg_alloc(tg_size_add(schedule.middle_size, schedule.workspace_size));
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
  return (TgPort){view, stream, plan->layout.width, plan->layout.height, pixel_size(&plan->layout)};
}

static bool check_view(const TgLayout *layout, const TgView *view, const char *name, TgError *error)
{
  if (!view || (!view->pixels && layout->width > 0 && layout->height > 0))
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s is NULL", name);
  size_t stride = view->stride < 0 ? -(size_t)view->stride : (size_t)view->stride;
  if (layout->height > 1 && stride < layout->width * pixel_size(layout))
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s's stride is shorter than a row", name);
  if ((stride | (uintptr_t)view->pixels) % tg_sample_size(layout->type) != 0)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s's pixels or stride are misaligned", name);
  return true;
}

bool tg_plan_run(const TgPlan *plan, const TgView *source, const TgView *target,
                 const TgRunOptions *options, TgError *error)
{
  if (!plan)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the plan is NULL");
  if (!check_view(&plan->layout, source, "source", error) ||
      !check_view(&plan->layout, target, "target", error))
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
  Schedule schedule = make_schedule(plan, &port, &port, &options);
  return memory_needed(&schedule);
}
