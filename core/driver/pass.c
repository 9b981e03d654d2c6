#include "pass.h"

/* Bytes of a row, and rows, in a block that stays in the second-level cache. */
#define TILE_BYTES 8192
#define TILE_ROWS 64

/* Whole panels for every pixel size. */
#define COLUMNS_WIDTH 128

/* The size of one job's part of the image that the pass writes. */
static TgRect job_size(const TgPassRun *run)
{
  const TgPort *to = &run->to;
  /* A power of two, as the sides of a stream's own tiles are likely to be. */
  int tile_width = 1;
  while (to->pixel_size * 2 * tile_width <= TILE_BYTES)
    tile_width *= 2;

  switch (run->pass->kind) {
  case TG_PASS_ROWS:
    return (TgRect){0, 0, to->width, run->routines->lanes};
  case TG_PASS_COLUMNS:
    return (TgRect){0, 0, COLUMNS_WIDTH, to->height};
  case TG_PASS_REDUCE:
    return (TgRect){0, 0, tile_width, to->height};
  default:
    return (TgRect){0, 0, tile_width, TILE_ROWS};
  }
}

static TgRect job_area(const TgPassRun *run, int job)
{
  TgRect area = job_size(run);
  int across = tg_ceil_div(run->to.width, area.width);
  area.x = job % across * area.width;
  area.y = job / across * area.height;
  area.width = tg_min(area.width, run->to.width - area.x);
  area.height = tg_min(area.height, run->to.height - area.y);
  return area;
}

int tg_pass_jobs(const TgPassRun *run)
{
  TgRect size = job_size(run);
  return tg_ceil_div(run->to.width, size.width) * tg_ceil_div(run->to.height, size.height);
}

/* A job's workspace: its buffers of pixels, then its bundles. */
typedef struct {
  int buffers;
  ptrdiff_t stride;
  size_t buffer_size, bundles_size;
} Workspace;

static Workspace lay_out(const TgPassRun *run)
{
  const TgPass *pass = run->pass;
  size_t vector_size = run->routines->lanes * (run->to.pixel_size / run->channels);
  TgRect size = job_size(run);
  Workspace space = {.buffers = run->from.stream || run->to.stream};
  size.width = tg_min(size.width, run->to.width);

  switch (pass->kind) {
  case TG_PASS_TILES:
    space.buffers += 2;
    size.width += 2 * pass->tiles.margin_x;
    size.height += 2 * pass->tiles.margin_y;
    break;
  case TG_PASS_ROWS:
    size.width = tg_max(run->from.width, run->to.width);
    space.bundles_size = tg_line_workspace(&pass->lines, run->channels) * vector_size;
    break;
  case TG_PASS_COLUMNS:
    space.bundles_size =
        tg_line_workspace(&pass->lines, (int)(TG_PANEL_BYTES / vector_size)) * vector_size;
    break;
  case TG_PASS_REDUCE:
    size.height = TG_REDUCE_BLOCK;
    break;
  default:
    break;
  }
  space.stride = tg_buffer_stride(size.width, run->to.pixel_size);
  space.buffer_size = (size_t)space.stride * size.height;
  return space;
}

size_t tg_pass_workspace(const TgPassRun *run)
{
  Workspace space = lay_out(run);
  return tg_aligned(space.buffers * space.buffer_size + space.bundles_size);
}

typedef struct {
  const TgPassRun *run;
  TgRect area;
  TgView buffers[3];
  void *bundles;
} Job;

static bool copy_job(const Job *job)
{
  const TgPassRun *run = job->run;
  TgView pixels =
      tg_port_place(run->to.stream ? &run->from : &run->to, &job->area, job->buffers[0]);
  return tg_port_read(&run->from, &job->area, pixels) &&
         tg_port_write(&run->to, &job->area, pixels);
}

static bool tile_job(const Job *job)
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
  run->routines->tile[filter->kind](filter, &tile);
  tg_restore_denormals(denormals);
  return tg_port_write(&run->to, area, tile.out);
}

static bool rows_job(const Job *job)
{
  const TgPassRun *run = job->run;
  TgRect source = {0, job->area.y, run->from.width, job->area.height};
  TgLines lines = {.in = tg_port_place(&run->from, &source, job->buffers[0]),
                   .out = tg_port_place(&run->to, &job->area, job->buffers[0]),
                   .channels = run->channels,
                   .count = source.height,
                   .workspace = job->bundles};
  if (!tg_port_read(&run->from, &source, lines.in))
    return false;

  unsigned denormals = tg_flush_denormals();
  run->routines->filter_rows(&run->pass->lines, &lines);
  tg_restore_denormals(denormals);
  return tg_port_write(&run->to, &job->area, lines.out);
}

static bool columns_job(const Job *job)
{
  const TgPassRun *run = job->run;
  TgLines lines = {.in = tg_port_place(&run->from, &job->area, job->buffers[0]),
                   .out = tg_port_place(&run->to, &job->area, job->buffers[0]),
                   .count = job->area.width * run->channels,
                   .column = (size_t)job->area.x * run->channels,
                   .workspace = job->bundles};

  unsigned denormals = tg_flush_denormals();
  run->routines->filter_columns(&run->pass->lines, &lines);
  tg_restore_denormals(denormals);
  return true;
}

/* `in` holds the rows from `in_top` on, and `out` those from `out_top` on. */
static void mix(const Job *job, const TgPatch *patch, TgView in, int in_top, TgView out,
                int out_top, int ahead)
{
  unsigned denormals = tg_flush_denormals();
  job->run->routines->mix_rows(patch, tg_view_at(in, 0, patch->in_first - in_top, 0),
                               tg_view_at(out, 0, patch->out_first - out_top, 0),
                               job->area.width * job->run->channels, ahead);
  tg_restore_denormals(denormals);
}

static bool reduce_job(const Job *job)
{
  const TgPassRun *run = job->run;
  const TgPatch *patch = run->pass->patches.patches, *end = patch + run->pass->patches.count;
  TgView out = tg_port_place(&run->to, &job->area, job->buffers[0]);

  for (int y = 0; y < run->from.height; y += TG_REDUCE_BLOCK) {
    TgRect block = {job->area.x, y, job->area.width, tg_min(TG_REDUCE_BLOCK, run->from.height - y)};
    TgView in = tg_port_place(&run->from, &block, job->buffers[0]);
    if (!tg_port_read(&run->from, &block, in))
      return false;
    for (; patch < end && patch->in_first < y + block.height; patch++)
      mix(job, patch, in, y, out, 0,
          patch->adds
              ? 0
              : tg_min(TG_PATCH_OUTPUTS, run->to.height - patch->out_first - TG_PATCH_OUTPUTS));
  }
  return true;
}

static bool expand_job(const Job *job)
{
  const TgPassRun *run = job->run;
  const TgRect *area = &job->area;
  TgView in = tg_view_at(run->from.view, area->x, 0, run->from.pixel_size);
  TgView out = tg_port_place(&run->to, area, job->buffers[0]);
  for (int y = area->y; y < area->y + area->height; y += TG_PATCH_OUTPUTS)
    mix(job, &run->pass->patches.patches[y / TG_PATCH_OUTPUTS], in, 0, out, area->y,
        tg_min(TG_PATCH_OUTPUTS, area->y + area->height - y - TG_PATCH_OUTPUTS));
  return tg_port_write(&run->to, area, out);
}

bool tg_pass_job(const void *context, int index, int worker)
{
  const TgPassRun *run = context;
  Workspace space = lay_out(run);
  char *memory = run->workspace + worker * run->workspace_size;
  Job job = {run, job_area(run, index), .bundles = memory + space.buffers * space.buffer_size};
  for (int i = 0; i < space.buffers; i++)
    job.buffers[i] = (TgView){memory + i * space.buffer_size, space.stride};

  switch (run->pass->kind) {
  case TG_PASS_TILES:
    return tile_job(&job);
  case TG_PASS_ROWS:
    return rows_job(&job);
  case TG_PASS_COLUMNS:
    return columns_job(&job);
  case TG_PASS_REDUCE:
    return reduce_job(&job);
  case TG_PASS_EXPAND:
    return expand_job(&job);
  default:
    return copy_job(&job);
  }
}
