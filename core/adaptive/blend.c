#include "blend.h"

#include "picture/picture.h"
#include "shrink.h"

#include <math.h>

#define MARGIN_IN_SCALES 6
#define MIN_MARGIN 16

typedef struct {
  TgSquares squares;
  TgShrinkRoom room;
  TgShrinking shrinking;
  const TgNoise *noise;
} Blend;

static void find_losses(const void *data, TgSquare *square, TgGrid *losses)
{
  const Blend *blend = data;
  const TgSquares *squares = &blend->squares;
  tg_square_split(squares, square);
  tg_weigh_tones(squares, &blend->room, square, squares->adaptive->colors, blend->noise);
  tg_square_transform(squares, square, square->planes, false);
  tg_find_losses(squares, &blend->room, square, &blend->shrinking, losses);
  tg_square_transform(squares, square, losses, true);
}

static bool blend_square(const void *data, const TgRect *area, char *workspace)
{
  const Blend *blend = data;
  return tg_square_filter(&blend->squares, area, workspace, find_losses, blend);
}

static Blend plan_blend(const TgAdaptive *adaptive)
{
  int margin = tg_max(MIN_MARGIN, (int)ceil(MARGIN_IN_SCALES * adaptive->params.max_scale));
  Blend blend = {.squares = tg_squares_for_margin(adaptive, margin, 0)};
  blend.room = tg_shrink_reserve(&blend.squares);
  return blend;
}

/* Blotches get a band of their own where the largest scale reaches them but does not take them in.
 * What it loses is so faint that the margins need not grow. */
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
  blend.squares.tiling.func = blend_square;
  blend.squares.tiling.data = &blend;
  return tg_squares_prepare(&blend.squares, &adaptive->levels, phase.context) &&
         tg_tiling_run(&blend.squares.tiling, phase);
}

size_t tg_blend_memory(const TgAdaptive *adaptive, int threads)
{
  Blend blend = plan_blend(adaptive);
  return tg_squares_memory(&blend.squares, threads);
}

int tg_blend_tile_side(const TgAdaptive *adaptive)
{
  return plan_blend(adaptive).squares.tiling.tile_width;
}
