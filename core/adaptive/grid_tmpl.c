/* Cooley and Tukey's transform by decimation in frequency, down one vector of columns at a time. */
#include "grid.h"
#include "simd/transpose.h"

extern const TgGridRoutines VARIANT(tg_grid_routines);

typedef struct {
  Vec re, im;
} Pair;

/* As many columns of a grid as a vector has lanes. The inverse transform is the same with the two
 * parts exchanged. */
typedef struct {
  float *re, *im;
  ptrdiff_t step;
} Columns;

ALWAYS_INLINE Pair plus(Pair a, Pair b)
{
  return (Pair){a.re + b.re, a.im + b.im};
}

ALWAYS_INLINE Pair minus(Pair a, Pair b)
{
  return (Pair){a.re - b.re, a.im - b.im};
}

ALWAYS_INLINE Pair times(Pair a, float re, float im)
{
  return (Pair){a.re * re - a.im * im, a.re * im + a.im * re};
}

ALWAYS_INLINE Pair over_i(Pair a)
{
  return (Pair){a.im, -a.re};
}

/* The DFT of x[0] to x[3], to every `step`th of y. */
ALWAYS_INLINE void dft4(const Pair *x, Pair *y, ptrdiff_t step)
{
  Pair a = plus(x[0], x[2]), b = minus(x[0], x[2]);
  Pair c = plus(x[1], x[3]), d = over_i(minus(x[1], x[3]));
  y[0] = plus(a, c);
  y[step] = plus(b, d);
  y[2 * step] = minus(a, c);
  y[3 * step] = minus(b, d);
}

ALWAYS_INLINE void dft8(const Pair *x, Pair *y)
{
  const float root_half = 0.70710678F;
  Pair sums[4], differences[4];
  UNROLLED
  for (int j = 0; j < 4; j++) {
    sums[j] = plus(x[j], x[j + 4]);
    differences[j] = minus(x[j], x[j + 4]);
  }
  differences[1] = times(differences[1], root_half, -root_half);
  differences[2] = over_i(differences[2]);
  differences[3] = times(differences[3], -root_half, -root_half);
  dft4(sums, y, 2);
  dft4(differences, y + 1, 2);
}

/* Splits each transform of `length`, in a line of `side`, into `radix` shorter ones. */
ALWAYS_INLINE void split(const TgFourier *fourier, Columns from, Pair *line, int side, int length,
                         int radix)
{
  ptrdiff_t part = length / radix, root_step = fourier->side / length;
  for (ptrdiff_t phase = 0; phase < part; phase++) {
    for (ptrdiff_t at = phase; at < side; at += length) {
      Pair x[8], y[8];
      UNROLLED
      for (int j = 0; j < radix; j++)
        x[j] = (Pair){load(from.re + (at + j * part) * from.step),
                      load(from.im + (at + j * part) * from.step)};
      if (radix == 4)
        dft4(x, y, 1);
      else
        dft8(x, y);
      UNROLLED
      for (int k = 1; k < radix && phase > 0; k++) {
        const float *root = fourier->roots[phase * k * root_step];
        y[k] = times(y[k], root[0], root[1]);
      }
      UNROLLED
      for (int k = 0; k < radix; k++)
        line[at + k * part] = y[k];
    }
  }
}

ALWAYS_INLINE Columns columns_of_line(Pair *line)
{
  return (Columns){(float *)line, (float *)line + LANES, (ptrdiff_t)2 * LANES};
}

/* For a constant side from 64 to 512. */
ALWAYS_INLINE void transform_known(const TgFourier *fourier, Columns from, Pair *line, int side)
{
  int second = side / 8, third = second / tg_radix(second);
  split(fourier, (Columns){from.re, from.im, tg_grid_stride(side)}, line, side, side, 8);
  split(fourier, columns_of_line(line), line, side, second, tg_radix(second));
  if (third > 1)
    split(fourier, columns_of_line(line), line, side, third, third);
}

static void transform_any(const TgFourier *fourier, Columns from, Pair *line, int side)
{
  for (int length = side; length > 1; length /= tg_radix(length)) {
    if (tg_radix(length) == 4)
      split(fourier, from, line, side, length, 4);
    else
      split(fourier, from, line, side, length, 8);
    from = columns_of_line(line);
  }
}

/* The usual sides have code of their own, in which all addresses are constant offsets. */
static void transform_columns(const TgFourier *fourier, Columns from, Pair *line, int side)
{
  if (side == 64)
    transform_known(fourier, from, line, 64);
  else if (side == 128)
    transform_known(fourier, from, line, 128);
  else if (side == 256)
    transform_known(fourier, from, line, 256);
  else
    transform_any(fourier, from, line, side);
}

static Columns columns_of(TgComplexGrid grid, int x, int y, bool is_inverse)
{
  float *re = tg_grid_row(grid, y) + x, *im = re + grid.side;
  return (Columns){is_inverse ? im : re, is_inverse ? re : im, tg_grid_stride(grid.side)};
}

/* `part` is the real or the imaginary part of a line's first element. */
ALWAYS_INLINE void store_across(const Vec *part, const uint16_t *places, float *to, ptrdiff_t step)
{
  Vec block[LANES];
  UNROLLED
  for (int i = 0; i < LANES; i++)
    block[i] = part[(ptrdiff_t)2 * places[i]];
  transpose(block, 1);
  UNROLLED
  for (int i = 0; i < LANES; i++)
    store(to + i * step, block[i]);
}

static void transform(const TgFourier *fourier, TgComplexGrid grid, bool is_inverse, float *scratch)
{
  int side = grid.side;
  TgComplexGrid turned = {scratch, side};
  Pair *line = (Pair *)(scratch + tg_grid_size(side));
  const uint16_t *places = fourier->places + side;
  for (int x = 0; x < side; x += LANES) {
    transform_columns(fourier, columns_of(grid, x, 0, is_inverse), line, side);
    Columns rows = columns_of(turned, 0, x, false);
    for (int k = 0; k < side; k += LANES) {
      store_across((Vec *)line, places + k, rows.re + k, rows.step);
      store_across((Vec *)line + 1, places + k, rows.im + k, rows.step);
    }
  }
  for (int x = 0; x < side; x += LANES) {
    transform_columns(fourier, columns_of(turned, x, 0, false), line, side);
    Columns to = columns_of(grid, x, 0, is_inverse);
    for (int k = 0; k < side; k++) {
      store(to.re + k * to.step, line[places[k]].re);
      store(to.im + k * to.step, line[places[k]].im);
    }
  }
}

const TgGridRoutines VARIANT(tg_grid_routines) = {transform};
