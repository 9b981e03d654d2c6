#include "picture.h"

#include "base/arguments.h"
#include "engines/route.h"
#include "planes.h"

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

bool tg_adopt_for_counting(const TgLayout *layout, const TgRunOptions *given, TgPicture *picture,
                           TgRunOptions *options)
{
  if (!tg_check_layout(layout, NULL) || layout->width == 0 || layout->height == 0)
    return false;
  *picture =
      (TgPicture){.layout = *layout, .alpha = layout->channels % 2 ? TG_ALPHA_NONE : TG_ALPHA_KEEP};
  return tg_options_adopt(given, options, NULL);
}

bool tg_check_memory(TgPictureMemory *memory, const void *data, const TgPicture *picture,
                     TgContext *context)
{
  return context->options.memory_limit == 0 ||
         tg_context_has_room(context, memory(data, picture, &context->options));
}

/* Counting the memory can take as long as planning the run, so it is done only when it is needed.
 */
bool tg_run_filter(TgPictureFunc *run, TgPictureMemory *memory, const void *data,
                   const TgPicture *picture, const TgRunOptions *given, TgError *error)
{
  TgContext context;
  if (!tg_context_begin(&context, given, error))
    return false;
  if (picture->layout.width == 0 || picture->layout.height == 0)
    return true;
  const TgRunOptions *options = &context.options;
  if (options->expects_missing && !tg_check_memory(memory, data, picture, &context))
    return tg_context_end(&context, false, error);

  bool done = tg_context_end(&context, run(data, picture, (TgPhase){&context, 1}), error);
  if (context.refused_bytes > 0 && error)
    tg_fail_memory(error, tg_size_max(context.refused_bytes, memory(data, picture, options)));
  return done;
}

static bool is_identity(const TgConvolution *smoothing)
{
  return smoothing->design.x.count + smoothing->design.y.count == 0;
}

/* The convolution of the picture's planes, without its stream. */
static TgConvolution convolution_of(const TgConvolution *smoothing, const TgPicture *picture,
                                    bool allows_missing)
{
  TgConvolution convolution = *smoothing;
  convolution.layout = picture->layout;
  if (!is_identity(smoothing)) {
    bool weighted = allows_missing || picture->read_weights;
    convolution.layout.channels += weighted;
    convolution.stream_bytes = tg_planes_stream_bytes(picture, weighted);
  }
  return convolution;
}

static bool smooth_planes(const TgConvolution *smoothing, TgPlanes *planes, bool allows_missing,
                          TgPhase phase)
{
  const TgPicture *picture = &planes->picture;
  TgConvolution convolution = convolution_of(smoothing, picture, allows_missing);
  bool weighted = convolution.layout.channels > picture->layout.channels;
  /* The zeros beyond a `zero` boundary are known values, so they have full weight. With a selection
   * they have none, since they lie outside it. */
  bool outside_counts =
      weighted && smoothing->boundary == TG_BOUNDARY_ZERO && !picture->read_weights;
  bool noisy = outside_counts || tg_design_is_noisy(&smoothing->design);
  double rounding = picture->layout.type == TG_FLOAT ? 2e-6 : 1e-13;
  planes->weighing =
      (TgWeighing){picture->layout.channels, picture->alpha, weighted,
                   allows_missing,           outside_counts, noisy ? rounding : TG_LEAST_WEIGHT};
  planes->context = phase.context;
  convolution.stream = is_identity(smoothing) ? picture->stream : tg_planes_stream(planes);
  return tg_convolve(&convolution, phase);
}

static bool run_complete(const void *smoothing, const TgPicture *picture, TgPhase phase)
{
  return smooth_planes(smoothing, &(TgPlanes){.picture = *picture}, false, phase);
}

static bool run_normalized(const void *smoothing, const TgPicture *picture, TgPhase phase)
{
  return smooth_planes(smoothing, &(TgPlanes){.picture = *picture}, true, phase);
}

bool tg_smooth(const void *data, const TgPicture *picture, TgPhase phase)
{
  const TgConvolution *smoothing = data;
  TgPlanes planes = {.picture = *picture};
  if (smooth_planes(smoothing, &planes, false, phase))
    return true;
  TgHoleFilter filter = {run_complete, run_normalized, smoothing, .smoothing = *smoothing};
  return planes.found_missing && tg_filter_with_holes(&filter, picture, phase);
}

size_t tg_smoothing_memory(const void *smoothing, const TgPicture *picture,
                           const TgRunOptions *options)
{
  TgConvolution complete = convolution_of(smoothing, picture, false);
  size_t bytes = tg_convolution_memory(&complete, options->threads);
  if (!options->expects_missing || is_identity(smoothing))
    return bytes;
  TgConvolution normalized = convolution_of(smoothing, picture, true);
  bytes = tg_size_max(bytes, tg_convolution_memory(&normalized, options->threads));
  return tg_holes_memory(picture, smoothing, bytes, options->threads);
}
