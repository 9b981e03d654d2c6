/* Direct convolution with an even kernel. Getreuer 2013, algorithm 4. */
#include "routines.h"
#include "taps.h"

#include <stdlib.h>

/* Enough independent sums to hide the latency of a multiply-add. */
#define SUMS 8

ALWAYS_INLINE void convolve_vectors(const TgTapsState *taps, const Real *in, ptrdiff_t step,
                                    Real *out, int vectors, int lanes)
{
  const Real *weights = taps->weights;
  Vec sums[SUMS] = {0};
  /* The smallest terms are added first, which rounds least. */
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

/* The same with fewer loads, for when a vector holds exactly `pixels` pixels and most loads would
 * straddle two cache lines. Tap n + pixels needs the vectors of tap n, moved along by one. So the
 * taps are taken in the order n, n + pixels, n + 2 pixels…, and each loads only one new vector. */
ALWAYS_INLINE void convolve_sliding(const TgTapsState *taps, const Real *in, ptrdiff_t step,
                                    int pixels, Real *out)
{
  const Real *weights = taps->weights;
  int radius = taps->radius;
  Vec sums[SUMS] = {0}, loaded[SUMS];
  for (int first = -radius; first < pixels - radius; first++) {
    UNROLLED
    for (ptrdiff_t v = 1; v < SUMS; v++)
      loaded[v] = load(in + first * step + (v - 1) * LANES);
    for (int n = first; n <= radius; n += pixels) {
      UNROLLED
      for (ptrdiff_t v = 0; v < SUMS; v++) {
        loaded[v] = v + 1 < SUMS ? loaded[v + 1] : load(in + n * step + v * LANES);
        sums[v] += weights[abs(n)] * loaded[v];
      }
    }
  }
  UNROLLED
  for (ptrdiff_t v = 0; v < SUMS; v++)
    store(out + v * LANES, sums[v]);
}

/* Filters `count` samples whose neighbors are `step` apart. It reads whole vectors, even at the
 * end. Meanwhile it prefetches `count` samples at `ahead`. */
static void convolve(const TgTapsState *taps, const Real *in, ptrdiff_t step, Real *out, int count,
                     const Real *ahead)
{
  int i = 0, pixels = LANES / (int)step;
  bool slides = pixels * step == LANES && pixels > 1 && pixels <= taps->radius;
  for (; i + SUMS * LANES <= count; i += SUMS * LANES) {
    prefetch(ahead + i, SUMS);
    if (slides)
      convolve_sliding(taps, in + i, step, pixels, out + i);
    else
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

void VARIANT(tg_convolve_rows)(const TgTapsState *taps, TgView in, TgView out, int width,
                               int height, int channels)
{
  for (int y = 0; y < height; y++)
    convolve(taps, row_at(in, y), channels, row_at(out, y), width * channels,
             row_at(in, tg_min(y + 1, height - 1)));
}
