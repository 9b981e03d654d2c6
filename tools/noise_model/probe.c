/* What the fitting of the noise model needs of the core, for ctypes. Pixels are floats. */
#include "adaptive/blend.h"
#include "adaptive/model.h"
#include "base/samples.h"

#include <string.h>

static const TgRunOptions one_thread = {sizeof one_thread, .threads = 1};

typedef struct {
  TgView source, target;
  size_t pixel_size;
} Images;

bool probe_survey(float *pixels, int width, int height, int colors, float *levels, float *by_tone);
bool probe_smooth(float *pixels, int width, int height, int colors, const TgNoise *noise,
                  float *result);

static void copy(TgView from, TgView to, const TgRect *area, size_t pixel_size)
{
  for (int y = 0; y < area->height; y++)
    memcpy(tg_rows_from(to, y).pixels, tg_rows_from(from, y).pixels, area->width * pixel_size);
}

static bool read_source(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Images *images = user;
  copy(tg_view_at(images->source, area->x, area->y, images->pixel_size), (TgView){pixels, stride},
       area, images->pixel_size);
  return true;
}

static bool write_target(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Images *images = user;
  copy((TgView){pixels, stride}, tg_view_at(images->target, area->x, area->y, images->pixel_size),
       area, images->pixel_size);
  return true;
}

static Images images_of(float *source, float *target, int width, int colors)
{
  ptrdiff_t stride = (ptrdiff_t)sizeof(float) * colors * width;
  return (Images){{source, stride}, {target, stride}, sizeof(float) * colors};
}

static TgAdaptive adaptive_for(Images *images, int width, int height, int colors)
{
  TgAdaptive adaptive = {TG_ADAPTIVE_PARAMS_INIT, TG_PICTURE_INIT, .colors = colors};
  adaptive.picture.layout = (TgLayout){width, height, colors, TG_FLOAT};
  adaptive.picture.stream = (TgStream){read_source, write_target, images};
  return adaptive;
}

/* Returns false for a drawing. */
bool probe_survey(float *pixels, int width, int height, int colors, float *levels, float *by_tone)
{
  Images images = images_of(pixels, NULL, width, colors);
  TgAdaptive adaptive = adaptive_for(&images, width, height, colors);
  TgNoiseStatistics statistics;
  TgContext context;
  if (!tg_context_begin(&context, &one_thread, NULL) ||
      !tg_context_end(&context, tg_noise_statistics(&adaptive, &statistics, (TgPhase){&context, 1}),
                      NULL) ||
      statistics.is_drawing)
    return false;
  memcpy(levels, statistics.levels, sizeof statistics.levels);
  memcpy(by_tone, statistics.by_tone, sizeof statistics.by_tone);
  return true;
}

bool probe_smooth(float *pixels, int width, int height, int colors, const TgNoise *noise,
                  float *result)
{
  Images images = images_of(pixels, result, width, colors);
  TgAdaptive adaptive = adaptive_for(&images, width, height, colors);
  TgNoiseProfile profile;
  tg_noise_to_profile(noise, &profile);
  adaptive.params.profile = &profile;
  return tg_adaptive_picture(&adaptive.params, &adaptive.picture, &one_thread, NULL);
}
