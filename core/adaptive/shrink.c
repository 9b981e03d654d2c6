#include "shrink.h"

#include "base/samples.h"
#include "simd/cpu.h"

#include <math.h>
#include <string.h>

/* A pixel's tone is the mean brightness of its block of this side. */
#define TONE_BLOCK 4

TG_DEFINE_VARIANTS(TgShrinkRoutines, tg_shrink_routines);

/* The weights for each side of a grid follow each other, from the largest down. */
static size_t weights_before(int side, int square_side)
{
  return ((size_t)square_side * square_side - (size_t)4 * side * side) / 3;
}

TgShrinkRoom tg_shrink_reserve(TgSquares *squares)
{
  int side = squares->side;
  TgShrinkRoom room = {0};
  for (int c = 0; c < squares->adaptive->colors; c++)
    room.losses[c] = tg_squares_reserve(squares, tg_grid_size(side), sizeof(float));
  room.moments = tg_squares_reserve(squares, (size_t)TG_MOMENT_ROWS * side / 2, sizeof(float));
  room.tone_weights = tg_squares_reserve(squares, weights_before(0, side), sizeof(float));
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

void tg_weigh_tones(const TgSquares *squares, const TgShrinkRoom *room, const TgSquare *square,
                    int colors, const TgNoise *noise)
{
  int side = squares->side, blocks = side / TONE_BLOCK, half = side / 2;
  float *finest = (float *)(square->workspace + room->tone_weights);
  float *variances = finest + weights_before(blocks, side);
  halve(tg_grid_row(square->planes[0], 0), tg_grid_stride(side), half, finest);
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

void tg_find_losses(const TgSquares *squares, const TgShrinkRoom *room, const TgSquare *square,
                    const TgShrinking *shrinking, TgGrid *losses)
{
  const TgShrinkRoutines *routines = tg_shrink_routines_variants[squares->variant][TG_FLOAT];
  const float *weights = (float *)(square->workspace + room->tone_weights);
  int colors = shrinking->colors, side = squares->side;
  for (int c = 0; c < colors; c++)
    losses[c] = (TgGrid){
        memset(square->workspace + room->losses[c], 0, tg_grid_size(side) * sizeof(float)), side};

  /* The bands of one orientation follow each other, while its frequencies are in the cache. */
  for (int i = 0, bands = squares->adaptive->levels.bands; i < bands * TG_ORIENTATIONS; i++) {
    const float *sigmas = shrinking->sigmas[i % bands];
    if (sigmas[0] == 0 || !tg_squares_go_on(squares))
      continue;
    TgSubband band = tg_subband(&squares->bank, i % bands, i / bands, square->gains);
    /* A band far finer than the pixels is empty. */
    if (band.noise < 1e-4F)
      continue;
    TgGrid samples[TG_MAX_COLORS] = {0};
    for (int c = 0; c < colors; c++) {
      samples[c] = (TgGrid){square->bands[c], band.side};
      tg_subband_analyze(&band, square->planes[c], sigmas[c] * band.noise, square->bands[c],
                         square->scratch);
    }
    routines->shrink(samples, colors, weights + weights_before(band.side, side),
                     fmaxf(shrinking->threshold, 1e-9F),
                     (float *)(square->workspace + room->moments));
    for (int c = 0; c < colors; c++)
      tg_subband_synthesize(&band, square->bands[c], sigmas[c] * band.noise, losses[c],
                            square->scratch);
  }
}
