/* The public functions of TgBlurCache, which keeps a TgCoarse while the arguments stay the same. */
#include "base/arguments.h"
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

typedef struct {
  TgBlurCache *cache;
  TgBlurParams params;
  TgDesign design;
} Request;

static TgLayout planes_of(const TgPicture *picture)
{
  TgLayout planes = picture->layout;
  planes.channels += picture->read_weights != NULL;
  return planes;
}

static size_t bytes_for(const TgCoarse *coarse, const TgPicture *picture, int threads)
{
  size_t stream_bytes = tg_planes_stream_bytes(picture, picture->read_weights != NULL);
  return tg_size_add(
      tg_size_add(coarse->arena.bytes, tg_coarse_term_bytes(coarse)),
      tg_coarse_run_bytes(coarse, tg_picture_wanted(picture), stream_bytes, threads));
}

static size_t memory(const void *data, const TgPicture *picture, const TgRunOptions *options)
{
  const Request *request = data;
  TgLayout planes = planes_of(picture);
  TgCoarse coarse;
  size_t bytes = tg_coarse_init(&coarse, &request->design, &planes, request->params.boundary)
                     ? bytes_for(&coarse, picture, options->threads)
                     : coarse.arena.bytes;
  tg_arena_clear(&coarse.arena);
  return bytes;
}

/* Checks the limit for the whole run, and makes the cache fit the request. */
static bool prepare(const Request *request, const TgPicture *picture, TgContext *context)
{
  TgBlurCache *cache = request->cache;
  TgCoarse *coarse = &cache->coarse;
  TgLayout planes = planes_of(picture);
  if (!holds(cache, &request->params, picture, &planes)) {
    empty(cache);
    cache->params = request->params;
    cache->alpha = picture->alpha;
    cache->weighted = picture->read_weights != NULL;
    if (!tg_coarse_init(coarse, &request->design, &planes, request->params.boundary))
      return tg_context_refuse(context, coarse->arena.bytes);
  }
  if (!tg_context_has_room(context, bytes_for(coarse, picture, context->options.threads)))
    return false;
  if (!coarse->terms)
    coarse->terms = tg_alloc(tg_coarse_term_bytes(coarse));
  return coarse->terms || tg_context_refuse(context, tg_coarse_term_bytes(coarse));
}

static bool run(const void *data, const TgPicture *picture, TgPhase phase)
{
  const Request *request = data;
  TgPlanes planes = {*picture,
                     {picture->layout.channels, picture->alpha, picture->read_weights != NULL,
                      .least = TG_LEAST_WEIGHT},
                     .context = phase.context};
  TgStream stream = tg_planes_stream(&planes);
  if (prepare(request, picture, phase.context) &&
      tg_coarse_run(&request->cache->coarse, &stream, tg_picture_wanted(picture), phase))
    return true;
  return planes.found_missing &&
         tg_fail(&phase.context->failure, TG_ERROR_MISSING, "a pixel is missing");
}

bool tg_blur_cached(TgBlurCache *cache, const TgBlurParams *params, const TgPicture *given_picture,
                    const TgRunOptions *options, TgError *error)
{
  Request request = {.cache = cache};
  TgPicture picture;
  if (!cache)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the cache is NULL");
  return design_for_cache(params, &request.params, &request.design, error) &&
         tg_picture_adopt(given_picture, &picture, error) &&
         (tg_rect_is_empty(tg_picture_wanted(&picture)) ||
          tg_run_filter(run, memory, &request, &picture, options, error));
}

size_t tg_blur_cache_memory(const TgBlurParams *params, const TgLayout *layout,
                            const TgRunOptions *given)
{
  Request request;
  TgPicture picture;
  TgRunOptions options;
  return design_for_cache(params, &request.params, &request.design, NULL) &&
                 tg_adopt_for_counting(layout, given, &picture, &options)
             ? memory(&request, &picture, &options)
             : 0;
}
