/* A difference of two Poisson low-passes is over three octaves wide, and lets the coarse structure
 * of a photograph into every band. So the low-pass here is the scale-space at ORDER × s, carried
 * back to scale 0 by that many terms of its Taylor series: e⁻ˣ Σ xᵏ/k! for k < ORDER, with
 * x = ORDER · sρ. It passes half at about ρ = 1/s, and its bands are an octave wide. */
#include "bank.h"

#include "base/sizes.h"
#include "engines/kernel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ORDER 8

/* Beyond ρ = this / s, such a low-pass leaves under 1/400 of the energy. */
#define CUTOFF 2.28

#define MIN_GRID 16

/* The orientations from 0° to 90°, of which the others are mirror images. */
#define WEDGES (TG_ORIENTATIONS / 2 + 1)

/* Entries of a ring's table from one frequency to the next. */
#define RING_STEPS 16

/* A band that ended abruptly would ring. So it fades out over this share of its grid either side of
 * the highest frequency, beyond which the spectrum repeats. Its grid takes the faint overhang by
 * wrapping it around. */
#define OVERHANG (1.0 / 8)

static double lowpass(double scale, double rho)
{
  double x = ORDER * scale * rho, sum = 0;
  for (int k = ORDER; k > 0; k--)
    sum = 1 + sum * x / k;
  return exp(-x) * sum;
}

/* The highest frequency along an axis, overhang included, in a subband whose grid has this side. */
static int last_frequency(int grid)
{
  return (int)(grid * (1 + OVERHANG));
}

static size_t quadrant_size(int side)
{
  return (size_t)(last_frequency(side / 2) + 1) * (last_frequency(side / 2) + 1);
}

/* A ring goes out to the quadrant's corner, which is at side/√2, a little under ¾ of the side. */
static size_t ring_size(int side)
{
  return (size_t)side * RING_STEPS * 3 / 4;
}

static double fade(int frequency, int highest)
{
  double beyond = ((double)frequency / highest - 1) / OVERHANG;
  return beyond <= -1 ? 1 : cos((beyond + 1) * TG_PI / 4);
}

/* Neighboring orientations cross as a cosine and a sine, so that their squared gains add up to 1.
 * fade() does the same on the two sides of the highest frequency. */
static void fill_quadrant(const TgBank *bank)
{
  int side = bank->side, last = last_frequency(side / 2);
  for (int v = 0, at = 0; v <= last; v++) {
    for (int u = 0; u <= last; u++, at++) {
      double steps = atan2(v, u) * TG_ORIENTATIONS / TG_PI;
      double share = fade(u, side / 2) * fade(v, side / 2);
      int wedge = tg_min((int)steps, WEDGES - 2);
      float *gains = bank->wedges + wedge * quadrant_size(side) + at;
      gains[0] = (float)(share * cos((steps - wedge) * TG_PI / 2));
      gains[quadrant_size(side)] = (float)(share * sin((steps - wedge) * TG_PI / 2));
      bank->radii[at] =
          (uint16_t)lround(RING_STEPS * hypot(tg_min(u, side - u), tg_min(v, side - v)));
    }
  }
}

static void fill_ring(TgBank *bank, int band_index, double fine, double coarse)
{
  int side = bank->side;
  for (size_t i = 0; i < ring_size(side); i++) {
    double rho = 2 * TG_PI * (double)i / (RING_STEPS * side);
    bank->rings[band_index * ring_size(side) + i] =
        (float)sqrt(fmax(lowpass(fine, rho) - lowpass(coarse, rho), 0));
  }
  int halvings = 1;
  while ((side >> halvings) > MIN_GRID && fine * TG_PI >= CUTOFF * (1 << halvings))
    halvings++;
  bank->halvings[band_index] = halvings;
}

bool tg_bank_init(TgBank *bank, int side, const TgAdaptiveLevels *levels)
{
  *bank = (TgBank){.side = side};
  TgArena *arena = &bank->arena;
  bank->wedges = tg_arena_alloc(arena, WEDGES * quadrant_size(side), sizeof(float));
  bank->radii = tg_arena_alloc(arena, quadrant_size(side), sizeof(uint16_t));
  bank->rings = tg_arena_alloc(arena, TG_MAX_ADAPTIVE_LEVELS * ring_size(side), sizeof(float));
  if (!bank->wedges || !bank->radii || !bank->rings)
    return false;
  for (int i = 0; (side >> i) >= MIN_GRID; i++) {
    bank->ffts[i] = tg_fft_plan_square(arena, TG_FLOAT, side >> i);
    if (!bank->ffts[i])
      return false;
  }

  fill_quadrant(bank);
  for (int band_index = 0; band_index < levels->bands; band_index++)
    fill_ring(bank, band_index, levels->scales[band_index], levels->scales[band_index + 1]);
  return true;
}

size_t tg_bank_memory(int side)
{
  return quadrant_size(side) * (WEDGES * sizeof(float) + sizeof(uint16_t)) +
         TG_MAX_ADAPTIVE_LEVELS * ring_size(side) * sizeof(float);
}

static TgRect area_of(int orientation, int grid)
{
  int last = last_frequency(grid), flank = (int)(last * tan(TG_PI / TG_ORIENTATIONS));
  if (orientation == 0)
    return (TgRect){1, -flank, last, 2 * flank + 1};
  if (orientation == TG_ORIENTATIONS / 2)
    return (TgRect){-flank, 1, 2 * flank + 1, last};
  return (TgRect){orientation < TG_ORIENTATIONS / 2 ? 1 : -last, 1, last, last};
}

TgSubband tg_subband(const TgBank *bank, int band_index, int orientation, float *gains)
{
  int side = bank->side >> bank->halvings[band_index];
  TgRect area = area_of(orientation, side);
  TgSubband band = {bank, bank->ffts[bank->halvings[band_index]], side, area, .gains = gains};

  const float *ring = bank->rings + band_index * ring_size(bank->side);
  const float *wedge =
      bank->wedges + tg_min(orientation, TG_ORIENTATIONS - orientation) * quadrant_size(bank->side);
  float power = 0;
  for (int v = area.y; v < area.y + area.height; v++) {
    ptrdiff_t row = (ptrdiff_t)abs(v) * (last_frequency(bank->side / 2) + 1);
    for (int u = area.x; u < area.x + area.width; u++, gains++) {
      *gains = wedge[row + abs(u)] * ring[bank->radii[row + abs(u)]];
      power += *gains * *gains;
    }
  }
  band.noise = sqrtf(power) / (float)bank->side;
  return band;
}

static ptrdiff_t place_of(int u, int v, int side)
{
  return (ptrdiff_t)(v & (side - 1)) * tg_fft_square_stride(side) + (u & (side - 1));
}

/* Adds the subband's area of one spectrum, times its gains, to another. Each spectrum is periodic,
 * with its own side as the period. */
static void add_filtered(const TgSubband *band, float scale, const TgComplex *from, int from_side,
                         TgComplex *to, int to_side)
{
  const TgRect *area = &band->area;
  const float *gains = band->gains;
  for (int v = area->y; v < area->y + area->height; v++) {
    for (int u = area->x, count = 0; u < area->x + area->width; u += count, gains += count) {
      /* The smaller side is the first to wrap. */
      count = tg_min(area->x + area->width - u, band->side - (u & (band->side - 1)));
      const TgComplex *in = from + place_of(u, v, from_side);
      TgComplex *out = to + place_of(u, v, to_side);
      for (int i = 0; i < count; i++) {
        out[i].re += scale * gains[i] * in[i].re;
        out[i].im += scale * gains[i] * in[i].im;
      }
    }
  }
}

void tg_subband_analyze(const TgSubband *band, const TgComplex *spectrum, float unit,
                        TgComplex *samples, TgComplex *spare)
{
  int side = band->bank->side;
  memset(spare, 0, tg_square_size(band->side) * sizeof *spare);
  add_filtered(band, 1 / (unit * (float)(side * side)), spectrum, side, spare, band->side);
  tg_fft_backward(band->fft, spare, samples);
}

/* The factor 2 stands for the subband's mirror image, which has the same real part. */
void tg_subband_synthesize(const TgSubband *band, TgComplex *samples, float unit,
                           TgComplex *spectrum, TgComplex *spare)
{
  tg_fft_forward(band->fft, samples, spare);
  add_filtered(band, 2 * unit / (float)(band->side * band->side), spare, band->side, spectrum,
               band->bank->side);
}
