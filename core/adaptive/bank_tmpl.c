/* The loops over a subband's frequencies, u along a row and v down.
 *
 * A wedge's gain is cos 3φ, at an angle φ of up to 30° from its orientation. So neighboring
 * orientations cross as a cosine and a sine, and their squared gains add up to 1. */
#include "bank.h"
#include "simd/vector.h"

#include <stdlib.h>

extern const TgBankRoutines VARIANT(tg_bank_routines);

#define COS_30 0.8660254F
#define TAN_30 0.5773503F
#define TAN_60 1.7320508F
#define ENDLESS 1e4F

/* A wedge's rows are too short for the hardware to prefetch. */
#define ROWS_AHEAD 4

/* Each orientation's direction, and the least and the greatest u / |v| in its wedge. */
static const struct {
  float u, v, least, greatest;
} wedges[TG_ORIENTATIONS] = {
    {1, 0, TAN_60, ENDLESS}, {COS_30, 0.5F, TAN_30, ENDLESS}, {0.5F, COS_30, 0, TAN_60},
    {0, 1, -TAN_30, TAN_30}, {-0.5F, COS_30, -TAN_60, 0},     {-COS_30, 0.5F, -ENDLESS, -TAN_30},
};

typedef struct {
  int first, end;
} Span;

static Span rows_of(const TgSubband *band)
{
  int last = tg_last_frequency(band->side), flank = (int)((float)last * TAN_30);
  return band->orientation == 0 ? (Span){-flank, flank + 1} : (Span){1, last + 1};
}

/* In whole vectors of the widest kind, so that all variants take the same frequencies. */
ALWAYS_INLINE Span columns_of(const TgSubband *band, int v)
{
  int last = tg_last_frequency(band->side);
  int least = (int)(wedges[band->orientation].least * (float)abs(v));
  int greatest = v ? (int)(wedges[band->orientation].greatest * (float)abs(v)) : last;
  return (Span){tg_max(least, -last) & -TG_MIN_GRID,
                (tg_min(greatest, last) + TG_MIN_GRID) & -TG_MIN_GRID};
}

#define OWN_NUMBER(lane, unused) (lane)

static float find_gains(const TgSubband *band)
{
  const TgBank *bank = band->bank;
  const Vec lanes = {EACH_LANE(OWN_NUMBER, 0)};
  float *gains = band->gains, power = 0;
  Span rows = rows_of(band);
  for (int v = rows.first; v < rows.end; v++) {
    Span columns = columns_of(band, v);
    const uint16_t *indices = bank->ring_indices + abs(v) * bank->stride;
    for (int u = columns.first; u < columns.end; u++)
      gains[u - columns.first] = band->ring[indices[u]];

    Vec powers = zero;
    for (int u = columns.first; u < columns.end; u += LANES, gains += LANES) {
      Vec cosine = ((lanes + (float)u) * wedges[band->orientation].u +
                    (float)v * wedges[band->orientation].v) *
                   load(bank->inverse_radii + abs(v) * bank->stride + u);
      Vec wedge = choose(cosine > COS_30, cosine * (4 * cosine * cosine - 3), zero);
      Vec gain = load(gains) * wedge * load(bank->fades + u) * bank->fades[v];
      store(gains, gain);
      powers += gain * gain;
    }
    for (int lane = 0; lane < LANES; lane++)
      power += powers[lane];
  }
  return power;
}

static void add_filtered(const TgSubband *band, float scale, TgComplexGrid from, TgComplexGrid to)
{
  const float *gains = band->gains;
  ptrdiff_t from_ahead = ROWS_AHEAD * tg_grid_stride(from.side);
  ptrdiff_t to_ahead = ROWS_AHEAD * tg_grid_stride(to.side);
  Span rows = rows_of(band);
  for (int v = rows.first; v < rows.end; v++) {
    Span columns = columns_of(band, v);
    const float *from_row = tg_grid_row(from, v & (from.side - 1));
    float *to_row = tg_grid_row(to, v & (to.side - 1));
    for (int u = columns.first; u < columns.end; u += LANES, gains += LANES) {
      const float *in = from_row + (u & (from.side - 1));
      float *out = to_row + (u & (to.side - 1));
      Vec gain = scale * load(gains);
      prefetch(in + from_ahead, 1);
      prefetch(in + from_ahead + from.side, 1);
      prefetch(out + to_ahead, 1);
      prefetch(out + to_ahead + to.side, 1);
      store(out, load(out) + gain * load(in));
      store(out + to.side, load(out + to.side) + gain * load(in + from.side));
    }
  }
}

const TgBankRoutines VARIANT(tg_bank_routines) = {find_gains, add_filtered};
