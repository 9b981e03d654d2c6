/* Runs a design on a picture's planes, and again with weights if it has missing pixels. */
#include "picture.h"

#include "base/arguments.h"
#include "driver/plan.h"
#include "engines/route.h"
#include "missing/holes.h"
#include "planes.h"

static bool run(TgPlanes *planes, const TgSmoothing *smoothing, bool allows_missing,
                const TgRunOptions *options, TgError *error)
{
  const TgPicture *picture = &planes->picture;
  const TgDesign *design = &smoothing->design;
  bool is_identity = design->x.count + design->y.count == 0;
  bool weighted = allows_missing || (picture->read_weights && !is_identity);
  /* The zeros beyond a `zero` boundary are known values, so they have full weight. With a selection
   * they have none, since they lie outside it. */
  bool outside_counts =
      weighted && smoothing->boundary == TG_BOUNDARY_ZERO && !picture->read_weights;
  bool noisy = outside_counts || tg_design_is_noisy(design);
  double rounding = picture->layout.type == TG_FLOAT ? 2e-6 : 1e-13;
  planes->weighing =
      (TgWeighing){picture->layout.channels, picture->alpha, weighted,
                   allows_missing,           outside_counts, noisy ? rounding : TG_LEAST_WEIGHT};

  TgLayout layout = picture->layout;
  layout.channels += weighted;
  TgPlan *plan = tg_plan_new(design, &layout, smoothing->boundary, &smoothing->whole, error);
  if (!plan)
    return false;

  TgStream stream = tg_planes_stream(planes);
  bool done = tg_plan_stream(plan, is_identity ? &picture->stream : &stream, options, error);
  if (planes->refused_bytes > 0)
    tg_fail_memory(error, tg_size_add(tg_plan_memory(plan, options), planes->refused_bytes));
  tg_plan_free(plan);
  return done;
}

static bool run_complete(const void *smoothing, const TgPicture *picture,
                         const TgRunOptions *options, TgError *error)
{
  return run(&(TgPlanes){.picture = *picture}, smoothing, false, options, error);
}

static bool run_normalized(const void *smoothing, const TgPicture *picture,
                           const TgRunOptions *options, TgError *error)
{
  return run(&(TgPlanes){.picture = *picture}, smoothing, true, options, error);
}

bool tg_picture_adopt(const TgPicture *given, TgPicture *picture, TgError *error)
{
  *picture = (TgPicture)TG_PICTURE_INIT;
  if (!tg_adopt(picture, given, "TgPicture", error) || !tg_check_layout(&picture->layout, error))
    return false;
  if (!picture->stream.read || !picture->stream.write)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the picture's stream needs both its functions");
  if ((unsigned)picture->alpha > TG_ALPHA_KEEP)
    return tg_fail(error, TG_ERROR_ARGUMENT, "alpha must be a TgAlpha");
  if (picture->alpha != TG_ALPHA_NONE && picture->layout.channels % 2 != 0)
    return tg_fail(error, TG_ERROR_ARGUMENT, "with alpha, channels must be 2 or 4, not %d",
                   picture->layout.channels);
  return true;
}

TgRect tg_picture_wanted(const TgPicture *picture)
{
  TgRect all = {0, 0, picture->layout.width, picture->layout.height};
  return tg_rect_is_empty(picture->wanted) ? all : tg_rect_intersection(picture->wanted, all);
}

bool tg_smooth_picture(const TgDesign *design, const TgBlurParams *params, const TgPicture *picture,
                       const TgRunOptions *options, TgError *error)
{
  TgPlanes planes = {.picture = *picture};
  TgHoleFilter filter = {run_complete, run_normalized, &filter.smoothing,
                         .smoothing = {*design, params->boundary, params->whole}};
  if (run(&planes, &filter.smoothing, false, options, error))
    return true;
  bool again = planes.found_missing && planes.refused_bytes == 0;
  return again && tg_filter_with_holes(&filter, picture, options, error);
}
