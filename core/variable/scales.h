/* How the range of σ is divided, and the Gaussians that serve each part.
 *
 * As in blur/methods/auto.c, G(σ) = G(a) ∗ G(r) with a² + r² = σ², and the integral of that
 * convolution is a sum over a grid of spacing D. Here a = √2·κD is fixed for each grid, so the
 * picture is reduced to it only once, and r is free for every pixel. Each weight is then off by a
 * factor of at most 2 exp(−2π² (ar/σD)²), which from σ = 2κD on is under 2 exp(−2π²κ²).
 *
 * σ is divided into ranges of half an octave. Two ranges share a grid, whose spacing is 2^level.
 * The lowest have level 0: the pixels themselves, with a = 0. */
#pragma once

#include <stdbool.h>

#define TG_RANGES 24
#define TG_LEVELS 11
/* A smaller σ counts as 0. */
#define TG_LEAST_SIGMA 1e-4F
/* These two hold at TG_MIN_VARIABLE_TOLERANCE. The radius is that of any bell, in cells. */
#define TG_MAX_NODES 16
#define TG_MAX_CELL_RADIUS 20

typedef struct {
  double tolerance;
  double kappa;
  double quantile; /* Gaussians are cut at this many times their width */
  int first_coarse_range;
} TgScales;

/* A Gaussian between pixels and a grid: exp(rate·d²) for distances d up to `radius` pixels. */
typedef struct {
  float rate;
  int radius, level, spacing;
} TgBell;

TgScales tg_scales(double tolerance);

/* A range has the σ from its own start up to the next one's. */
float tg_range_start(int range);
int tg_range_of(float sigma);
int tg_level_of_range(const TgScales *scales, int range);
/* `level` is at least 1. */
int tg_first_range_of(const TgScales *scales, int level);

/* G(a), from the pixels to the grid of a level above 0. */
TgBell tg_reducing_bell(const TgScales *scales, int level);
/* G(r), from a grid to the pixels. */
TgBell tg_expanding_bell(const TgScales *scales, int level, double sigma);
/* How far the two reach together. */
int tg_scales_reach(const TgScales *scales, int level, double sigma);

/* Within one range, the blur at any σ from `low` to `high` is a polynomial through those at a few
 * nodes. This sets them, and returns their number. */
int tg_place_nodes(const TgScales *scales, float low, float high, float *nodes);

/* Occlusion. Each range's start has a cutoff: how much a pixel counts there, by how far it spreads.
 * That rises linearly from 0 at `none` to 1 at `full`. Within a range, the weights pass linearly
 * from those of its own start to those of the next. */
typedef struct {
  float none, full;
} TgCutoff;

TgCutoff tg_cutoff(int range);

/* The cells of a grid that a bell about a pixel covers. Cell i lies at pixel i × spacing. Shifting
 * divides and rounds down, also below 0. */
static inline int tg_first_cell(TgBell bell, int pixel)
{
  return -((bell.radius - pixel) >> bell.level);
}

static inline int tg_end_cell(TgBell bell, int pixel)
{
  return ((pixel + bell.radius) >> bell.level) + 1;
}
