#include "shrink.h"

#include "base/samples.h"
#include "simd/cpu.h"

#include <math.h>
#include <string.h>

/* A pixel's tone is the mean brightness of its block of this side. */
#define TONE_BLOCK 4

TG_DEFINE_FLOAT_VARIANTS(TgShrinkRoutines, tg_shrink_routines);

/* The weights for each side of a grid follow each other, from the largest down. */
static size_t weights_before(int side, int window_side)
{
  return ((size_t)window_side * window_side - (size_t)4 * side * side) / 3;
}

TgShrinkRoom tg_shrink_reserve(TgWindows *windows)
{
  int side = windows->side;
  TgShrinkRoom room = {0};
  for (int c = 0; c < windows->adaptive->colors; c++)
    room.losses[c] = tg_windows_reserve(windows, tg_grid_size(side), sizeof(float));
  room.moments = tg_windows_reserve(windows, (size_t)TG_MOMENT_ROWS * side / 2, sizeof(float));
  room.tone_weights = tg_windows_reserve(windows, weights_before(0, side), sizeof(float));
  return room;
}

/* Takes the means of blocks of 2 × 2. `to` may be `from`. */
static void halve(const float *from, ptrdiff_t stride, ptrdiff_t half, float *to)
{
  for (ptrdiff_t y = 0; y < half; y++, from += 2 * stride)
    for (ptrdiff_t x = 0; x < half; x++)
      *to++ =
          0.25F * (from[2 * x] + from[2 * x + 1] + from[stride + 2 * x] + from[stride + 2 * x + 1]);
}

void tg_weigh_tones(const TgWindows *windows, const TgShrinkRoom *room, const TgWindow *window,
                    int colors, const TgNoise *noise)
{
  int side = windows->side, blocks = side / TONE_BLOCK, half = side / 2;
  float *finest = (float *)(window->workspace + room->tone_weights);
  float *variances = finest + weights_before(blocks, side);
  halve(tg_grid_row(window->planes[0], 0), tg_grid_stride(side), half, finest);
  halve(finest, half, blocks, variances);
  float per_color = 1 / sqrtf((float)colors);
  for (int i = 0; i < blocks * blocks; i++) {
    float factor = tg_noise_at_tone(noise, per_color * variances[i]);
    variances[i] = factor * factor;
  }

  for (int y = 0; y < half; y++)
    for (int x = 0; x < half; x++)
      finest[y * half + x] = variances[y / 2 * blocks + x / 2];
  for (int larger = blocks; larger > TG_MIN_GRID; larger /= 2)
    halve(finest + weights_before(larger, side), larger, larger / 2,
          finest + weights_before(larger / 2, side));
  for (size_t i = 0; i < weights_before(TG_MIN_GRID / 2, side); i++)
    finest[i] = 1 / finest[i];
}

void tg_find_losses(const TgWindows *windows, const TgShrinkRoom *room, const TgWindow *window,
                    const TgShrinking *shrinking, TgComplexGrid *losses)
{
  const TgShrinkRoutines *routines = tg_shrink_routines_variants[windows->variant];
  const float *weights = (float *)(window->workspace + room->tone_weights);
  int colors = shrinking->colors, side = windows->side;
  for (int c = 0; c < colors; c++)
    losses[c] = (TgComplexGrid){
        memset(window->workspace + room->losses[c], 0, tg_grid_size(side) * sizeof(float)), side};

  /* The bands of one orientation follow each other, while its frequencies are in the cache. */
  for (int i = 0, bands = windows->adaptive->levels.bands; i < bands * TG_ORIENTATIONS; i++) {
    const float *sigmas = shrinking->sigmas[i % bands];
    if (sigmas[0] == 0 || !tg_windows_go_on(windows))
      continue;
    TgSubband band = tg_subband(&windows->bank, i % bands, i / bands, window->gains);
    /* A band far finer than the pixels is empty. */
    if (band.noise < 1e-4F)
      continue;
    TgComplexGrid samples[TG_MAX_COLORS] = {0};
    for (int c = 0; c < colors; c++) {
      samples[c] = (TgComplexGrid){window->bands[c], band.side};
      tg_subband_analyze(&band, window->planes[c], sigmas[c] * band.noise, window->bands[c],
                         window->scratch);
    }
    routines->shrink(samples, colors, weights + weights_before(band.side, side),
                     fmaxf(shrinking->threshold, 1e-9F),
                     (float *)(window->workspace + room->moments));
    for (int c = 0; c < colors; c++)
      tg_subband_synthesize(&band, window->bands[c], sigmas[c] * band.noise, losses[c],
                            window->scratch);
  }
}
