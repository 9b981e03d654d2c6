/* The loops over a map of σ. Most are plain C that the compiler vectorizes. */
#include "routines.h"
#include "simd/vector.h"

#include <math.h>

extern const TgMapRoutines VARIANT(tg_map_routines);

static void clip(float *sigmas, int count, float max_sigma)
{
  for (int i = 0; i < count; i++) {
    float sigma = tg_lesser(max_sigma, sigmas[i]);
    sigmas[i] = sigma >= TG_LEAST_SIGMA ? sigma : 0;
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
  Mask first_rows = none + TG_TILE, end_rows = none, in_column[TG_TILE / LANES] = {0};
  for (int y = 0; y < TG_TILE; y++) {
    Mask in_row = none;
    UNROLLED
    for (int x = 0; x < TG_TILE; x += LANES, sigmas += LANES) {
      Mask bits = (Mask)load(sigmas), is_member = (bits >= bits_of(low)) & (bits < bits_of(end));
      counts -= is_member;
      in_row |= is_member;
      in_column[x / LANES] |= is_member;
      least = chosen(is_member & (bits < least), bits, least);
      most = chosen(is_member & (bits > most), bits, most);
    }
    first_rows = chosen(in_row & (first_rows > y), none + y, first_rows);
    end_rows = chosen(in_row, none + y + 1, end_rows);
  }
  TgMembers found = {0, TG_TILE, 0, TG_TILE, 0, end, 0};
  for (int x = 0; x < TG_TILE; x += LANES) {
    if (any_lane(in_column[x / LANES])) {
      found.first_column = tg_min(found.first_column, x - x % TG_GROUP);
      found.end_column = x - x % TG_GROUP + TG_GROUP;
    }
  }
  for (int lane = 0; lane < LANES; lane++) {
    found.count += counts[lane];
    found.first_row = tg_min(found.first_row, first_rows[lane]);
    found.end_row = tg_max(found.end_row, end_rows[lane]);
    found.low = tg_lesser(found.low, ((Vec)least)[lane]);
    found.high = tg_greater(found.high, ((Vec)most)[lane]);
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
    row[i] = tg_lesser(tg_greater(beyond * shape.slope, 0), shape.sigma);
  }
}

static void map_depths(float *depths, int count, float focus, float slope)
{
  for (int i = 0; i < count; i++)
    depths[i] = slope * fabsf(tg_lesser(tg_greater(depths[i], 0), 1) - focus);
}

const TgMapRoutines VARIANT(tg_map_routines) = {clip, members, node_factors, fill_shape,
                                                map_depths};
