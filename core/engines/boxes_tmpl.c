/* Boxes by running sums. The line is cut into blocks as wide as the box, so that a box covers the
 * end of one block and the start of the next: a sum run backwards plus a sum run forwards. Nothing
 * is ever subtracted, so rounding cannot drift and a bright pixel leaves no trail. */
#include "routines.h"

/* A long sum is added up in parts of this many terms, which keeps its rounding small. */
#define CARRY 32

/* For skip ≤ i < count, sets out[i · step] to weight · Σ in[j · step] over j ≤ i, or adds that if
 * `adds`. For an extended box, `rim` weights the samples just outside it: the next one of `in` at
 * one end, and one of `beyond` at the other. Otherwise `beyond` is NULL. */
ALWAYS_INLINE void running_sum(const Vec *in, Vec *out, ptrdiff_t step, int skip, int count,
                               Real weight, bool adds, const Vec *beyond, Real rim)
{
  Vec carried = zero;
  for (int start = 0; start < count; start += CARRY) {
    Vec sum = zero, base = weight * carried;
    ptrdiff_t i = start, end = tg_min(start + CARRY, count);
    for (; i < end && i < skip; i++)
      sum += in[i * step];
    for (; i < end; i++) {
      sum += in[i * step];
      Vec value = base + weight * sum;
      if (beyond)
        value += rim * (in[(i + 1) * step] + beyond[i * step]);
      out[i * step] = adds ? out[i * step] + value : value;
    }
    carried += sum;
  }
}

ALWAYS_INLINE void box(const Vec *in, Vec *out, int length, int radius, Real weight, bool adds,
                       bool has_rim, Real rim)
{
  int width = 2 * radius + 1;
  for (int start = 0; start < length; start += width) {
    int count = tg_min(width, length - start);
    const Vec *last = in + start + radius;
    running_sum(last, out + start + width - 1, -1, width - count, width, weight, adds,
                has_rim ? last + width : NULL, rim);
    running_sum(last + 1, out + start + 1, 1, 0, count - 1, weight, true, NULL, 0);
  }
}

void VARIANT(tg_run_boxes)(const TgStage *stage, const TgBundle *bundle)
{
  const TgBoxes *boxes = stage->state;
  const Vec *in = bundle->in;
  Vec *out = bundle->out;
  int length = stage->in_length;

  if (boxes->rim != 0)
    box(in, out, length, boxes->radius[0], (Real)boxes->weight[0], false, true, (Real)boxes->rim);
  else
    box(in, out, length, boxes->radius[0], (Real)boxes->weight[0], false, false, 0);
  for (int i = 1; i < boxes->count; i++)
    box(in, out, length, boxes->radius[i], (Real)boxes->weight[i], true, false, 0);
}
