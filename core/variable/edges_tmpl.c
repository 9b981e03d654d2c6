/* Finds the edges between things in a map of σ, and what the pixels on and beside them are mixed
 * of. */
#include "routines.h"
#include "simd/vector.h"

#include <math.h>

extern const TgEdgeRoutines VARIANT(tg_edge_routines);

/* A slope of σ up to this is a surface that recedes. What is steeper is an edge between two things,
 * and a pixel on it is partly the one and partly the other. */
#define STEEPEST 0.25F
/* An edge counts from the first of these ratios between its sides, and fully from the second. */
#define LEAST_RATIO 1.25F
#define FULL_RATIO 1.5F
/* A pixel on an edge has some of the sharper side's color, which must not spread. So as its σ falls
 * below that of the blurrier side, its spread falls this many times as fast. */
#define DISTRUST 16
/* The sharper side of an edge fades out over this many times its own σ, within the margin. */
#define FADE_IN_SIGMAS 2.5F
/* What a pixel takes of the sharper side is as sharp as that, up to this far from it. */
#define NEAR_PIXELS 3

typedef float Square[TG_MAP_SIDE][TG_MAP_STRIDE];

static bool has_edges(const TgMapWindow *window)
{
  Mask steep = {0};
  Vec least = zero + INFINITY, most = zero;
  for (int y = 0; y < TG_MAP_SIDE; y++) {
    const float *row = window->sigmas[y], *above = window->sigmas[tg_max(y - 1, 0)];
    for (int next = 0; next < TG_MAP_SIDE; next += LANES) {
      int x = tg_min(next, TG_MAP_SIDE - LANES), left = tg_min(next, TG_MAP_SIDE - LANES - 1);
      Vec down = load(row + x) - load(above + x), across = load(row + left + 1) - load(row + left);
      steep |= (down * down > STEEPEST * STEEPEST) | (across * across > STEEPEST * STEEPEST);
      least = choose(load(row + x) < least, load(row + x), least);
      most = choose(load(row + x) > most, load(row + x), most);
    }
  }
  float low = INFINITY;
  for (int lane = 0; lane < LANES; lane++)
    low = tg_lesser(low, least[lane]);
  return any_lane(steep) && any_lane(most > LEAST_RATIO * low);
}

/* With a `sign` of 1, the least of σ + slope × distance; with −1, the greatest of σ less that. The
 * result is smaller by twice the step, and moved by it to the corner. */
ALWAYS_INLINE void envelope_step(const float *restrict from, float *restrict to, ptrdiff_t step,
                                 float rise, int width, int height, int sign)
{
  for (ptrdiff_t y = 0; y < height; y++, from += TG_MAP_STRIDE, to += TG_MAP_STRIDE) {
    for (ptrdiff_t x = 0; x < tg_round_up(width, LANES); x++) {
      float before = from[x], own = from[x + step], after = from[x + 2 * step];
      to[x] = sign > 0 ? tg_lesser(own, tg_lesser(before, after) + rise)
                       : tg_greater(own, tg_greater(before, after) - rise);
    }
  }
}

/* Steps of 8, 4, 2 and 1 add up to every distance within the margin. */
ALWAYS_INLINE void envelope(Square sigmas, Square spare, Square result, float slope, int sign)
{
  const float *from = sigmas[0];
  for (int step = (TG_MAP_MARGIN + 1) / 2, side = TG_MAP_SIDE; step > 0; step /= 2) {
    float rise = slope * (float)step;
    int smaller = side - 2 * step;
    envelope_step(from, spare[0], (ptrdiff_t)step * TG_MAP_STRIDE, rise, side, smaller, sign);
    envelope_step(spare[0], result[0], step, rise, smaller, smaller, sign);
    from = result[0];
    side = smaller;
  }
}

/* The share of the sharper side's blur in a pixel beside an edge: 1 at the edge, and then about
 * twice the Gaussian's tail. Two lower envelopes, of the full slope and of half, give that side's σ
 * and its distance. */
ALWAYS_INLINE float fading_share(float low, float gentle_low)
{
  float sigma = 2 * gentle_low - low, distance = (low - gentle_low) * (2 / STEEPEST) - 0.5F;
  float length = tg_lesser(FADE_IN_SIGMAS * sigma, TG_MAP_MARGIN);
  float left = tg_lesser(tg_greater(length - distance, 0) / tg_greater(length, 0.5F), 1);
  return left * left;
}

/* How much a pixel's σ is below that on both its sides, along one axis. */
ALWAYS_INLINE float depth_of_valley(const float *own, ptrdiff_t step)
{
  return tg_lesser(tg_greater(own[-step], own[-2 * step]), tg_greater(own[step], own[2 * step])) -
         *own;
}

/* How far a pixel lies on a slope, or in a narrow valley as a hair does, from 0 to 1. A plateau
 * between a sharper and a blurrier thing is a thing of its own, and no mix of those. */
ALWAYS_INLINE float steepness_at(const float *own)
{
  float left = own[-1], right = own[1], up = own[-TG_MAP_STRIDE], down = own[TG_MAP_STRIDE];
  float rise = tg_greater(tg_greater(left, right), tg_greater(up, down)) - *own;
  float fall = *own - tg_lesser(tg_lesser(left, right), tg_lesser(up, down));
  float valley = tg_greater(depth_of_valley(own, 1), depth_of_valley(own, TG_MAP_STRIDE));
  float step = tg_greater(tg_lesser(rise, fall), valley);
  return tg_lesser(tg_greater(step / STEEPEST - 1, 0), 1);
}

/* The envelopes give the σ of the two sides of any edge near a pixel. Where there is none, both are
 * the pixel's own. Otherwise it takes of the sharper side by how far its σ is below the blurrier
 * side's, or by how near it is to the sharper side, whichever is more. */
static void split_edges(TgMapWindow *restrict window, float least_share, TgTileMap *restrict map)
{
  envelope(window->sigmas, window->spare[0], window->spare[1], STEEPEST, 1);
  envelope(window->sigmas, window->spare[0], window->spare[2], STEEPEST, -1);
  envelope(window->sigmas, window->spare[0], window->spare[3], STEEPEST / 2, 1);
  for (int y = 0; y < TG_TILE; y++) {
    for (int x = 0; x < TG_TILE; x++) {
      const float *own = &window->sigmas[y + TG_MAP_MARGIN][x + TG_MAP_MARGIN];
      float sigma = *own, low = window->spare[1][y][x], gentle_low = window->spare[3][y][x];
      float high = sigma + steepness_at(own) * (window->spare[2][y][x] - sigma);
      float strength =
          (high - LEAST_RATIO * low) / ((FULL_RATIO - LEAST_RATIO) * low + TG_LEAST_SIGMA);
      strength = tg_lesser(tg_greater(strength, 0), 1);
      float below = strength * (sigma - low), above = strength * (high - sigma);
      float share = tg_greater(above / (below > 0 ? above + below : 1),
                               strength * fading_share(low, gentle_low));
      /* The sharper side's σ, but never further from the pixel's own than the edge is strong. */
      float side = tg_greater(2 * gentle_low - low, low - NEAR_PIXELS * STEEPEST);
      float sharper = tg_greater(tg_greater(side, sigma - 2 * below), TG_LEAST_SIGMA);

      int at = y * TG_TILE + x;
      bool is_mixed = (below > 0) & (share > least_share);
      map->sigmas[at] = is_mixed ? tg_lesser(sigma + above, window->spare[2][y][x]) : sigma;
      map->sharper[at] = is_mixed ? tg_lesser(sharper, sigma) : 0;
      map->share[at] = share;
      map->spreads[at] = tg_greater(tg_greater(sigma - below, low), sigma - DISTRUST * above);
    }
  }
}

const TgEdgeRoutines VARIANT(tg_edge_routines) = {has_edges, split_edges};
