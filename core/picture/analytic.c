#include "analytic.h"

#include "base/arguments.h"
#include "driver/port.h"
#include "picture.h"
#include "simd/cpu.h"

#include <math.h>

/* The source's opacity is read again for the output, this many pixels at a time. */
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

/* Sets up an attempt. Beyond a `zero` boundary is transparency, which weighs nothing, or black,
 * which counts. So there even an opaque picture with alpha is weighted. */
static TgAnalytic attempt_on(const TgAnalytic *base, const TgPicture *picture, bool weighted)
{
  bool is_zero = base->boundary == TG_BOUNDARY_ZERO, has_alpha = picture->alpha != TG_ALPHA_NONE;
  TgAnalytic attempt = *base;
  attempt.picture = *picture;
  attempt.type = picture->layout.type;
  attempt.weighted = weighted || (is_zero && has_alpha);
  attempt.outside_weight = is_zero && !has_alpha;
  attempt.variant = tg_instruction_set_index();
  return attempt;
}

/* Frees what the attempt allocates, since another may follow. */
static bool make_attempt(TgAnalytic *attempt, TgPhase phase)
{
  TgArena before = phase.context->memory;
  bool done = attempt->filter->attempt(attempt, phase);
  tg_arena_rewind(&phase.context->memory, before);
  return done;
}

static bool attempt_complete(const TgAnalytic *base, const TgPicture *picture, TgFlaw *flaw,
                             TgPhase phase)
{
  TgAnalytic attempt = attempt_on(base, picture, false);
  bool done = make_attempt(&attempt, phase);
  if (!done && attempt.flaw == TG_FLAW_TRANSLUCENT) {
    attempt = attempt_on(base, picture, true);
    done = make_attempt(&attempt, phase);
  }
  *flaw = attempt.flaw;
  return done;
}

static bool run_complete(const void *base, const TgPicture *picture, TgPhase phase)
{
  return attempt_complete(base, picture, &(TgFlaw){0}, phase);
}

static bool run_normalized(const void *base, const TgPicture *picture, TgPhase phase)
{
  TgAnalytic attempt = attempt_on(base, picture, true);
  attempt.allows_missing = true;
  return make_attempt(&attempt, phase);
}

static bool run(const void *data, const TgPicture *picture, TgPhase phase)
{
  const TgAnalytic *base = data;
  TgFlaw flaw;
  if (attempt_complete(base, picture, &flaw, phase))
    return true;
  if (flaw != TG_FLAW_MISSING)
    return false;
  TgHoleFilter filter = {run_complete,
                         run_normalized,
                         base,
                         base->filter->smoothing(base->params),
                         .copies_opacity = picture->alpha != TG_ALPHA_NONE,
                         .period = fabs(base->gain) * base->period,
                         .center = base->offset};
  return tg_filter_with_holes(&filter, picture, phase);
}

static size_t attempts_memory(const TgAnalytic *base, const TgPicture *picture, bool is_translucent,
                              const TgRunOptions *options)
{
  size_t bytes = 0;
  for (int weighted = 0; weighted <= (is_translucent || options->expects_missing); weighted++) {
    TgAnalytic attempt = attempt_on(base, picture, weighted);
    bytes = tg_size_max(bytes, base->filter->memory(&attempt, options->threads));
  }
  if (!options->expects_missing)
    return bytes;
  TgConvolution smoothing = base->filter->smoothing(base->params);
  return tg_holes_memory(picture, &smoothing, bytes, options->threads);
}

static size_t memory(const void *base, const TgPicture *picture, const TgRunOptions *options)
{
  return attempts_memory(base, picture, picture->alpha != TG_ALPHA_NONE, options);
}

bool tg_analytic_run(const TgAnalytic *analytic, const TgRunOptions *options, TgError *error)
{
  if (analytic->picture.read_weights)
    return tg_fail(error, TG_ERROR_ARGUMENT, "an analytic output takes no read_weights");
  return tg_run_filter(run, memory, analytic, &analytic->picture, options, error);
}

size_t tg_analytic_memory(const TgAnalytic *analytic, const TgLayout *layout,
                          const TgRunOptions *given)
{
  TgPicture picture;
  TgRunOptions options;
  return tg_adopt_for_counting(layout, given, &picture, &options)
             ? attempts_memory(analytic, &picture, false, &options)
             : 0;
}
