/* Sharpening's public functions. */
#include "sharpen.h"

#include "estimate.h"
#include "noise.h"

#include "base/arguments.h"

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
static bool adopt(TgSharpening *sharpening, const TgSharpenParams *params, TgError *error)
{
  const TgPicture *picture = &sharpening->picture;
  sharpening->colors = picture->layout.channels - (picture->alpha != TG_ALPHA_NONE);
  return adopt_params(params, &sharpening->params, error) &&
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
  TgAdaptive adaptive = {TG_ADAPTIVE_PARAMS_INIT, sharpening->picture,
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
  if (!tg_picture_adopt(picture, &sharpening.picture, error) || !adopt(&sharpening, params, error))
    return false;
  if (is_identity(&sharpening.params))
    return tg_run_filter(tg_smooth, tg_smoothing_memory, &(TgConvolution){0}, &sharpening.picture,
                         options, error);
  const TgSharpener *sharpener = sharpeners[sharpening.params.method];
  return tg_run_filter(sharpener->run, sharpener->memory, &sharpening, &sharpening.picture, options,
                       error);
}

size_t tg_sharpen_memory(const TgSharpenParams *params, const TgLayout *layout,
                         const TgRunOptions *given)
{
  TgSharpening sharpening;
  TgRunOptions options;
  if (!tg_adopt_for_counting(layout, given, &sharpening.picture, &options) ||
      !adopt(&sharpening, params, NULL))
    return 0;
  return is_identity(&sharpening.params)
             ? tg_smoothing_memory(&(TgConvolution){0}, &sharpening.picture, &options)
             : sharpeners[sharpening.params.method]->memory(&sharpening, &sharpening.picture,
                                                            &options);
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
                                const TgPicture *picture, const void *result, TgError *error)
{
  return tg_picture_adopt(picture, &sharpening->picture, error) &&
         adopt(sharpening, params, error) &&
         (!is_empty(&sharpening->picture.layout) ||
          tg_fail(error, TG_ERROR_ARGUMENT, "an empty picture cannot be measured")) &&
         (result || tg_fail(error, TG_ERROR_ARGUMENT, "the place for the result is NULL"));
}

typedef struct {
  TgSharpening sharpening;
  TgNoiseProfile *profile;
} Profiling;

static bool find_profile(const void *data, const TgPicture *picture, TgPhase phase)
{
  (void)picture;
  const Profiling *profiling = data;
  TgNoise noise;
  if (!tg_estimate_blurred_noise(&profiling->sharpening, &noise, phase))
    return false;
  tg_noise_to_profile(&noise, profiling->profile);
  return true;
}

static size_t profiling_memory(const void *data, const TgPicture *picture,
                               const TgRunOptions *options)
{
  (void)picture;
  TgAdaptive adaptive = tg_as_adaptive(&((const Profiling *)data)->sharpening);
  return tg_statistics_memory(&adaptive, options->threads);
}

bool tg_sharpen_profile(const TgSharpenParams *params, const TgPicture *picture,
                        const TgRunOptions *options, TgNoiseProfile *profile, TgError *error)
{
  Profiling profiling = {.profile = profile};
  return adopt_for_measuring(&profiling.sharpening, params, picture, profile, error) &&
         tg_run_filter(find_profile, profiling_memory, &profiling, &profiling.sharpening.picture,
                       options, error);
}

bool tg_estimate_blur(const TgPicture *picture, const TgRunOptions *options, double *sigma,
                      TgError *error)
{
  TgSharpening sharpening;
  return adopt_for_measuring(&sharpening, &(TgSharpenParams)TG_SHARPEN_PARAMS_INIT, picture, sigma,
                             error) &&
         tg_find_sigma(&sharpening, options, sigma, error);
}
