#include "analytic.h"

#include "driver/port.h"
#include "simd/routines.h"

#include <math.h>

/* Pixels whose opacity is read again at a time. */
#define ALPHA_RUN 512

TG_DEFINE_VARIANTS(TgAnalyticRoutines, tg_analytic_routines);

static const TgAnalyticRoutines *routines_of(const TgAnalytic *analytic)
{
  return tg_analytic_routines_variants[analytic->variant][analytic->type];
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
    if (!routines_of(analytic)->to_planes(analytic, (char *)pixels + y * stride, area->width)) {
      analytic->needs_weights = true;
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

/* An opacity that is itself missing becomes the mean of its neighbours', or 0. */
static bool estimate_opacity(const TgPicture *picture, int x, int y, double *opacity)
{
  TgRect run = {tg_max(x - 1, 0), tg_max(y - 1, 0), 0, 1};
  run.width = tg_min(x + 2, picture->layout.width) - run.x;
  double sum = 0, neighbours[3];
  int count = 0;
  for (; run.y < tg_min(y + 2, picture->layout.height); run.y++) {
    if (!read_opacities(picture, &run, neighbours))
      return false;
    for (int i = 0; i < run.width; i++) {
      sum += isfinite(neighbours[i]) ? neighbours[i] : 0;
      count += isfinite(neighbours[i]) != 0;
    }
  }
  *opacity = count > 0 ? sum / count : 0;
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
    for (int x = 0; x < run.width; x++) {
      if (!isfinite(opacities[x]) && !estimate_opacity(picture, run.x + x, run.y, &opacities[x]))
        return false;
      tg_set_sample(row, picture->layout.type, (start + x + 1) * channels - 1, opacities[x]);
    }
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

bool tg_analytic_run(TgAnalytic *analytic, TgAnalyticAttempt *attempt, const void *data,
                     const TgRunOptions *given, TgError *error)
{
  const TgPicture *picture = &analytic->picture;
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (given && !tg_adopt(&options, given, "TgRunOptions", error))
    return false;
  if (picture->read_weights)
    return tg_fail(error, TG_ERROR_ARGUMENT, "an analytic output takes no read_weights");
  if (picture->layout.width == 0 || picture->layout.height == 0)
    return true;

  /* Beyond a `zero` boundary is transparency, which weighs nothing, or black, which counts. */
  bool is_zero = analytic->boundary == TG_BOUNDARY_ZERO;
  analytic->outside_weight = is_zero && picture->alpha == TG_ALPHA_NONE;
  analytic->needs_weights = is_zero && picture->alpha != TG_ALPHA_NONE;
  analytic->variant = tg_best_variant();
  analytic->weighted = false;
  if (!analytic->needs_weights && attempt(analytic, data, &options, error))
    return true;
  analytic->weighted = analytic->needs_weights;
  return analytic->weighted && attempt(analytic, data, &options, error);
}
