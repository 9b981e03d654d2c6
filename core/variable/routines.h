/* The vectorized loops of the variable blur. They exist only for floats, and work on planes: each
 * channel is an image of its own. Rows have room for whole groups. */
#pragma once

#include "scales.h"
#include "truegauss.h"

/* The side of a tile, and its number of pixels. A tile's planes have no gaps between their rows. */
#define TG_TILE 64
#define TG_TILE_PIXELS (TG_TILE * TG_TILE)
/* Columns are taken this many at a time: a whole number of vectors of any size. */
#define TG_GROUP 16
/* Rows are made this many at a time down the columns, and along the rows. */
#define TG_ROWS_DOWN 4
#define TG_ROWS_ACROSS 8

/* Strides are in floats. */
typedef struct {
  float *samples;
  ptrdiff_t stride, plane_stride;
} TgPlanar;

static inline TgPlanar tg_planar_at(TgPlanar image, ptrdiff_t x, ptrdiff_t y, ptrdiff_t plane)
{
  image.samples += x + y * image.stride + plane * image.plane_stride;
  return image;
}

/* Unlike fminf() and fmaxf(), these vectorize. If either is NaN they give the second. */
static inline float tg_lesser(float a, float b)
{
  return a < b ? a : b;
}

static inline float tg_greater(float a, float b)
{
  return a > b ? a : b;
}

/* Products (products_tmpl.c) */

/* out[y][x] = Σ left[y][k] × right[k][x], over k below `depth`. */
typedef struct {
  const float *left;
  ptrdiff_t left_y, left_k; /* its steps for each index */
  const float *right;
  ptrdiff_t right_stride;
  int depth;
  float *out;
  ptrdiff_t out_stride;
  /* Optional, one at most, and only down the columns: each sample of `right`, or of the product, is
   * multiplied by the one that lies likewise here. */
  const float *right_factors, *factors;
} TgProduct;

/* The weights with which a tile's pixels take the cells of one axis, each pixel's adding up to 1.
 * Only the cells that a group of pixels reaches are set for it. */
typedef struct {
  TgBell bell;
  int first_pixel, first_cell;
  _Alignas(64) float weights[TG_TILE + 2 * TG_MAX_CELL_RADIUS][TG_TILE];
} TgBellMatrix;

/* One pixel's blur of `planes` planes of `lower`, or with an `upper` of a blend of the two. */
typedef struct {
  TgBell bell;
  int x, y, planes;
  TgPlanar lower, upper;
  float upper_share;
} TgPixelBlur;

typedef struct {
  /* Adds TG_ROWS_DOWN rows of the product to `out`. */
  void (*multiply_down)(const TgProduct *product, int columns);
  /* One group of columns, and whole multiples of TG_ROWS_ACROSS. */
  void (*multiply_across)(const TgProduct *product, int rows, bool adds);
  void (*fill_matrix)(TgBellMatrix *matrix, TgBell bell, int first_pixel);
  void (*blur_pixel)(const TgPixelBlur *blur, float *results);
} TgProductRoutines;

/* Planes (planes_tmpl.c) */

typedef struct {
  /* Between a row of interleaved pixels and one row of each plane. */
  void (*split)(const void *pixels, TgSampleType type, int channels, int count, TgPlanar row);
  void (*join)(TgPlanar row, int count, int channels, TgSampleType type, void *pixels);
  /* The weights that a cutoff gives to a row's spreads. It takes whole vectors, and returns false
   * only if they are all 0. */
  bool (*cut_off)(const float *spreads, TgCutoff cutoff, int count, float *weights);
  /* Multiplies one row of each plane by the weights. */
  void (*weigh)(TgPlanar row, int planes, const float *weights, int count, TgPlanar out);
  void (*blend)(TgPlanar from, TgPlanar to, float share, int width, int height, TgPlanar out);
  /* Divides a tile's channels by the plane after them. Where that has too little for a pixel's σ,
   * the σ is set to 0. */
  void (*normalize)(float *tile, int channels, float *sigmas);
} TgPlaneRoutines;

/* Edges (edges_tmpl.c) */

/* With occlusion, a pixel depends on the map this far around it. */
#define TG_MAP_MARGIN 15
#define TG_MAP_SIDE (TG_TILE + 2 * TG_MAP_MARGIN)
#define TG_MAP_STRIDE 112

/* A tile's map with its margins, and room to work on it. */
typedef struct {
  _Alignas(64) float sigmas[TG_MAP_SIDE][TG_MAP_STRIDE];
  _Alignas(64) float spare[4][TG_MAP_SIDE][TG_MAP_STRIDE];
} TgMapWindow;

/* What a tile's pixels become: the blur at `sigmas`, with a `share` of that at `sharper` unless
 * this is 0. A pixel's spread is the σ by which it counts for others. */
typedef struct {
  _Alignas(64) float sigmas[TG_TILE_PIXELS];
  float sharper[TG_TILE_PIXELS], share[TG_TILE_PIXELS], spreads[TG_TILE_PIXELS];
} TgTileMap;

typedef struct {
  bool (*has_edges)(const TgMapWindow *window);
  /* A share up to `least_share` counts as none. */
  void (*split_edges)(TgMapWindow *window, float least_share, TgTileMap *map);
} TgEdgeRoutines;

/* The map of σ (map_tmpl.c) */

/* The pixels of a tile whose σ is in an interval. */
typedef struct {
  int count, first_row, end_row;
  int first_column, end_column; /* in whole groups */
  float low, high;
} TgMembers;

/* A row through a TgFocusShape. Its distances from the two axes are linear in x, from the
 * center. */
typedef struct {
  float first_x, across, across_step, along, along_step;
  float edge, slope, sigma;
} TgShapeRow;

typedef struct {
  void (*clip)(float *sigmas, int count, float max_sigma);
  /* Those from `low` up to, but not including, `end`. */
  TgMembers (*members)(const float *sigmas, float low, float end);
  /* For the members, Lagrange's polynomial of one of `count` nodes; for the others 0. */
  void (*node_factors)(const float *sigmas, const TgMembers *members, const float *nodes, int count,
                       int node, float *factors);
  void (*fill_shape)(const TgShapeRow *shape, float *row, int count);
  void (*map_depths)(float *depths, int count, float focus, float slope);
} TgMapRoutines;

typedef struct {
  const TgProductRoutines *products;
  const TgPlaneRoutines *planes;
  const TgEdgeRoutines *edges;
  const TgMapRoutines *map;
} TgVariableRoutines;

/* The best for this processor. */
TgVariableRoutines tg_variable_routines(void);
