/* The variable blur's public functions. */
#include "base/arguments.h"
#include "base/sizes.h"
#include "driver/plan.h"
#include "driver/team.h"
#include "missing/holes.h"
#include "picture/picture.h"
#include "run.h"

#define PROGRESS_AFTER_SURVEY 0.1
#define PROGRESS_AFTER_GRIDS 0.4
/* A blurred opacity up to this is rounding. */
#define LEAST_OPACITY 2e-6

typedef struct {
  TgVariableParams params;
  TgStream original;
  bool found_missing;
} Request;

static bool adopt(const TgVariableParams *given, TgVariableParams *params, TgError *error)
{
  *params = (TgVariableParams)TG_VARIABLE_PARAMS_INIT;
  return tg_adopt(params, given, "TgVariableParams", error) &&
         tg_check_range("max_sigma", params->max_sigma, 0, TG_MAX_SIGMA, error) &&
         tg_check_range("boundary", params->boundary, 0, TG_BOUNDARY_ZERO, error) &&
         tg_check_range("tolerance", params->tolerance, TG_MIN_VARIABLE_TOLERANCE, TG_MAX_TOLERANCE,
                        error);
}

/* Sets up all that needs no memory. The picture's wanted part is not empty. */
static void begin(TgVariableRun *run, const TgVariableParams *params, const TgPicture *picture,
                  const TgRunOptions *options)
{
  *run = (TgVariableRun){*params, *options, tg_scales(params->tolerance), tg_variable_routines(),
                         .planes.picture = *picture};
  run->planes.weighing =
      (TgWeighing){picture->layout.channels, picture->alpha, .least = LEAST_OPACITY};
  run->weighed = tg_planes_stream(&run->planes);
  /* Tiles and grids repeat, so any corner that is a whole number of the widest spacing away will
   * do. */
  TgRect *whole = &run->params.whole;
  whole->x %= 1 << (TG_LEVELS - 1);
  whole->y %= 1 << (TG_LEVELS - 1);
  run->tiles_x = -tg_fold(-whole->x, TG_TILE, TG_BOUNDARY_WRAP);
  run->tiles_y = -tg_fold(-whole->y, TG_TILE, TG_BOUNDARY_WRAP);
  run->columns = tg_ceil_div(picture->layout.width - run->tiles_x, TG_TILE);
  run->rows = tg_ceil_div(picture->layout.height - run->tiles_y, TG_TILE);
  run->wanted = tg_tiles_touching(run, tg_picture_wanted(picture));
  run->spreads.stride = tg_buffer_stride(picture->layout.width, sizeof(float)) / sizeof(float);
}

static size_t tiles_bytes(const TgVariableRun *run)
{
  return tg_size_mul((size_t)run->columns * run->rows, sizeof *run->tiles);
}

static size_t spreads_bytes(const TgVariableRun *run)
{
  return tg_size_mul(run->spreads.stride * sizeof(float), tg_run_layout(run)->height);
}

static bool attempt(Request *request, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  TgVariableRun run;
  begin(&run, &request->params, picture, options);
  run.original = request->original;
  run.tiles = tg_run_alloc(&run, tiles_bytes(&run), error);
  run.spreads.samples = run.tiles ? tg_run_alloc(&run, spreads_bytes(&run), error) : NULL;
  bool done = run.spreads.samples && tg_survey(&run, PROGRESS_AFTER_SURVEY, error) &&
              tg_make_grids(&run, PROGRESS_AFTER_SURVEY, PROGRESS_AFTER_GRIDS, error) &&
              tg_blur_tiles(&run, PROGRESS_AFTER_GRIDS, error);
  request->found_missing = run.planes.found_missing;
  tg_clear_grids(&run);
  tg_free(run.spreads.samples);
  tg_free(run.tiles);
  return done;
}

static bool attempt_again(const void *request, const TgPicture *picture,
                          const TgRunOptions *options, TgError *error)
{
  Request own = *(const Request *)request;
  return attempt(&own, picture, options, error);
}

bool tg_variable_picture(const TgVariableParams *params, const TgPicture *given_picture,
                         const TgRunOptions *given_options, TgError *error)
{
  Request request = {0};
  TgPicture picture;
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (!adopt(params, &request.params, error) || !tg_picture_adopt(given_picture, &picture, error) ||
      (given_options && !tg_adopt(&options, given_options, "TgRunOptions", error)))
    return false;
  if (!request.params.read_map)
    return tg_fail(error, TG_ERROR_ARGUMENT, "read_map is NULL");
  if (picture.read_weights)
    return tg_fail(error, TG_ERROR_ARGUMENT, "a variable blur takes no read_weights");
  if (tg_rect_is_empty(tg_picture_wanted(&picture)))
    return true;
  request.original = picture.stream;
  return attempt(&request, &picture, &options, error) ||
         (request.found_missing &&
          tg_fill_and_filter(attempt_again, &request, &picture, &options, error));
}

/* A pixel depends on its own tile's map too, by which the nodes are chosen. */
int tg_variable_reach(const TgVariableParams *given)
{
  TgVariableParams params;
  if (!adopt(given, &params, NULL) || params.max_sigma < TG_LEAST_SIGMA)
    return 0;
  TgScales scales = tg_scales(params.tolerance);
  int reach = TG_TILE;
  for (int range = 0; range <= tg_range_of((float)params.max_sigma); range++)
    reach = tg_max(reach, tg_scales_reach(&scales, tg_level_of_range(&scales, range),
                                          fmin(tg_range_start(range + 1), params.max_sigma)));
  return reach + (params.occlusion && params.has_edges ? TG_MAP_MARGIN : 0);
}

size_t tg_variable_memory(const TgVariableParams *given, const TgLayout *layout,
                          const TgRunOptions *given_options)
{
  TgVariableParams params;
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (!adopt(given, &params, NULL) || !tg_check_layout(layout, NULL) ||
      (given_options && !tg_adopt(&options, given_options, "TgRunOptions", NULL)) ||
      layout->width == 0 || layout->height == 0)
    return 0;
  TgVariableRun run;
  begin(&run, &params, &(TgPicture){.layout = *layout}, &options);
  size_t workspace = tg_tile_workspace();
  size_t held = tg_size_add(tg_grids_memory(&run, &workspace), run.rows * sizeof(float));
  held = tg_size_add(held, tg_size_add(tiles_bytes(&run), spreads_bytes(&run)));
  return tg_size_add(held, tg_aligned(workspace) * tg_team_size(&options));
}
