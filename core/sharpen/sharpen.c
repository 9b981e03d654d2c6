/* Sharpening's public functions. */
#include "sharpen.h"

#include "estimate.h"
#include "noise.h"

#include "base/arguments.h"
#include "driver/plan.h"
#include "picture/picture.h"

static const TgSharpener *const sharpeners[] = {
    [TG_SHARPEN_RESTORE] = &tg_restorer,
    [TG_SHARPEN_UNSHARP] = &tg_unsharp_mask,
    [TG_SHARPEN_INVERSE] = &tg_inverter,
};

static bool adopt_params(const TgSharpenParams *given, TgSharpenParams *params, TgError *error)
{
  const TgMethodInfo *vyv = tg_method_info(TG_METHOD_VYV);
  *params = (TgSharpenParams)TG_SHARPEN_PARAMS_INIT;
  return tg_adopt(params, given, "TgSharpenParams", error) &&
         tg_check_range("method", params->method, 0, TG_SHARPEN_INVERSE, error) &&
         tg_check_range("sigma", params->sigma, 0,
                        params->method == TG_SHARPEN_UNSHARP ? TG_MAX_SIGMA : TG_MAX_UNDONE_SIGMA,
                        error) &&
         tg_check_range("amount", params->amount, 0, TG_MAX_SHARPEN_AMOUNT, error) &&
         tg_check_range("boundary", params->boundary, 0, TG_BOUNDARY_ZERO, error) &&
         tg_check_range("noise", params->noise, 0, 1, error) &&
         (!params->profile || tg_noise_profile_check(params->profile, error)) &&
         tg_check_range("tolerance", params->tolerance, TG_MIN_TOLERANCE, TG_MAX_TOLERANCE,
                        error) &&
         (params->k == 0 || params->method != TG_SHARPEN_INVERSE ||
          tg_check_range("k", params->k, vyv->k_min, vyv->k_max, error));
}

/* Checks the arguments and fills in `sharpening`, whose picture the caller has already set. */
static bool adopt(TgSharpening *sharpening, const TgSharpenParams *params,
                  const TgRunOptions *options, TgError *error)
{
  const TgPicture *picture = &sharpening->picture;
  sharpening->options = (TgRunOptions)TG_RUN_OPTIONS_INIT;
  sharpening->colors = picture->layout.channels - (picture->alpha != TG_ALPHA_NONE);
  return adopt_params(params, &sharpening->params, error) &&
         (!options || tg_adopt(&sharpening->options, options, "TgRunOptions", error)) &&
         (sharpening->colors == 1 || sharpening->colors == TG_MAX_COLORS ||
          tg_fail(error, TG_ERROR_ARGUMENT, "the picture must have 1 or 3 colors, not %d",
                  sharpening->colors)) &&
         (!picture->read_weights ||
          tg_fail(error, TG_ERROR_ARGUMENT, "sharpening takes no read_weights"));
}

static bool is_empty(const TgLayout *layout)
{
  return layout->width == 0 || layout->height == 0;
}

static bool is_identity(const TgSharpenParams *params)
{
  return params->sigma == 0 || params->amount == 0;
}

TgAdaptive tg_as_adaptive(const TgSharpening *sharpening)
{
  TgAdaptive adaptive = {TG_ADAPTIVE_PARAMS_INIT, sharpening->picture, sharpening->options,
                         .colors = sharpening->colors};
  /* Transparency beyond the edge is a gap, to be filled with what lies inside. */
  if (sharpening->picture.alpha == TG_ALPHA_NONE || sharpening->params.boundary != TG_BOUNDARY_ZERO)
    adaptive.params.boundary = sharpening->params.boundary;
  return adaptive;
}

bool tg_sharpen_picture(const TgSharpenParams *params, const TgPicture *picture,
                        const TgRunOptions *options, TgError *error)
{
  TgSharpening sharpening;
  if (!tg_picture_adopt(picture, &sharpening.picture, error) ||
      !adopt(&sharpening, params, options, error))
    return false;
  if (is_empty(&sharpening.picture.layout) || is_identity(&sharpening.params))
    return tg_smooth_picture(&(TgDesign){0}, &(TgBlurParams){0}, &sharpening.picture, options,
                             error);

  const TgSharpener *sharpener = sharpeners[sharpening.params.method];
  size_t limit = sharpening.options.memory_limit;
  size_t needed = limit > 0 ? sharpener->memory(&sharpening) : 0;
  return needed > limit ? tg_fail_memory(error, needed) : sharpener->run(&sharpening, error);
}

size_t tg_sharpen_memory(const TgSharpenParams *params, const TgLayout *layout,
                         const TgRunOptions *options)
{
  if (!tg_check_layout(layout, NULL) || is_empty(layout))
    return 0;
  TgAlpha alpha = layout->channels % 2 ? TG_ALPHA_NONE : TG_ALPHA_BLUR;
  TgSharpening sharpening = {.picture = {.layout = *layout, .alpha = alpha}};
  if (!adopt(&sharpening, params, options, NULL))
    return 0;
  return is_identity(&sharpening.params)
             ? tg_design_memory(&(TgDesign){0}, layout, TG_BOUNDARY_MIRROR, options)
             : sharpeners[sharpening.params.method]->memory(&sharpening);
}

int tg_sharpen_reach(const TgSharpenParams *given)
{
  TgSharpenParams params;
  return adopt_params(given, &params, NULL) && !is_identity(&params)
             ? sharpeners[params.method]->reach(&params)
             : 0;
}

int tg_sharpen_tile_side(const TgSharpenParams *given)
{
  TgSharpenParams params;
  return adopt_params(given, &params, NULL) && !is_identity(&params) &&
                 params.method == TG_SHARPEN_RESTORE
             ? tg_restore_tile_side(&params)
             : 0;
}

static bool adopt_for_measuring(TgSharpening *sharpening, const TgSharpenParams *params,
                                const TgPicture *picture, const TgRunOptions *options,
                                const void *result, TgError *error)
{
  return tg_picture_adopt(picture, &sharpening->picture, error) &&
         adopt(sharpening, params, options, error) &&
         (!is_empty(&sharpening->picture.layout) ||
          tg_fail(error, TG_ERROR_ARGUMENT, "an empty picture cannot be measured")) &&
         (result || tg_fail(error, TG_ERROR_ARGUMENT, "the place for the result is NULL"));
}

bool tg_sharpen_profile(const TgSharpenParams *params, const TgPicture *picture,
                        const TgRunOptions *options, TgNoiseProfile *profile, TgError *error)
{
  TgSharpening sharpening;
  TgNoise noise;
  if (!adopt_for_measuring(&sharpening, params, picture, options, profile, error) ||
      !tg_estimate_blurred_noise(&sharpening, 1, &noise, error))
    return false;
  tg_noise_to_profile(&noise, profile);
  return true;
}

bool tg_estimate_blur(const TgPicture *picture, const TgRunOptions *options, double *sigma,
                      TgError *error)
{
  TgSharpening sharpening;
  return adopt_for_measuring(&sharpening, &(TgSharpenParams)TG_SHARPEN_PARAMS_INIT, picture,
                             options, sigma, error) &&
         tg_find_sigma(&sharpening, sigma, error);
}
