/* The picture plus amount × (picture − blur), added up as the blur writes its result. */
#include "sharpen.h"

#include "driver/plan.h"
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

static size_t memory(const TgSharpening *sharpening)
{
  TgBlurParams blur = blur_of(&sharpening->params);
  TgError error = {0};
  TgPlan *plan = tg_blur_plan(&blur, &sharpening->picture.layout, &error);
  size_t bytes = plan ? tg_plan_memory(plan, &sharpening->options) : error.bytes_needed;
  tg_plan_free(plan);
  return bytes;
}

static bool run(const TgSharpening *sharpening, TgError *error)
{
  TgDifference mask = {sharpening->picture, sharpening->params.amount, .adds_source = true};
  TgBlurParams blur = blur_of(&sharpening->params);
  TgPicture picture = tg_picture_of_difference(&mask);
  return tg_blur_picture(&blur, &picture, &sharpening->options, error);
}

static int reach(const TgSharpenParams *params)
{
  TgBlurParams blur = blur_of(params);
  int across, down;
  tg_blur_reach(&blur, &across, &down);
  return across;
}

const TgSharpener tg_unsharp_mask = {run, memory, reach};
