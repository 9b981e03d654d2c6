#include "base/rects.h"
#include "base/sizes.h"
#include "job.h"
#include "simd/cpu.h"

/* The width in bytes and the height of a tile that stays in the second-level cache. */
#define TILE_BYTES 8192
#define TILE_ROWS 64

/* Tall tiles repeat the least work at their margins, but the threads and the progress bar need
 * about this many jobs. */
#define ENOUGH_JOBS 16
#define MAX_TALL_ROWS 512

/* The width in pixels of a column job. It is a multiple of TG_GATHERED_BYTES for every pixel size.
 */
#define COLUMNS_WIDTH 128

/* The size of one job's part of the image that the pass writes. */
static TgRect job_size(const TgPassRun *run)
{
  const TgPort *to = &run->to;
  /* A power of two, as the sides of a stream's own tiles are likely to be. */
  int tile_width = 1;
  while (to->pixel_size * 2 * tile_width <= TILE_BYTES)
    tile_width *= 2;

  int height = run->end_row - run->first_row;
  switch (run->pass->kind) {
  case TG_PASS_ROWS:
    return (TgRect){0, 0, to->width, run->routines->lanes};
  case TG_PASS_COLUMNS:
    return (TgRect){0, 0, COLUMNS_WIDTH, to->height};
  case TG_PASS_REDUCE:
    while (tile_width > COLUMNS_WIDTH && to->width < tile_width * ENOUGH_JOBS / 4)
      tile_width /= 2;
    return (TgRect){0, 0, tile_width, height};
  case TG_PASS_TAPS:
    height = tg_ceil_div(height, tg_ceil_div(ENOUGH_JOBS, tg_ceil_div(to->width, tile_width)));
    return (TgRect){0, 0, tile_width, tg_min(tg_round_up(height, TILE_ROWS), MAX_TALL_ROWS)};
  default:
    return (TgRect){0, 0, tile_width, TILE_ROWS};
  }
}

/* A job's workspace: its buffers of pixels, then its bundles. */
typedef struct {
  int buffers;
  ptrdiff_t stride;
  size_t buffer_pixels, buffer_size, bundles_size;
} Workspace;

static Workspace lay_out(const TgPassRun *run)
{
  const TgPass *pass = run->pass;
  size_t vector_size = run->routines->lanes * (run->to.pixel_size / run->channels);
  TgRect size = job_size(run);
  Workspace space = {.buffers = run->from.stream || run->to.stream};
  size.width = tg_min(size.width, run->to.width);

  switch (pass->kind) {
  case TG_PASS_TAPS:
  case TG_PASS_EULER:
    space.buffers += 2;
    size.width += 2 * pass->tiles.margin_x;
    size.height =
        (pass->kind == TG_PASS_TAPS ? TG_TAPS_STEP : TILE_ROWS) + 2 * pass->tiles.margin_y;
    break;
  case TG_PASS_ROWS:
    size.width = tg_max(run->from.width, run->to.width);
    space.bundles_size = tg_line_workspace(&pass->lines, run->channels) * vector_size;
    break;
  case TG_PASS_COLUMNS:
    space.bundles_size =
        tg_line_workspace(&pass->lines, (int)(TG_GATHERED_BYTES / vector_size)) * vector_size;
    break;
  case TG_PASS_REDUCE:
    size.height = TG_REDUCE_BLOCK;
    break;
  default:
    break;
  }
  space.stride = tg_buffer_stride(size.width, run->to.pixel_size);
  space.buffer_pixels = (size_t)size.width * size.height;
  space.buffer_size = (size_t)space.stride * size.height;
  return space;
}

size_t tg_pass_transfer_pixels(const TgPassRun *run)
{
  return run->from.stream || run->to.stream ? lay_out(run).buffer_pixels : 0;
}

static bool copy_job(const TgJob *job)
{
  const TgPassRun *run = job->run;
  TgView pixels =
      tg_port_place(run->to.stream ? &run->from : &run->to, &job->area, job->buffers[0]);
  return tg_port_read(&run->from, &job->area, pixels) &&
         tg_port_write(&run->to, &job->area, pixels);
}

static bool euler_job(const TgJob *job)
{
  const TgPassRun *run = job->run;
  const TgTileFilter *filter = &run->pass->tiles;
  const TgRect *area = &job->area;
  TgRect window = {area->x - filter->margin_x, area->y - filter->margin_y,
                   area->width + 2 * filter->margin_x, area->height + 2 * filter->margin_y};
  TgTile tile = {area->width,     area->height,    run->channels,
                 job->buffers[0], job->buffers[1], tg_port_place(&run->to, area, job->buffers[2])};
  if (!tg_port_read_extended(&run->from, &window, run->boundary, tile.window))
    return false;

  unsigned denormals = tg_flush_denormals();
  run->routines->tile_euler(&filter->heat, &tile);
  tg_restore_denormals(denormals);
  return tg_port_write(&run->to, area, tile.out);
}

static bool rows_job(const TgJob *job)
{
  const TgPassRun *run = job->run;
  TgRect source = {0, job->area.y, run->from.width, job->area.height};
  TgLines lines = {.in = tg_port_place(&run->from, &source, job->buffers[0]),
                   .out = tg_port_place(&run->to, &job->area, job->buffers[0]),
                   .channels = run->channels,
                   .count = source.height,
                   .workspace = job->bundles,
                   .bypasses_cache = run->bypasses_cache};
  if (!tg_port_read(&run->from, &source, lines.in))
    return false;

  unsigned denormals = tg_flush_denormals();
  run->routines->filter_rows(&run->pass->lines, &lines);
  tg_restore_denormals(denormals);
  return tg_port_write(&run->to, &job->area, lines.out);
}

static bool columns_job(const TgJob *job)
{
  const TgPassRun *run = job->run;
  TgLines lines = {.in = tg_port_place(&run->from, &job->area, job->buffers[0]),
                   .out = tg_port_place(&run->to, &job->area, job->buffers[0]),
                   .count = job->area.width * run->channels,
                   .column = (size_t)job->area.x * run->channels,
                   .workspace = job->bundles,
                   .bypasses_cache = run->bypasses_cache};

  unsigned denormals = tg_flush_denormals();
  run->routines->filter_columns(&run->pass->lines, &lines);
  tg_restore_denormals(denormals);
  return true;
}

static bool run_job(const void *data, const TgRect *area, char *memory)
{
  const TgPassRun *run = data;
  Workspace space = lay_out(run);
  TgJob job = {run, tg_rect_moved(*area, 0, run->first_row),
               .bundles = memory + space.buffers * space.buffer_size};
  for (int i = 0; i < space.buffers; i++)
    job.buffers[i] = (TgView){memory + i * space.buffer_size, space.stride};

  static bool (*const jobs[])(const TgJob *job) = {
      [TG_PASS_COPY] = copy_job,        [TG_PASS_TAPS] = tg_taps_job,
      [TG_PASS_EULER] = euler_job,      [TG_PASS_ROWS] = rows_job,
      [TG_PASS_COLUMNS] = columns_job,  [TG_PASS_REDUCE] = tg_reduce_job,
      [TG_PASS_EXPAND] = tg_expand_job,
  };
  bool finished = jobs[run->pass->kind](&job);
  if (run->bypasses_cache)
    tg_finish_bypassing();
  return finished;
}

TgTiling tg_pass_tiling(const TgPassRun *run)
{
  TgRect size = job_size(run);
  Workspace space = lay_out(run);
  return (TgTiling){run->to.width,
                    run->end_row - run->first_row,
                    size.width,
                    size.height,
                    tg_aligned(space.buffers * space.buffer_size + space.bundles_size),
                    run_job,
                    .data = run};
}
