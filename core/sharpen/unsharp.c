/* The picture plus amount × (picture − blur), added up as the blur writes its result. */
#include "sharpen.h"

#include "blur/blur.h"
#include "picture/difference.h"

#include <math.h>

static TgBlurParams blur_of(const TgSharpenParams *params)
{
  TgBlurParams blur = TG_BLUR_PARAMS_INIT;
  blur.sigma_x = blur.sigma_y = params->sigma;
  blur.boundary = params->boundary;
  blur.tolerance = fmax(params->tolerance / fmax(params->amount, 1), TG_MIN_TOLERANCE);
  blur.whole = params->whole;
  return blur;
}

static size_t memory(const void *data, const TgPicture *picture, const TgRunOptions *options)
{
  TgBlurParams params = blur_of(&((const TgSharpening *)data)->params);
  TgConvolution blur = tg_blur_convolution(&params, &picture->layout);
  TgPicture masked = tg_picture_of_difference(&(TgDifferenceFilter){.picture = *picture});
  return tg_smoothing_memory(&blur, &masked, options);
}

static bool run(const void *data, const TgPicture *picture, TgPhase phase)
{
  const TgSharpening *sharpening = data;
  TgBlurParams params = blur_of(&sharpening->params);
  TgConvolution blur = tg_blur_convolution(&params, &picture->layout);
  TgDifferenceFilter mask = {*picture, sharpening->params.amount, .adds_source = true};
  TgPicture masked = tg_picture_of_difference(&mask);
  return tg_smooth(&blur, &masked, phase);
}

static int reach(const TgSharpenParams *params)
{
  TgBlurParams blur = blur_of(params);
  int across, down;
  tg_blur_reach(&blur, &across, &down);
  return across;
}

const TgSharpener tg_unsharp_mask = {run, memory, reach};
