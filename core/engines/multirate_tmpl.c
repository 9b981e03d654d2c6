#include "simd/vector.h"

/* Vectors across a patch at a time: its sums take half of the registers. */
#define ACROSS (TG_VECTOR_BYTES == 64 ? 4 : 2)

ALWAYS_INLINE void mix_vectors(const TgPatch *patch, TgView in, TgView out, int at, int vectors,
                               int lanes)
{
  const Real *weights = patch->weights;
  Vec sums[TG_PATCH_OUTPUTS][ACROSS] = {0};
  for (int i = 0; i < patch->in_count; i++, weights += TG_PATCH_OUTPUTS) {
    UNROLLED
    for (ptrdiff_t v = 0; v < vectors; v++) {
      Vec value = load_part(row_at(in, i) + at + v * LANES, lanes);
      UNROLLED
      for (int o = 0; o < TG_PATCH_OUTPUTS; o++)
        sums[o][v] += weights[o] * value;
    }
  }

  UNROLLED
  for (int o = 0; o < TG_PATCH_OUTPUTS; o++) {
    if (o >= patch->out_count)
      break;
    UNROLLED
    for (ptrdiff_t v = 0; v < vectors; v++) {
      Real *to = row_at(out, o) + at + v * LANES;
      store_part(to, patch->adds ? sums[o][v] + load_part(to, lanes) : sums[o][v], lanes);
    }
  }
}

void VARIANT(tg_mix_rows)(const TgPatch *patch, TgView in, TgView out, int samples, int ahead)
{
  TgPatch own = *patch; /* which the stores cannot alias */
  int at = 0;
  for (; at + ACROSS * LANES <= samples; at += ACROSS * LANES) {
    for (int i = 0; i < ahead; i++)
      prefetch(row_at(out, TG_PATCH_OUTPUTS + i) + at, ACROSS);
    mix_vectors(&own, in, out, at, ACROSS, LANES);
  }
  for (; at + LANES <= samples; at += LANES)
    mix_vectors(&own, in, out, at, 1, LANES);
  if (at < samples)
    mix_vectors(&own, in, out, at, 1, samples - at);
}

static void mix_bundle(TgPatches patches, Vec *in, Vec *out)
{
  for (int i = 0; i < patches.count; i++) {
    TgPatch patch = patches.patches[i];
    mix_vectors(&patch, (TgView){in + patch.in_first, sizeof(Vec)},
                (TgView){out + patch.out_first, sizeof(Vec)}, 0, 1, LANES);
  }
}

void VARIANT(tg_run_multirate)(const TgStage *stage, const TgBundle *bundle)
{
  const TgMultirateState *state = stage->state;
  mix_bundle(state->reduce, bundle->in, bundle->scratch);
  mix_bundle(state->expand, bundle->scratch, bundle->out);
}
