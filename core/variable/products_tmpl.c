/* Gaussians between pixels and a grid, as products of small matrices. Down the columns the weights
 * are the left factor and whole rows the right; along the rows it is the other way round. So
 * nothing is transposed. */
#include "routines.h"
#include "simd/vector.h"

extern const TgProductRoutines VARIANT(tg_product_routines);

#define GROUP_VECTORS (TG_GROUP / LANES)
/* The most vectors of each row that are summed at a time, down the columns. */
#define WIDE (TG_VECTOR_BYTES == 64 ? 4 : 2)
#define MAX_SUMS (TG_ROWS_DOWN * WIDE)
/* As many rows as make eight independent sums, along the rows. */
#define TALL (TG_ROWS_ACROSS / GROUP_VECTORS)
#define MAX_TAPS (2 * TG_MAX_CELL_RADIUS + TG_GROUP)

#define LANE_NUMBER(lane, unused) (lane)
static const Vec lane_numbers = {EACH_LANE(LANE_NUMBER, 0)};

ALWAYS_INLINE void multiply(TgProduct product, ptrdiff_t x, ptrdiff_t y, int vectors, int rows,
                            bool adds, const float *right_factors, const float *factors)
{
  Vec sums[MAX_SUMS] = {0};
  const float *left = product.left + y * product.left_y, *right = product.right + x;
  for (int k = 0; k < product.depth; k++, left += product.left_k, right += product.right_stride) {
    UNROLLED
    for (ptrdiff_t v = 0; v < vectors; v++) {
      Vec value = load(right + v * LANES);
      if (right_factors)
        value *= load(right_factors + k * product.right_stride + x + v * LANES);
      UNROLLED
      for (ptrdiff_t row = 0; row < rows; row++)
        sums[row * vectors + v] += left[row * product.left_y] * value;
    }
  }
  UNROLLED
  for (ptrdiff_t i = 0; i < rows * vectors; i++) {
    ptrdiff_t at = (y + i / vectors) * product.out_stride + x + i % vectors * LANES;
    Vec sum = factors ? sums[i] * load(factors + at) : sums[i];
    store(product.out + at, adds ? sum + load(product.out + at) : sum);
  }
}

ALWAYS_INLINE void multiply_wide(TgProduct product, int columns, const float *right_factors,
                                 const float *factors)
{
  int x = 0;
  for (; x + WIDE * LANES <= columns; x += WIDE * LANES)
    multiply(product, x, 0, WIDE, TG_ROWS_DOWN, true, right_factors, factors);
  for (; WIDE > 2 && x + 2 * LANES <= columns; x += 2 * LANES)
    multiply(product, x, 0, 2, TG_ROWS_DOWN, true, right_factors, factors);
  for (; x < columns; x += LANES)
    multiply(product, x, 0, 1, TG_ROWS_DOWN, true, right_factors, factors);
}

static void multiply_down(const TgProduct *product, int columns)
{
  if (product->factors)
    multiply_wide(*product, columns, NULL, product->factors);
  else if (product->right_factors)
    multiply_wide(*product, columns, product->right_factors, NULL);
  else
    multiply_wide(*product, columns, NULL, NULL);
}

static void multiply_across(const TgProduct *given, int rows, bool adds)
{
  TgProduct product = *given;
  for (int y = 0; y < rows; y += TALL)
    multiply(product, 0, y, GROUP_VECTORS, TALL, adds, NULL, NULL);
}

ALWAYS_INLINE Vec only_where(Mask condition, Vec value)
{
  return (Vec)(condition & (Mask)value);
}

/* exp(rate·d²) is 2ⁿ times Taylor's series of what is left, which is within ±ln √2. Adding a large
 * number rounds n, and leaves it in the low bits. */
ALWAYS_INLINE Vec bell_at(TgBell bell, Vec distances)
{
  const float rounder = 0x1.8p23F, log2_e = 1.44269504F, ln_2 = 0.693147181F;
  Vec squares = distances * distances;
  Mask is_within = squares <= (float)bell.radius * (float)bell.radius;
  Vec exponent = only_where(is_within, squares * (bell.rate * log2_e));
  Vec shifted = exponent + rounder, rest = (exponent - (shifted - rounder)) * ln_2,
      series = zero + 1;
  UNROLLED
  for (int order = 7; order > 0; order--)
    series = series * rest * (1.0F / (float)order) + 1;
  Mask whole = (Mask)shifted - (Mask)(zero + rounder);
  return only_where(is_within, (Vec)((Mask)series + whole * (1 << 23)));
}

static void fill_matrix(TgBellMatrix *matrix, TgBell bell, int first_pixel)
{
  matrix->bell = bell;
  matrix->first_pixel = first_pixel;
  matrix->first_cell = tg_first_cell(bell, first_pixel);
  for (int x = 0; x < TG_TILE; x += LANES) {
    int group = first_pixel + x - x % TG_GROUP;
    int first = tg_first_cell(bell, group), end = tg_end_cell(bell, group + TG_GROUP - 1);
    Vec sum = zero;
    for (int cell = first; cell < end; cell++) {
      Vec weights = bell_at(bell, lane_numbers + (float)(first_pixel + x - cell * bell.spacing));
      store(matrix->weights[cell - matrix->first_cell] + x, weights);
      sum += weights;
    }
    Vec scale = 1 / sum;
    for (int cell = first; cell < end; cell++) {
      float *weights = matrix->weights[cell - matrix->first_cell] + x;
      store(weights, load(weights) * scale);
    }
  }
}

ALWAYS_INLINE float sum_of_lanes(Vec value)
{
  float lanes[LANES];
  store(lanes, value);
  UNROLLED
  for (int half = LANES / 2; half > 0; half /= 2)
    for (int i = 0; i < half; i++)
      lanes[i] += lanes[i + half];
  return lanes[0];
}

/* Returns their sum. */
ALWAYS_INLINE float weights_about(TgBell bell, int pixel, int first, int count, float *weights)
{
  Vec sum = zero;
  for (int i = 0; i < count; i += LANES) {
    Vec cells = lane_numbers + (float)i;
    Vec some = bell_at(bell, (float)(pixel - first * bell.spacing) - cells * (float)bell.spacing);
    store(weights + i, some);
    sum += some;
  }
  return sum_of_lanes(sum);
}

ALWAYS_INLINE void blur_planes(TgPixelBlur blur, int planes, bool blends, float *results)
{
  int left = tg_first_cell(blur.bell, blur.x), columns = tg_end_cell(blur.bell, blur.x) - left;
  int top = tg_first_cell(blur.bell, blur.y), rows = tg_end_cell(blur.bell, blur.y) - top;
  float across[MAX_TAPS], down[MAX_TAPS];
  float scale = 1 / (weights_about(blur.bell, blur.x, left, columns, across) *
                     weights_about(blur.bell, blur.y, top, rows, down));
  Vec totals[TG_MAX_PLANES] = {0};
  for (int x = 0; x < columns; x += LANES) {
    Vec lower[TG_MAX_PLANES] = {0}, upper[TG_MAX_PLANES] = {0};
    for (int y = 0; y < rows; y++) {
      UNROLLED
      for (int p = 0; p < planes; p++) {
        lower[p] += down[y] * load(tg_planar_at(blur.lower, left + x, top + y, p).samples);
        if (blends)
          upper[p] += down[y] * load(tg_planar_at(blur.upper, left + x, top + y, p).samples);
      }
    }
    /* The cells beyond the bell may never have been set. */
    Mask is_within = lane_numbers < (float)(columns - x);
    UNROLLED
    for (int p = 0; p < planes; p++) {
      Vec sums = blends ? lower[p] + blur.upper_share * (upper[p] - lower[p]) : lower[p];
      totals[p] += only_where(is_within, sums) * load(across + x);
    }
  }
  UNROLLED
  for (int p = 0; p < planes; p++)
    results[p] = scale * sum_of_lanes(totals[p]);
}

static void blur_pixel(const TgPixelBlur *blur, float *results)
{
  UNROLLED
  for (int planes = 1; planes <= TG_MAX_PLANES; planes++) {
    if (blur->planes == planes && planes > 1 && blur->upper.samples)
      blur_planes(*blur, planes, true, results);
    else if (blur->planes == planes)
      blur_planes(*blur, planes, false, results);
  }
}

const TgProductRoutines VARIANT(tg_product_routines) = {multiply_down, multiply_across, fill_matrix,
                                                        blur_pixel};
