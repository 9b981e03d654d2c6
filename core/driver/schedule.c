#include "schedule.h"

#include "base/sizes.h"
#include "engines/fft.h"

/* Another thread is worth starting for each this many samples. */
#define SAMPLES_PER_WORKER 32768

/* The image on the coarse grid is made a strip at a time, since faulting in memory for all of it
 * costs more than computing the strips' overlap twice. For images in memory, a strip fits the
 * last-level cache. For a stream it is larger, since the overlap costs more to read again. */
#define VIEW_STRIP_BYTES ((size_t)8 << 20)
#define STREAM_STRIP_BYTES ((size_t)64 << 20)
/* The least height of a strip, in rows of the coarse grid. Neighboring strips share about a dozen.
 */
#define MIN_STRIP_ROWS 96

/* An image this large has left the cache before it is next used, so it is written past the
 * cache. */
#define MIN_BYPASS_BYTES ((size_t)32 << 20)

static const TgPass copy_pass = {.kind = TG_PASS_COPY};

static bool is_in_place(const TgPort *source, const TgPort *target)
{
  return !source->stream && source->view.pixels == target->view.pixels;
}

/* A column pass works only on images in memory, so beside a stream it needs a pass that copies. */
static int list_passes(const TgPlan *plan, const TgPort *source, const TgPort *target,
                       const TgPass **passes)
{
  if (plan->has_tiles && !is_in_place(source, target)) {
    passes[0] = &plan->tiles;
    return 1;
  }

  int count = 0;
  for (int i = 0; i < plan->count; i++) {
    bool needs_memory = source->stream && plan->passes[i].kind == TG_PASS_COLUMNS;
    if (needs_memory && i == 0)
      passes[count++] = &copy_pass;
    passes[count++] = &plan->passes[i];
    if (needs_memory && i == plan->count - 1)
      passes[count++] = &copy_pass;
  }
  return count;
}

static bool reduces(const TgPlan *plan)
{
  return plan->passes[0].kind == TG_PASS_REDUCE;
}

static TgPort middle_port(const TgPlan *plan, const TgPort *target)
{
  if (!target->stream && !reduces(plan) && plan->middle_width == target->width)
    return *target;
  return (TgPort){.view.stride = tg_buffer_stride(plan->middle_width, target->pixel_size),
                  .width = plan->middle_width,
                  .height = plan->middle_height,
                  .pixel_size = target->pixel_size};
}

static void cut_into_strips(TgSchedule *schedule, const TgPort *middle)
{
  const TgPassRun *last = &schedule->runs[schedule->count - 1];
  int strips = 1;
  if (last->pass->kind == TG_PASS_EXPAND && !is_in_place(&schedule->runs[0].from, &last->to)) {
    size_t bytes = last->to.stream ? STREAM_STRIP_BYTES : VIEW_STRIP_BYTES;
    strips =
        tg_ceil_div(middle->height, tg_max(MIN_STRIP_ROWS, (int)(bytes / middle->view.stride)));
    /* Give each thread strips of its own: passing coarse rows between cores costs a sixth of the
     * time. */
    if (strips >= schedule->workers && !last->to.stream) {
      schedule->strips_at_once = schedule->workers;
      schedule->workers = 1;
      strips = tg_round_up(strips, schedule->strips_at_once);
    }
  }
  schedule->strip_height = tg_round_up(tg_ceil_div(last->to.height, strips), TG_PATCH_OUTPUTS);
  schedule->strips = tg_ceil_div(last->to.height, schedule->strip_height);
}

/* Limits the last pass to the strip's rows, and the others to the coarse rows that those need. */
static void choose_strip(TgSchedule *schedule, int strip)
{
  if (schedule->strips == 1)
    return;
  TgPassRun *expand = &schedule->runs[schedule->count - 1];
  expand->first_row = strip * schedule->strip_height;
  expand->end_row = tg_min(expand->first_row + schedule->strip_height, expand->to.height);

  int first = expand->from.height, end = 0;
  for (int y = expand->first_row; y < expand->end_row; y += TG_PATCH_OUTPUTS) {
    const TgPatch *patch = &expand->pass->patches.patches[y / TG_PATCH_OUTPUTS];
    first = tg_min(first, patch->in_first - patch->in_first % TG_PATCH_OUTPUTS);
    end = tg_max(end, tg_round_up(patch->in_first + patch->in_count, TG_PATCH_OUTPUTS));
  }
  for (TgPassRun *run = schedule->runs; run < expand; run++) {
    run->first_row = run->to.top = run[1].from.top = first;
    run->end_row = tg_min(end, run->to.height);
  }
}

static bool suits_bypassing(const TgPort *image)
{
  return !image->stream &&
         ((uintptr_t)image->view.pixels | (size_t)image->view.stride) % TG_ALIGNMENT == 0 &&
         tg_size_mul(image->width * image->pixel_size, image->height) >= MIN_BYPASS_BYTES;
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

static void raise_to(size_t *size, size_t count, size_t each)
{
  *size = tg_size_max(*size, tg_size_mul(count, each));
}

static void count_strip_memory(TgSchedule *schedule)
{
  for (TgPassRun *run = schedule->runs; run < schedule->runs + schedule->count; run++) {
    TgTiling tiling = tg_pass_tiling(run);
    size_t workers = tg_min(schedule->workers, tg_tile_count(&tiling));
    raise_to(&schedule->workspace_size, workers, tiling.workspace_size);
    raise_to(&schedule->transfer_pixels, workers, tg_pass_transfer_pixels(run));
    raise_to(&schedule->reserve_size, workers * schedule->strips_at_once, fft_reserve(run->pass));
    if (!run->to.stream && !run->to.view.pixels)
      raise_to(&schedule->middle_size, run->end_row - run->first_row, run->to.view.stride);
  }
}

TgSchedule tg_schedule(const TgPlan *plan, const TgPort *source, const TgPort *target, int threads)
{
  const TgPass *passes[TG_MAX_PASSES + 2];
  TgSchedule schedule = {
      .count = list_passes(plan, source, target, passes), .workers = threads, .strips_at_once = 1};
  if (schedule.count == 0)
    return schedule;
  double samples = (double)source->width * source->height * plan->layout.channels;
  if (samples < (double)threads * SAMPLES_PER_WORKER)
    schedule.workers = 1 + (int)(samples / SAMPLES_PER_WORKER);

  TgPort middle = middle_port(plan, target);
  for (int i = 0; i < schedule.count; i++) {
    bool is_last = i == schedule.count - 1;
    const TgPort *to = is_last ? target : &middle;
    schedule.runs[i] =
        (TgPassRun){.pass = passes[i],
                    .routines = plan->routines,
                    .boundary = plan->boundary,
                    .channels = plan->layout.channels,
                    .from = i == 0 ? *source : middle,
                    .to = *to,
                    .end_row = to->height,
                    .bypasses_cache = (is_last || !reduces(plan)) && suits_bypassing(to)};
  }

  cut_into_strips(&schedule, &middle);
  for (int strip = 0; strip < schedule.strips; strip++) {
    choose_strip(&schedule, strip);
    count_strip_memory(&schedule);
  }
  return schedule;
}

size_t tg_strip_memory(const TgSchedule *schedule)
{
  return tg_size_add(schedule->middle_size, schedule->workspace_size);
}

void tg_schedule_bind(TgSchedule *schedule, int strip, char *memory)
{
  choose_strip(schedule, strip);
  for (int i = 1; i < schedule->count && schedule->middle_size > 0; i++)
    schedule->runs[i - 1].to.view.pixels = schedule->runs[i].from.view.pixels = memory;
}
