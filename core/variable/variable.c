/* The variable blur's public functions. */
#include "base/arguments.h"
#include "base/sizes.h"
#include "picture/picture.h"
#include "run.h"

/* The share of the progress that summarizing the map takes. */
#define SUMMARY_SHARE 0.1

/* A blurred opacity up to this is rounding. */
#define LEAST_OPACITY 2e-6

typedef struct {
  TgVariableParams params;
  TgStream original;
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

/* Fills in the members that need no allocation. The picture's wanted part is not empty. */
static void begin(TgVariableRun *run, const TgVariableParams *params, const TgPicture *picture)
{
  *run = (TgVariableRun){*params, tg_scales(params->tolerance), tg_variable_routines(),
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

static bool attempt(const Request *request, const TgPicture *picture, bool *found_missing,
                    TgPhase phase)
{
  TgContext *context = phase.context;
  TgArena before = context->memory;
  TgVariableRun run;
  begin(&run, &request->params, picture);
  run.planes.context = context;
  run.original = request->original;
  run.tiles = tg_context_alloc(context, tiles_bytes(&run));
  run.spreads.samples = tg_context_alloc(context, spreads_bytes(&run));
  bool done = run.tiles && run.spreads.samples &&
              tg_summarize_map(&run, tg_phase_part(phase, SUMMARY_SHARE)) &&
              tg_make_grids(&run, phase) && tg_blur_tiles(&run, phase);
  *found_missing = run.planes.found_missing;
  tg_arena_rewind(&context->memory, before);
  return done;
}

static bool attempt_again(const void *request, const TgPicture *picture, TgPhase phase)
{
  return attempt(request, picture, &(bool){false}, phase);
}

static bool run_variable(const void *request, const TgPicture *picture, TgPhase phase)
{
  bool found_missing;
  return attempt(request, picture, &found_missing, phase) ||
         (found_missing && tg_fill_and_filter(attempt_again, request, picture, phase));
}

/* The bytes that the worst map takes. */
static size_t memory(const void *data, const TgPicture *picture, const TgRunOptions *options)
{
  TgVariableRun run;
  begin(&run, &((const Request *)data)->params, picture);
  size_t workspace = tg_tile_workspace();
  size_t bytes = tg_size_add(tg_grids_memory(&run, &workspace), run.rows * sizeof(float));
  bytes = tg_size_add(bytes, tg_size_add(tiles_bytes(&run), spreads_bytes(&run)));
  return tg_filled_memory(picture, tg_size_add(bytes, tg_aligned(workspace) * options->threads),
                          options);
}

bool tg_variable_picture(const TgVariableParams *params, const TgPicture *given_picture,
                         const TgRunOptions *options, TgError *error)
{
  Request request;
  TgPicture picture;
  if (!adopt(params, &request.params, error) || !tg_picture_adopt(given_picture, &picture, error))
    return false;
  if (!request.params.read_map)
    return tg_fail(error, TG_ERROR_ARGUMENT, "read_map is NULL");
  if (picture.read_weights)
    return tg_fail(error, TG_ERROR_ARGUMENT, "a variable blur takes no read_weights");
  request.original = picture.stream;
  return tg_rect_is_empty(tg_picture_wanted(&picture)) ||
         tg_run_filter(run_variable, memory, &request, &picture, options, error);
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

size_t tg_variable_memory(const TgVariableParams *params, const TgLayout *layout,
                          const TgRunOptions *given)
{
  Request request;
  TgPicture picture;
  TgRunOptions options;
  return adopt(params, &request.params, NULL) &&
                 tg_adopt_for_counting(layout, given, &picture, &options)
             ? memory(&request, &picture, &options)
             : 0;
}
