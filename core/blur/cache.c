/* The public functions of TgBlurCache, which keeps a TgCoarse while the arguments stay the same. */
#include "base/arguments.h"
#include "base/memory.h"
#include "base/rects.h"
#include "blur.h"
#include "coarse.h"
#include "driver/plan.h"
#include "methods/methods.h"
#include "picture/picture.h"
#include "picture/planes.h"

#include <string.h>

/* On a finer grid the terms would take too much memory, and the blur's reach is short anyway. */
#define MIN_SPACING 8

struct TgBlurCache {
  TgCoarse coarse; /* without terms if the cache is empty */
  TgBlurParams params;
  TgAlpha alpha;
  bool weighted;
};

static bool is_coarse(const TgKernel *kernel)
{
  return kernel->count == 1 && kernel->factors[0].engine == TG_ENGINE_MULTIRATE &&
         kernel->factors[0].multirate.spacing >= MIN_SPACING;
}

static bool design_for_cache(const TgBlurParams *given, TgBlurParams *params, TgDesign *design,
                             TgError *error)
{
  if (!tg_blur_adopt(given, params, error))
    return false;
  tg_design(params, tg_negligible(TG_FLOAT), design);
  return (is_coarse(&design->x) && is_coarse(&design->y) && params->boundary != TG_BOUNDARY_WRAP) ||
         tg_fail(error, TG_ERROR_ARGUMENT, "a cache does not suit this blur");
}

bool tg_blur_cache_suits(const TgBlurParams *params)
{
  TgBlurParams adopted;
  TgDesign design;
  return design_for_cache(params, &adopted, &design, NULL);
}

TgBlurCache *tg_blur_cache_new(void)
{
  TgBlurCache *cache = tg_alloc(sizeof *cache);
  if (cache)
    memset(cache, 0, sizeof *cache);
  return cache;
}

static void empty(TgBlurCache *cache)
{
  tg_free(cache->coarse.terms);
  tg_arena_clear(&cache->coarse.arena);
  memset(cache, 0, sizeof *cache);
}

void tg_blur_cache_free(TgBlurCache *cache)
{
  if (cache)
    empty(cache);
  tg_free(cache);
}

static TgRect bounds_of(const TgLayout *layout)
{
  return (TgRect){0, 0, layout->width, layout->height};
}

void tg_blur_cache_forget(TgBlurCache *cache, const TgRect *area)
{
  if (!cache || !cache->coarse.terms)
    return;
  TgCoarse *coarse = &cache->coarse;
  TgRect all = bounds_of(&coarse->layout);
  TgRect blocks = tg_coarse_blocks(area ? tg_rect_intersection(*area, all) : all);
  for (int y = blocks.y; y < blocks.y + blocks.height; y++)
    memset(&coarse->is_known[(size_t)y * coarse->x.blocks + blocks.x], 0, blocks.width);
}

static bool holds(const TgBlurCache *cache, const TgBlurParams *params, const TgPicture *picture,
                  const TgLayout *planes)
{
  const TgBlurParams *old = &cache->params;
  const TgLayout *layout = &cache->coarse.layout;
  return cache->coarse.terms && old->sigma_x == params->sigma_x &&
         old->sigma_y == params->sigma_y && old->tolerance == params->tolerance &&
         old->boundary == params->boundary && cache->alpha == picture->alpha &&
         cache->weighted == (picture->read_weights != NULL) && layout->width == planes->width &&
         layout->height == planes->height && layout->channels == planes->channels &&
         layout->type == planes->type;
}

static bool prepare(TgBlurCache *cache, const TgBlurParams *params, const TgDesign *design,
                    const TgPicture *picture, const TgRunOptions *options, TgError *error)
{
  TgLayout planes = picture->layout;
  planes.channels += picture->read_weights != NULL;
  if (holds(cache, params, picture, &planes))
    return true;
  empty(cache);
  cache->params = *params;
  cache->alpha = picture->alpha;
  cache->weighted = picture->read_weights != NULL;
  TgCoarse *coarse = &cache->coarse;
  if (!tg_coarse_init(coarse, design, &planes, params->boundary))
    return tg_fail_memory(error, coarse->arena.bytes);
  coarse->terms = tg_alloc_within(tg_coarse_term_bytes(coarse), 0, options, error);
  return coarse->terms != NULL;
}

bool tg_blur_cached(TgBlurCache *cache, const TgBlurParams *given_params,
                    const TgPicture *given_picture, const TgRunOptions *given_options,
                    TgError *error)
{
  TgBlurParams params;
  TgDesign design;
  TgPlanes planes = {0};
  const TgPicture *picture = &planes.picture;
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (!cache)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the cache is NULL");
  if (!design_for_cache(given_params, &params, &design, error) ||
      !tg_picture_adopt(given_picture, &planes.picture, error) ||
      (given_options && !tg_adopt(&options, given_options, "TgRunOptions", error)))
    return false;
  TgRect area = tg_picture_wanted(picture);
  if (tg_rect_is_empty(area))
    return true;
  if (!prepare(cache, &params, &design, picture, &options, error))
    return false;

  planes.weighing = (TgWeighing){picture->layout.channels, picture->alpha, cache->weighted,
                                 .least = TG_LEAST_WEIGHT};
  TgStream stream = tg_planes_stream(&planes);
  if (tg_coarse_run(&cache->coarse, &stream, area, &options, error))
    return true;
  if (planes.refused_bytes > 0)
    return tg_fail_memory(error,
                          tg_size_add(tg_coarse_term_bytes(&cache->coarse), planes.refused_bytes));
  return planes.found_missing && tg_fail(error, TG_ERROR_MISSING, "a pixel is missing");
}

size_t tg_blur_cache_memory(const TgBlurParams *given_params, const TgLayout *layout,
                            const TgRunOptions *given_options)
{
  TgBlurParams params;
  TgDesign design;
  TgRunOptions options = TG_RUN_OPTIONS_INIT;
  if (!design_for_cache(given_params, &params, &design, NULL) || !tg_check_layout(layout, NULL) ||
      tg_rect_is_empty(bounds_of(layout)) ||
      (given_options && !tg_adopt(&options, given_options, "TgRunOptions", NULL)))
    return 0;
  TgCoarse coarse;
  size_t bytes = tg_coarse_init(&coarse, &design, layout, params.boundary)
                     ? tg_size_add(tg_coarse_term_bytes(&coarse),
                                   tg_coarse_run_bytes(&coarse, bounds_of(layout), &options))
                     : coarse.arena.bytes;
  tg_arena_clear(&coarse.arena);
  return bytes;
}
