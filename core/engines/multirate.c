#include "multirate.h"

#include "base/samples.h"
#include "base/sizes.h"

#include <math.h>
#include <string.h>

/* A bundle is reduced this many inputs at a time, which keeps the rounding of long sums small. */
#define BUNDLE_BLOCK 256

/* Each sample of a Gaussian is found from the one before by multiplying. After this many, exp()
 * starts afresh, so that rounding does not build up. */
#define RECURRENCE 12

/* Gaussians about the points origin + i·step of a line, in units of that line's samples. */
typedef struct {
  double origin, step, sigma, radius, trim;
  TgBoundary boundary;
  double ratio_step; /* exp(−1/σ²), by which the ratio of neighboring samples changes */
} Sampler;

/* Samples the Gaussian about `center` into `weights`, trims its ends and gives it unit sum. Returns
 * the number of weights, and sets `first` to the position of the first. */
static int sample_gaussian(const Sampler *sampler, double center, int *first, double *weights)
{
  int start = (int)ceil(center - sampler->radius);
  int low = 0, high = (int)floor(center + sampler->radius) - start;
  double sum = 0;
  double rate = -0.5 / (sampler->sigma * sampler->sigma), weight = 0, ratio = 0;
  for (int i = low; i <= high; i++) {
    if (i % RECURRENCE == 0) {
      double x = start + i - center;
      weight = exp(rate * x * x);
      ratio = exp(rate * (2 * x + 1));
    }
    weights[i] = weight;
    sum += weight;
    weight *= ratio;
    ratio *= sampler->ratio_step;
  }

  /* Equal ends are trimmed together, so that a flipped line gets the flipped weights. */
  double allowance = sampler->trim * sum;
  while (true) {
    bool left = weights[low] <= weights[high] * (1 + 1e-6);
    bool right = weights[high] <= weights[low] * (1 + 1e-6);
    double dropped = left * weights[low] + right * weights[high];
    if (dropped > allowance)
      break;
    allowance -= dropped;
    sum -= dropped;
    low += left;
    high -= right;
  }

  for (int i = low; i <= high; i++)
    weights[i - low] = weights[i] / sum;
  *first = start + low;
  return high - low + 1;
}

/* Applies the boundary: a weight beyond the line's ends is added to that of the sample which the
 * boundary repeats there. `folded` is scratch. */
static void fold_row(TgMatrixRow *row, int inputs, TgBoundary boundary, double *weights,
                     double *folded)
{
  bool inside = row->first >= 0 && row->first + row->count <= inputs;
  if (inside || (boundary == TG_BOUNDARY_WRAP && row->count <= inputs))
    return;

  int low = inputs - 1, high = 0;
  for (int i = 0; i < row->count; i++) {
    int index = tg_fold(row->first + i, inputs, boundary);
    /* A row of zeros keeps one weight, at its own end of the line. */
    index = index < 0 ? tg_fold(row->first + i, inputs, TG_BOUNDARY_CLAMP) : index;
    low = tg_min(low, index);
    high = tg_max(high, index);
  }
  size_t bytes = (size_t)(high - low + 1) * sizeof *folded;
  memset(folded, 0, bytes);
  for (int i = 0; i < row->count; i++) {
    int index = tg_fold(row->first + i, inputs, boundary);
    if (index >= 0)
      folded[index - low] += weights[i];
  }
  memcpy(weights, folded, bytes);
  row->first = low;
  row->count = high - low + 1;
}

static bool make_patches(Sampler *sampler, int inputs, int outputs, int block,
                         const TgLineSpec *spec, TgPatches *patches)
{
  sampler->ratio_step = exp(-1 / (sampler->sigma * sampler->sigma));
  TgArena temporary = {0};
  size_t widest = (size_t)(2 * sampler->radius) + 2, stored = tg_min((int)widest, inputs);
  double *weights = tg_arena_alloc(&temporary, stored * outputs + widest, sizeof *weights);
  double *folded = tg_arena_alloc(&temporary, widest, sizeof *folded);
  TgMatrix matrix = {inputs, outputs, tg_arena_alloc(&temporary, outputs, sizeof *matrix.rows)};
  bool made = weights && folded && matrix.rows;

  for (int i = 0; i < outputs && made; i++) {
    TgMatrixRow *row = &matrix.rows[i];
    row->count =
        sample_gaussian(sampler, sampler->origin + i * sampler->step, &row->first, weights);
    fold_row(row, inputs, sampler->boundary, weights, folded);
    row->weights = weights;
    weights += row->count;
  }
  made = made && tg_matrix_patches(&matrix, block, spec, patches);
  spec->arena->bytes = tg_size_add(spec->arena->bytes, temporary.bytes);
  tg_arena_clear(&temporary);
  return made;
}

bool tg_reducing_patches(const TgMultirate *multirate, TgCoarseGrid grid, const TgLineSpec *spec,
                         int block, TgPatches *patches)
{
  Sampler reduce = {grid.origin,       grid.spacing,    multirate->sigma,
                    multirate->radius, multirate->trim, .boundary = spec->boundary};
  return make_patches(&reduce, spec->length, grid.count, block, spec, patches);
}

bool tg_multirate_state(const TgMultirate *multirate, const TgLineSpec *spec, int block,
                        TgMultirateState *state)
{
  /* The coarse grid has a point at the whole image's center. So every window of the image gets the
   * same grid, and so does the flipped image. */
  double spacing = multirate->spacing, radius = multirate->radius;
  double origin = spec->center + spacing * ceil((-radius - spec->center) / spacing);
  int coarse = (int)floor((spec->length - 1 + radius - origin) / spacing) + 1;

  Sampler expand = {-origin / spacing, 1 / spacing,     multirate->sigma / spacing,
                    radius / spacing,  multirate->trim, .boundary = TG_BOUNDARY_CLAMP};
  state->coarse_length = coarse;
  return tg_reducing_patches(multirate, (TgCoarseGrid){origin, spacing, coarse}, spec, block,
                             &state->reduce) &&
         make_patches(&expand, coarse, spec->length, 0, spec, &state->expand);
}

bool tg_prepare_multirate(const TgFactor *factor, const TgLineSpec *spec, TgStage *stage)
{
  TgMultirateState *state = tg_arena_alloc(spec->arena, 1, sizeof *state);
  if (!state || !tg_multirate_state(&factor->multirate, spec, BUNDLE_BLOCK, state))
    return false;
  stage->scratch = state->coarse_length;
  stage->state = state;
  return true;
}
