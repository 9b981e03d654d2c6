/* The jobs that filter down the columns by mixing whole rows, which needs no transposing. */
#include "base/samples.h"
#include "base/sizes.h"
#include "job.h"
#include "simd/cpu.h"

#include <string.h>

/* `rows_after` is how many of the rows after the patch's own this job goes on to write. */
static void mix(const TgJob *job, const TgPatch *patch, TgView in, TgView out, int rows_after)
{
  const TgPassRun *run = job->run;
  TgMix rows = {in, out, job->area.width * run->channels, run->bypasses_cache,
                run->bypasses_cache ? 0 : tg_min(TG_PATCH_OUTPUTS, rows_after)};
  unsigned denormals = tg_flush_denormals();
  run->routines->mix_rows(patch, &rows);
  tg_restore_denormals(denormals);
}

/* Filters `rows` of the extended source along their length. */
static bool convolve_rows(const TgJob *job, TgRect rows, TgView out)
{
  const TgPassRun *run = job->run;
  const TgPort *from = &run->from;
  const TgTapsState *taps = &run->pass->tiles.across;
  TgRect window = {rows.x - taps->radius, rows.y, rows.width + 2 * taps->radius, rows.height};
  bool inside = window.x >= 0 && window.x + window.width + run->routines->lanes <= from->width &&
                window.y >= 0 && window.y + window.height <= from->height;
  TgView in = job->buffers[0];
  if (inside && !from->stream)
    in = tg_port_place(from, &window, in);
  else if (rows.height > 0 && !tg_port_read_extended(from, &window, run->boundary, in))
    return false;

  unsigned denormals = tg_flush_denormals();
  run->routines->convolve_rows(taps, tg_view_at(in, taps->radius, 0, from->pixel_size), out,
                               rows.width, rows.height, run->channels);
  tg_restore_denormals(denormals);
  return true;
}

/* Goes down the tile in steps, filtering along the rows and then down the columns. Each step keeps
 * the filtered rows that the next one needs too, so that each row is read once. */
bool tg_taps_job(const TgJob *job)
{
  const TgPassRun *run = job->run;
  TgPatch patch = run->pass->tiles.down;
  int margin = run->pass->tiles.margin_y, end = job->area.y + job->area.height, kept = 0;
  TgView filtered = job->buffers[1];

  for (TgRect step = job->area; step.y < end; step.y += TG_TAPS_STEP, kept = 2 * margin) {
    step.height = tg_min(TG_TAPS_STEP, end - step.y);
    TgRect window = {step.x, step.y - margin, step.width, step.height + 2 * margin};
    TgRect fresh = {step.x, window.y + kept, step.width, window.height - kept};
    fresh = tg_port_rows_to_read(&run->from, fresh, run->boundary);
    memmove(filtered.pixels, tg_rows_from(filtered, TG_TAPS_STEP).pixels, kept * filtered.stride);
    if (!convolve_rows(job, fresh, tg_rows_from(filtered, fresh.y - window.y)))
      return false;
    tg_port_extend_rows(&run->from, &window, run->boundary, filtered);

    TgView out = tg_port_place(&run->to, &step, job->buffers[2]);
    for (int y = 0; y < step.height; y += TG_PATCH_OUTPUTS) {
      patch.out_count = tg_min(TG_PATCH_OUTPUTS, step.height - y);
      patch.in_count = patch.out_count + 2 * margin;
      mix(job, &patch, tg_rows_from(filtered, y), tg_rows_from(out, y),
          step.height - y - TG_PATCH_OUTPUTS);
    }
    if (!tg_port_write(&run->to, &step, out))
      return false;
  }
  return true;
}

bool tg_reduce_job(const TgJob *job)
{
  const TgPassRun *run = job->run;
  const TgRect *area = &job->area;
  const TgPatches *patches = &run->pass->patches;
  TgView in = {0}, out = tg_port_place(&run->to, area, job->buffers[0]);
  TgRect block = {area->x, 0, area->width, 0};

  for (const TgPatch *patch = patches->patches; patch < patches->patches + patches->count;
       patch++) {
    int y = patch->out_first - area->y;
    if (y < 0 || y >= area->height)
      continue;
    if (patch->in_first >= block.y + block.height) {
      block.y = patch->in_first - patch->in_first % TG_REDUCE_BLOCK;
      block.height = tg_min(TG_REDUCE_BLOCK, run->from.height - block.y);
      in = tg_port_place(&run->from, &block, job->buffers[0]);
      if (!tg_port_read(&run->from, &block, in))
        return false;
    }
    mix(job, patch, tg_rows_from(in, patch->in_first - block.y), tg_rows_from(out, y),
        patch->adds ? 0 : area->height - y - TG_PATCH_OUTPUTS);
  }
  return true;
}

bool tg_expand_job(const TgJob *job)
{
  const TgPassRun *run = job->run;
  const TgRect *area = &job->area;
  TgView out = tg_port_place(&run->to, area, job->buffers[0]);
  for (int y = 0; y < area->height; y += TG_PATCH_OUTPUTS) {
    const TgPatch *patch = &run->pass->patches.patches[(area->y + y) / TG_PATCH_OUTPUTS];
    TgRect source = {area->x, patch->in_first, area->width, patch->in_count};
    mix(job, patch, tg_port_place(&run->from, &source, job->buffers[0]), tg_rows_from(out, y),
        area->height - y - TG_PATCH_OUTPUTS);
  }
  return tg_port_write(&run->to, area, out);
}
