#include "blend.h"

#include "picture/picture.h"
#include "shrink.h"

#include <math.h>

#define MARGIN_IN_SCALES 6
#define MIN_MARGIN 16

typedef struct {
  TgWindows windows;
  TgShrinkRoom room;
  TgShrinking shrinking;
  const TgNoise *noise;
} Blend;

static void find_losses(const void *data, TgWindow *window, TgComplexGrid *losses)
{
  const Blend *blend = data;
  const TgWindows *windows = &blend->windows;
  tg_window_split(windows, window);
  tg_weigh_tones(windows, &blend->room, window, windows->adaptive->colors, blend->noise);
  tg_window_transform(windows, window, window->planes, false);
  tg_find_losses(windows, &blend->room, window, &blend->shrinking, losses);
  tg_window_transform(windows, window, losses, true);
}

static bool blend_window(const void *data, const TgRect *area, char *workspace)
{
  const Blend *blend = data;
  return tg_window_filter(&blend->windows, area, workspace, find_losses, blend);
}

static Blend plan_blend(const TgAdaptive *adaptive)
{
  int margin = tg_max(MIN_MARGIN, (int)ceil(MARGIN_IN_SCALES * adaptive->params.max_scale));
  Blend blend = {.windows = tg_windows_for_margin(adaptive, margin, 0)};
  blend.room = tg_shrink_reserve(&blend.windows);
  return blend;
}

/* A camera's noise goes on in the octave above TG_BLOTCH_SCALE. If the largest scale ends in that
 * octave, one more band covers it. What that band loses is too faint to need wider margins. */
static bool needs_band_for_blotches(const TgAdaptive *adaptive, const TgNoise *noise)
{
  double largest = adaptive->params.max_scale;
  return noise->blotches[0] > 0 && largest >= TG_BLOTCH_SCALE && largest < 2 * TG_BLOTCH_SCALE &&
         adaptive->levels.bands < TG_MAX_ADAPTIVE_LEVELS;
}

bool tg_blend(const TgAdaptive *given, const TgNoise *noise, TgPhase phase)
{
  TgAdaptive extended = *given;
  const TgAdaptive *adaptive = &extended;
  if (needs_band_for_blotches(given, noise))
    extended.levels.scales[++extended.levels.bands] = 2 * TG_BLOTCH_SCALE;
  Blend blend = plan_blend(adaptive);
  blend.noise = noise;
  blend.shrinking.colors = adaptive->colors;
  blend.shrinking.threshold = (float)adaptive->params.threshold;
  for (int band = 0; band < adaptive->levels.bands; band++)
    for (int c = 0; c < adaptive->colors; c++)
      blend.shrinking.sigmas[band][c] = band < given->levels.bands
                                            ? tg_noise_at(noise, adaptive->levels.scales[band])[c]
                                            : noise->blotches[c];
  blend.windows.tiling.func = blend_window;
  blend.windows.tiling.data = &blend;
  return tg_windows_prepare(&blend.windows, &adaptive->levels, phase.context) &&
         tg_tiling_run(&blend.windows.tiling, phase);
}

size_t tg_blend_memory(const TgAdaptive *adaptive, int threads)
{
  Blend blend = plan_blend(adaptive);
  return tg_windows_memory(&blend.windows, threads);
}

int tg_blend_tile_side(const TgAdaptive *adaptive)
{
  return plan_blend(adaptive).windows.tiling.tile_width;
}
