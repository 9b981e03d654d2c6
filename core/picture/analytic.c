#include "analytic.h"

#include "base/arguments.h"
#include "driver/port.h"
#include "missing/holes.h"
#include "simd/cpu.h"

#include <math.h>

/* The source's opacity is read again for the output, this many pixels at a time. */
#define ALPHA_RUN 512

TG_DEFINE_VARIANTS(TgAnalyticRoutines, tg_analytic_routines);

static const TgAnalyticRoutines *routines_of(const TgAnalytic *analytic)
{
  return tg_analytic_routines_variants[analytic->variant][analytic->type];
}

/* Beyond a `zero` boundary a picture with alpha is transparent, so even an opaque one is weighted.
 * A layout does not say whether it has alpha; one of 2 or 4 channels may. */
TgAnalytic tg_analytic_of_opaque(const TgLayout *layout, TgBoundary boundary)
{
  bool weighted = boundary == TG_BOUNDARY_ZERO && layout->channels % 2 == 0;
  return (TgAnalytic){{.layout = *layout, .alpha = weighted ? TG_ALPHA_KEEP : TG_ALPHA_NONE},
                      boundary,
                      .type = layout->type,
                      .weighted = weighted};
}

TgLayout tg_analytic_layout(const TgAnalytic *analytic)
{
  TgLayout layout = analytic->picture.layout;
  layout.channels += analytic->weighted && analytic->picture.alpha == TG_ALPHA_NONE;
  layout.type = analytic->type;
  return layout;
}

size_t tg_analytic_pixel_size(const TgAnalytic *analytic)
{
  return tg_analytic_layout(analytic).channels * tg_sample_size(analytic->type);
}

static bool read_planes(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  TgAnalytic *analytic = user;
  const TgStream *stream = &analytic->picture.stream;
  if (!stream->read(stream->user, area, pixels, stride))
    return false;
  for (int y = 0; y < area->height; y++) {
    TgFlaw flaw =
        routines_of(analytic)->to_planes(analytic, (char *)pixels + y * stride, area->width);
    if (flaw != TG_FLAW_NONE) {
      analytic->flaw = flaw;
      return false;
    }
  }
  return true;
}

/* Reads a part of one row, of at most ALPHA_RUN pixels. */
static bool read_opacities(const TgPicture *picture, const TgRect *run, double *opacities)
{
  union {
    float floats[ALPHA_RUN * TG_MAX_CHANNELS];
    double doubles[ALPHA_RUN * TG_MAX_CHANNELS];
  } pixels;
  size_t channels = picture->layout.channels;
  size_t stride = run->width * channels * tg_sample_size(picture->layout.type);
  if (!picture->stream.read(picture->stream.user, run, &pixels, (ptrdiff_t)stride))
    return false;
  for (int x = 0; x < run->width; x++)
    opacities[x] = tg_get_sample(&pixels, picture->layout.type, (x + 1) * channels - 1);
  return true;
}

static bool restore_opacity(const TgPicture *picture, const TgRect *area, int y, void *row)
{
  size_t channels = picture->layout.channels;
  for (int start = 0; start < area->width; start += ALPHA_RUN) {
    TgRect run = {area->x + start, area->y + y, tg_min(ALPHA_RUN, area->width - start), 1};
    double opacities[ALPHA_RUN];
    if (!read_opacities(picture, &run, opacities))
      return false;
    for (int x = 0; x < run.width; x++)
      tg_set_sample(row, picture->layout.type, (start + x + 1) * channels - 1, opacities[x]);
  }
  return true;
}

static bool write_values(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgAnalytic *analytic = user;
  const TgPicture *picture = &analytic->picture;
  bool translucent = analytic->weighted && picture->alpha != TG_ALPHA_NONE;
  for (int y = 0; y < area->height; y++) {
    void *row = (char *)pixels + y * stride;
    routines_of(analytic)->to_pixels(analytic, row, area->width);
    if (translucent && !restore_opacity(picture, area, y, row))
      return false;
  }
  return picture->stream.write(picture->stream.user, area, pixels, stride);
}

TgStream tg_analytic_stream(TgAnalytic *analytic)
{
  return (TgStream){read_planes, write_values, analytic};
}

typedef struct {
  TgAnalytic *analytic;
  TgAnalyticAttempt *attempt;
  const void *data;
} Measurement;

static bool attempt_on(const Measurement *measurement, const TgPicture *picture, bool weighted,
                       bool allows_missing, const TgRunOptions *options, TgError *error)
{
  TgAnalytic *analytic = measurement->analytic;
  analytic->picture = *picture;
  analytic->weighted = weighted;
  analytic->allows_missing = allows_missing;
  analytic->flaw = TG_FLAW_NONE;
  return measurement->attempt(analytic, measurement->data, options, error);
}

static bool run_complete(const void *data, const TgPicture *picture, const TgRunOptions *options,
                         TgError *error)
{
  const Measurement *measurement = data;
  bool has_alpha = picture->alpha != TG_ALPHA_NONE;
  if (!has_alpha || measurement->analytic->boundary != TG_BOUNDARY_ZERO) {
    if (attempt_on(measurement, picture, false, false, options, error))
      return true;
    if (measurement->analytic->flaw != TG_FLAW_TRANSLUCENT)
      return false;
  }
  return attempt_on(measurement, picture, true, false, options, error);
}

static bool run_normalized(const void *data, const TgPicture *picture, const TgRunOptions *options,
                           TgError *error)
{
  return attempt_on(data, picture, true, true, options, error);
}

bool tg_analytic_run(TgAnalytic *analytic, TgAnalyticAttempt *attempt, const void *data,
                     const TgRunOptions *given, TgError *error)
{
  TgPicture picture = analytic->picture;
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (given && !tg_adopt(&options, given, "TgRunOptions", error))
    return false;
  if (picture.read_weights)
    return tg_fail(error, TG_ERROR_ARGUMENT, "an analytic output takes no read_weights");
  if (picture.layout.width == 0 || picture.layout.height == 0)
    return true;

  /* Beyond a `zero` boundary is transparency, which weighs nothing, or black, which counts. */
  bool is_zero = analytic->boundary == TG_BOUNDARY_ZERO;
  analytic->outside_weight = is_zero && picture.alpha == TG_ALPHA_NONE;
  analytic->variant = tg_instruction_set_index();
  Measurement measurement = {analytic, attempt, data};
  if (run_complete(&measurement, &picture, &options, error))
    return true;
  if (analytic->flaw != TG_FLAW_MISSING)
    return false;

  TgHoleFilter filter = {run_complete,
                         run_normalized,
                         &measurement,
                         .copies_opacity = picture.alpha != TG_ALPHA_NONE,
                         .period = fabs(analytic->gain) * analytic->period,
                         .center = analytic->offset};
  analytic->design_smoothing(data, &filter.smoothing);
  return tg_filter_with_holes(&filter, &picture, &options, error);
}
