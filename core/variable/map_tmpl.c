/* The loops over a map of σ. Most are plain C that the compiler vectorizes. */
#include "routines.h"
#include "simd/vector.h"

#include <math.h>

extern const TgMapRoutines VARIANT(tg_map_routines);

#if TG_REAL_BYTES == 4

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

typedef float Square[TG_MAP_SIDE][TG_MAP_STRIDE];

ALWAYS_INLINE float lesser(float a, float b)
{
  return a < b ? a : b;
}

ALWAYS_INLINE float greater(float a, float b)
{
  return a > b ? a : b;
}

static void clip(float *sigmas, int count, float max_sigma)
{
  for (int i = 0; i < count; i++) {
    float sigma = lesser(max_sigma, sigmas[i]);
    sigmas[i] = sigma >= TG_LEAST_SIGMA ? sigma : 0;
  }
}

static bool is_steep(const TgMapWindow *window)
{
  Mask steep = {0};
  for (int y = 0; y < TG_MAP_SIDE; y++) {
    const float *row = window->sigmas[y], *above = window->sigmas[tg_max(y - 1, 0)];
    for (int next = 0; next < TG_MAP_SIDE; next += LANES) {
      int x = tg_min(next, TG_MAP_SIDE - LANES), left = tg_min(next, TG_MAP_SIDE - LANES - 1);
      Vec down = load(row + x) - load(above + x), across = load(row + left + 1) - load(row + left);
      steep |= (down * down > STEEPEST * STEEPEST) | (across * across > STEEPEST * STEEPEST);
    }
  }
  return any_lane(steep);
}

/* With a `sign` of 1, the least of σ + slope × distance; with −1, the greatest of σ less that.
 * The result is smaller by twice the step, and moved by it to the corner. */
ALWAYS_INLINE void envelope_step(const float *restrict from, float *restrict to, ptrdiff_t step,
                                 float rise, int width, int height, int sign)
{
  for (ptrdiff_t y = 0; y < height; y++, from += TG_MAP_STRIDE, to += TG_MAP_STRIDE) {
    for (ptrdiff_t x = 0; x < tg_round_up(width, LANES); x++) {
      float before = from[x], own = from[x + step], after = from[x + 2 * step];
      to[x] = sign > 0 ? lesser(own, lesser(before, after) + rise)
                       : greater(own, greater(before, after) - rise);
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
  float length = lesser(FADE_IN_SIGMAS * sigma, TG_MAP_MARGIN);
  float left = lesser(greater(length - distance, 0) / greater(length, 0.5F), 1);
  return left * left;
}

static void split_edges(TgMapWindow *restrict window, TgTileMap *restrict map)
{
  envelope(window->sigmas, window->spare[0], window->spare[1], STEEPEST, 1);
  envelope(window->sigmas, window->spare[0], window->spare[2], STEEPEST, -1);
  envelope(window->sigmas, window->spare[0], window->spare[3], STEEPEST / 2, 1);
  for (int y = 0; y < TG_TILE; y++) {
    for (int x = 0; x < TG_TILE; x++) {
      float sigma = window->sigmas[y + TG_MAP_MARGIN][x + TG_MAP_MARGIN];
      float low = window->spare[1][y][x], high = window->spare[2][y][x];
      float strength =
          (high - LEAST_RATIO * low) / ((FULL_RATIO - LEAST_RATIO) * low + TG_LEAST_SIGMA);
      strength = lesser(greater(strength, 0), 1);
      float below = strength * (sigma - low), above = strength * (high - sigma);
      float fading = strength * fading_share(low, window->spare[3][y][x]);
      float share = greater(above / (below > 0 ? above + below : 1), fading);
      low = greater(sigma - below, low);
      high = lesser(sigma + above, high);

      int at = y * TG_TILE + x;
      bool is_between = (below > 0) & (share > 0);
      map->first[at] = is_between ? high : sigma;
      map->second[at] = is_between ? low : 0;
      map->share[at] = share;
      map->spreads[at] = greater(low, sigma - DISTRUST * above);
    }
  }
}

ALWAYS_INLINE int32_t bits_of(float value)
{
  int32_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

ALWAYS_INLINE Mask chosen(Mask condition, Mask yes, Mask no)
{
  return (condition & yes) | (~condition & no);
}

/* Floats that are not negative have the order of their bits. */
static TgMembers members(const float *sigmas, float low, float end)
{
  const Mask none = {0};
  Mask counts = none, least = none + bits_of(end), most = none;
  Mask first_rows = none + TG_TILE, end_rows = none;
  for (int y = 0; y < TG_TILE; y++) {
    Mask in_row = none;
    for (int x = 0; x < TG_TILE; x += LANES, sigmas += LANES) {
      Mask bits = (Mask)load(sigmas), is_member = (bits >= bits_of(low)) & (bits < bits_of(end));
      counts -= is_member;
      in_row |= is_member;
      least = chosen(is_member & (bits < least), bits, least);
      most = chosen(is_member & (bits > most), bits, most);
    }
    first_rows = chosen(in_row & (first_rows > y), none + y, first_rows);
    end_rows = chosen(in_row, none + y + 1, end_rows);
  }
  TgMembers found = {0, TG_TILE, 0, end, 0};
  for (int lane = 0; lane < LANES; lane++) {
    found.count += counts[lane];
    found.first_row = tg_min(found.first_row, first_rows[lane]);
    found.end_row = tg_max(found.end_row, end_rows[lane]);
    found.low = lesser(found.low, ((Vec)least)[lane]);
    found.high = greater(found.high, ((Vec)most)[lane]);
  }
  return found;
}

static void node_factors(const float *sigmas, const TgMembers *given, const float *nodes, int count,
                         int node, float *factors)
{
  TgMembers range = *given;
  float others[TG_MAX_NODES], scales[TG_MAX_NODES];
  for (int i = 0; i + 1 < count; i++) {
    others[i] = nodes[i + (i >= node)];
    scales[i] = 1 / (nodes[node] - others[i]);
  }
  for (int at = range.first_row * TG_TILE; at < range.end_row * TG_TILE; at += LANES) {
    Vec sigma = load(sigmas + at), product = zero + 1;
    for (int i = 0; i + 1 < count; i++)
      product *= (sigma - others[i]) * scales[i];
    store(factors + at, (Vec)((sigma >= range.low) & (sigma <= range.high) & (Mask)product));
  }
}

static void fill_shape(const TgShapeRow *given, float *row, int count)
{
  TgShapeRow shape = *given;
  for (int i = 0; i < count; i++) {
    float x = shape.first_x + (float)i;
    float across = shape.across + x * shape.across_step, along = shape.along + x * shape.along_step;
    float beyond = sqrtf(across * across + along * along) - shape.edge;
    row[i] = lesser(greater(beyond * shape.slope, 0), shape.sigma);
  }
}

static void map_depths(float *depths, int count, float focus, float slope)
{
  for (int i = 0; i < count; i++)
    depths[i] = slope * fabsf(lesser(greater(depths[i], 0), 1) - focus);
}

const TgMapRoutines VARIANT(tg_map_routines) = {clip,         is_steep,   split_edges, members,
                                                node_factors, fill_shape, map_depths};

#else

const TgMapRoutines VARIANT(tg_map_routines) = {0};

#endif
