/* Squares of complex numbers, and their Fourier transform.
 *
 * FFTW transforms a small square one short line at a time. Here each lane of a vector is a line of
 * its own, which is several times as fast. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The floats in the widest vector. No grid is smaller. */
#define TG_MIN_GRID 16

/* Each row has all its real parts, and then all its imaginary ones. */
typedef struct {
  float *samples;
  int side; /* a power of two */
} TgComplexGrid;

/* Were it a power of two, the rows would compete for the same cache sets. */
static inline ptrdiff_t tg_grid_stride(int side)
{
  return 2 * side + TG_MIN_GRID;
}

/* In floats. */
static inline size_t tg_grid_size(int side)
{
  return (size_t)tg_grid_stride(side) * side;
}

static inline float *tg_grid_row(TgComplexGrid grid, ptrdiff_t y)
{
  return grid.samples + y * tg_grid_stride(grid.side);
}

/* A transform of length `side` first splits into this many of length side / radix. */
static inline int tg_radix(int side)
{
  return side == 4 || side == 16 ? 4 : 8;
}

/* The tables for grids up to `side`. */
typedef struct {
  int side;
  float (*roots)[2]; /* exp(−2πik / side) */
  uint16_t *places;  /* at n + k, where a transform of length n leaves frequency k */
} TgFourier;

/* The floats of scratch that a transform takes. */
static inline size_t tg_transform_scratch(int side)
{
  return tg_grid_size(side) + (size_t)2 * side * TG_MIN_GRID;
}

typedef struct {
  /* Unnormalized, and in place. The result is transposed, which the inverse undoes. */
  void (*transform)(const TgFourier *fourier, TgComplexGrid grid, bool is_inverse, float *scratch);
} TgGridRoutines;
