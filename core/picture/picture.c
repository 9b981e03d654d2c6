/* Wraps a picture's stream in one of planes (pixels.h), and runs a plan on that. */
#include "picture.h"

#include "base/arguments.h"
#include "driver/plan.h"
#include "engines/route.h"
#include "missing/holes.h"
#include "pixels.h"
#include "simd/cpu.h"

#include <stdatomic.h>

TG_DEFINE_VARIANTS(TgPixelRoutines, tg_pixel_routines);

typedef struct {
  TgPicture picture;
  TgWeighing weighing;
  const TgPixelRoutines *routines;
  atomic_bool found_missing;
  atomic_size_t refused_bytes;
} Planes;

/* Reads `channels` samples a pixel into a new buffer. Its `pixels` are NULL on failure. */
static TgView read_aside(Planes *planes, TgTransferFunc read, int channels, const TgRect *area)
{
  size_t stride = (size_t)area->width * channels * tg_sample_size(planes->picture.layout.type);
  TgView view = {tg_alloc(stride * area->height), (ptrdiff_t)stride};
  if (!view.pixels) {
    planes->refused_bytes = stride * area->height;
  } else if (!read(planes->picture.stream.user, area, view.pixels, view.stride)) {
    tg_free(view.pixels);
    view.pixels = NULL;
  }
  return view;
}

static void *row_of(TgView view, int y)
{
  return view.pixels ? tg_rows_from(view, y).pixels : NULL;
}

static bool read_planes(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Planes *planes = user;
  const TgPicture *picture = &planes->picture;
  if (!picture->stream.read(picture->stream.user, area, pixels, stride))
    return false;
  TgView weights = {0};
  if (picture->read_weights) {
    weights = read_aside(planes, picture->read_weights, 1, area);
    if (!weights.pixels)
      return false;
  }

  bool complete = true;
  for (int y = 0; y < area->height && complete; y++)
    complete = planes->routines->weigh(&planes->weighing, (char *)pixels + y * stride,
                                       row_of(weights, y), area->width);
  tg_free(weights.pixels);
  if (!complete)
    planes->found_missing = true;
  return complete;
}

static bool write_planes(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  Planes *planes = user;
  const TgPicture *picture = &planes->picture;
  TgView source = {0};
  if (planes->weighing.weighted || picture->alpha == TG_ALPHA_KEEP) {
    source = read_aside(planes, picture->stream.read, picture->layout.channels, area);
    if (!source.pixels)
      return false;
  }

  for (int y = 0; y < area->height; y++)
    planes->routines->unweigh(&planes->weighing, (char *)pixels + y * stride, row_of(source, y),
                              area->width);
  tg_free(source.pixels);
  return picture->stream.write(picture->stream.user, area, pixels, stride);
}

static bool run(Planes *planes, const TgSmoothing *smoothing, bool allows_missing,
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
                   allows_missing,           outside_counts, noisy ? rounding : 1e-30};

  TgLayout layout = picture->layout;
  layout.channels += weighted;
  TgPlan *plan = tg_plan_new(design, &layout, smoothing->boundary, &smoothing->whole, error);
  if (!plan)
    return false;
  planes->routines = tg_pixel_routines_variants[tg_instruction_set_index()][layout.type];

  TgStream stream = {read_planes, write_planes, planes};
  bool done = tg_plan_stream(plan, is_identity ? &picture->stream : &stream, options, error);
  if (planes->refused_bytes > 0)
    tg_fail_memory(error, tg_size_add(tg_plan_memory(plan, options), planes->refused_bytes));
  tg_plan_free(plan);
  return done;
}

static bool run_complete(const void *smoothing, const TgPicture *picture,
                         const TgRunOptions *options, TgError *error)
{
  return run(&(Planes){.picture = *picture}, smoothing, false, options, error);
}

static bool run_normalized(const void *smoothing, const TgPicture *picture,
                           const TgRunOptions *options, TgError *error)
{
  return run(&(Planes){.picture = *picture}, smoothing, true, options, error);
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

bool tg_smooth_picture(const TgDesign *design, const TgBlurParams *params, const TgPicture *picture,
                       const TgRunOptions *options, TgError *error)
{
  Planes planes = {.picture = *picture};
  TgHoleFilter filter = {run_complete, run_normalized, &filter.smoothing,
                         .smoothing = {*design, params->boundary, params->whole}};
  if (run(&planes, &filter.smoothing, false, options, error))
    return true;
  bool again = planes.found_missing && planes.refused_bytes == 0;
  return again && tg_filter_with_holes(&filter, picture, options, error);
}
