/* What the steps of a run share. */
#include "run.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sizes.h"
#include "driver/port.h"
#include "driver/team.h"
#include "simd/cpu.h"

#include <string.h>

TG_DEFINE_VARIANTS(TgProductRoutines, tg_product_routines);
TG_DEFINE_VARIANTS(TgPlaneRoutines, tg_plane_routines);
TG_DEFINE_VARIANTS(TgEdgeRoutines, tg_edge_routines);
TG_DEFINE_VARIANTS(TgMapRoutines, tg_map_routines);

TgVariableRoutines tg_variable_routines(void)
{
  int best = tg_instruction_set_index();
  return (TgVariableRoutines){
      tg_product_routines_variants[best][TG_FLOAT], tg_plane_routines_variants[best][TG_FLOAT],
      tg_edge_routines_variants[best][TG_FLOAT], tg_map_routines_variants[best][TG_FLOAT]};
}

TgRect tg_tiles_touching(const TgVariableRun *run, TgRect area)
{
  area = tg_rect_intersection(area, tg_tiles_area(run, (TgRect){0, 0, run->columns, run->rows}));
  int x = (area.x - run->tiles_x) / TG_TILE, y = (area.y - run->tiles_y) / TG_TILE;
  return (TgRect){x, y, tg_ceil_div(area.x + area.width - run->tiles_x, TG_TILE) - x,
                  tg_ceil_div(area.y + area.height - run->tiles_y, TG_TILE) - y};
}

typedef struct {
  TgVariableRun *run;
  TgVariableJob *func;
  const void *data;
  char *workspaces;
  size_t bytes;
} Jobs;

static bool run_job(const void *context, int job, int worker)
{
  const Jobs *jobs = context;
  return jobs->func(jobs->run, jobs->data, job, jobs->workspaces + worker * jobs->bytes);
}

bool tg_run_jobs(TgVariableRun *run, TgVariableJob *func, const void *data, int count, size_t bytes,
                 double from, double to, TgError *error)
{
  int workers = tg_min(tg_team_size(&run->options), count);
  Jobs jobs = {run, func, data, .bytes = tg_aligned(bytes)};
  size_t total = tg_size_mul(jobs.bytes, workers);
  jobs.workspaces = tg_alloc_within(total, run->held, &run->options, error);
  if (!jobs.workspaces)
    return false;
  memset(jobs.workspaces, 0, total);
  bool finished = tg_team_run(&run->options, workers, run_job, &jobs, count, from, to);
  tg_free(jobs.workspaces);
  return finished || tg_fail(error, TG_ERROR_CANCELLED, "cancelled");
}

void *tg_run_alloc(TgVariableRun *run, size_t bytes, TgError *error)
{
  void *memory = tg_alloc_within(bytes, run->held, &run->options, error);
  run->held += memory ? bytes : 0;
  return memory;
}

bool tg_read_planar(TgVariableRun *run, const TgRect *area, TgView buffer, TgPlanar planes)
{
  const TgLayout *layout = tg_run_layout(run);
  TgPort port = {.stream = &run->weighed,
                 .width = layout->width,
                 .height = layout->height,
                 .pixel_size = tg_pixel_size(layout)};
  if (!tg_port_read_extended(&port, area, run->params.boundary, buffer))
    return false;
  for (int y = 0; y < area->height; y++)
    run->routines.planes->split(tg_rows_from(buffer, y).pixels, layout->type, layout->channels,
                                area->width, tg_planar_at(planes, 0, y, 0));
  return true;
}
