/* Direct convolution with an even kernel. Getreuer 2013, algorithm 4. */
#include "simd/vector.h"
#include "taps.h"

/* Enough independent sums to hide the latency of a multiply-add. */
#define SUMS 8

ALWAYS_INLINE void convolve_vectors(const TgTapsState *taps, const Real *in, ptrdiff_t step,
                                    Real *out, int vectors, int lanes)
{
  const Real *weights = taps->weights;
  Vec sums[SUMS] = {0};
  /* Smallest terms first. */
  for (ptrdiff_t n = taps->radius; n > 0; n--) {
    const Real *before = in - n * step, *after = in + n * step;
    UNROLLED
    for (ptrdiff_t v = 0; v < vectors; v++)
      sums[v] += weights[n] * (load(before + v * LANES) + load(after + v * LANES));
  }
  UNROLLED
  for (ptrdiff_t v = 0; v < vectors; v++)
    store_part(out + v * LANES, sums[v] + weights[0] * load(in + v * LANES), lanes);
}

/* Filters `count` samples whose neighbours are `step` apart. Reads whole vectors. `next_out` is
 * where the call after this one will write. */
static void convolve(const TgTapsState *taps, const Real *in, ptrdiff_t step, Real *out, int count,
                     const Real *next_out)
{
  int i = 0;
  for (; i + SUMS * LANES <= count; i += SUMS * LANES) {
    prefetch(next_out + i, SUMS);
    convolve_vectors(taps, in + i, step, out + i, SUMS, LANES);
  }
  for (; i + LANES <= count; i += LANES)
    convolve_vectors(taps, in + i, step, out + i, 1, LANES);
  if (i < count)
    convolve_vectors(taps, in + i, step, out + i, 1, count - i);
}

void VARIANT(tg_run_taps)(const TgStage *stage, const TgBundle *bundle)
{
  convolve(stage->state, bundle->in, LANES, bundle->out, stage->in_length * LANES, bundle->out);
}

void VARIANT(tg_tile_taps)(const TgTileFilter *filter, const TgTile *tile)
{
  int margin = filter->margin_x * tile->channels, samples = tile->width * tile->channels;
  int padded = tg_ceil_div(samples + 2 * margin, LANES) * LANES;
  TgPatch patch = filter->down;

  for (int y = 0; y < tile->height; y += TG_PATCH_OUTPUTS) {
    patch.out_count = tg_min(TG_PATCH_OUTPUTS, tile->height - y);
    patch.in_count = patch.out_count + 2 * filter->margin_y;
    VARIANT(tg_mix_rows)(&patch, rows_from(tile->window, y), tile->spare, padded, 0);
    for (int i = 0; i < patch.out_count; i++)
      convolve(&filter->across, row_at(tile->spare, i) + margin, tile->channels,
               row_at(tile->out, y + i), samples,
               row_at(tile->out, tg_min(y + i + 1, tile->height - 1)));
  }
}
