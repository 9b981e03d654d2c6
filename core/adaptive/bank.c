/* A difference of two Poisson low-passes is over three octaves wide, and lets the coarse structure
 * of a photograph into every band. So the low-pass here is the scale-space at ORDER × s, carried
 * back to scale 0 by that many terms of its Taylor series: e⁻ˣ Σ xᵏ/k! for k < ORDER, with
 * x = ORDER · sρ. It passes half at about ρ = 1/s, and its bands are an octave wide. */
#include "bank.h"

#include "base/sizes.h"
#include "engines/kernel.h"
#include "simd/cpu.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ORDER 8

/* Beyond ρ = this / s, such a low-pass leaves under 1/400 of the energy. */
#define CUTOFF 2.28

/* Entries of a ring's table from one frequency to the next. */
#define RING_STEPS 16

TG_DEFINE_FLOAT_VARIANTS(TgBankRoutines, tg_bank_routines);
TG_DEFINE_FLOAT_VARIANTS(TgGridRoutines, tg_grid_routines);

static double lowpass(double scale, double rho)
{
  double x = ORDER * scale * rho, sum = 0;
  for (int k = ORDER; k > 0; k--)
    sum = 1 + sum * x / k;
  return exp(-x) * sum;
}

/* How far the tables go either way along a row: past the last frequency, to a whole vector. */
static int half_row(int side)
{
  return tg_round_up(tg_last_frequency(side / 2) + 1, TG_MIN_GRID);
}

static size_t table_size(int side)
{
  return (size_t)2 * half_row(side) * (tg_last_frequency(side / 2) + 1);
}

/* A ring goes out to the spectrum's corner, which is at side/√2, a little under ¾ of the side. */
static size_t ring_size(int side)
{
  return (size_t)side * RING_STEPS * 3 / 4;
}

/* The two sides of the highest frequency cross as a cosine and a sine, so that their squared gains
 * add up to 1. */
static float fade(int frequency, int highest)
{
  double beyond = (double)(frequency - highest) / (tg_last_frequency(highest) - highest);
  return beyond <= -1 ? 1 : beyond >= 1 ? 0 : (float)cos((beyond + 1) * TG_PI / 4);
}

static void fill_frequencies(const TgBank *bank)
{
  int side = bank->side, half = half_row(side);
  for (int u = -half; u < half; u++)
    bank->fades[u] = fade(abs(u), side / 2);
  for (int v = 0; v <= tg_last_frequency(side / 2); v++) {
    for (int u = -half; u < half; u++) {
      int across = tg_min(abs(u), side - abs(u)), down = tg_min(v, side - v);
      bank->inverse_radii[v * bank->stride + u] = u || v ? 1 / sqrtf((float)(u * u + v * v)) : 0;
      bank->ring_indices[v * bank->stride + u] =
          (uint16_t)lrintf(RING_STEPS * sqrtf((float)(across * across + down * down)));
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
  while ((side >> halvings) > TG_MIN_GRID && fine * TG_PI >= CUTOFF * (1 << halvings))
    halvings++;
  bank->halvings[band_index] = halvings;
}

static int place_of(int frequency, int length)
{
  int place = 0;
  for (; length > 1; length /= tg_radix(length)) {
    place += frequency % tg_radix(length) * (length / tg_radix(length));
    frequency /= tg_radix(length);
  }
  return place;
}

static void fill_fourier(const TgFourier *fourier)
{
  for (int k = 0; k < fourier->side; k++) {
    fourier->roots[k][0] = (float)cos(2 * TG_PI * k / fourier->side);
    fourier->roots[k][1] = (float)-sin(2 * TG_PI * k / fourier->side);
  }
  for (int length = TG_MIN_GRID; length <= fourier->side; length *= 2)
    for (int k = 0; k < length; k++)
      fourier->places[length + k] = (uint16_t)place_of(k, length);
}

bool tg_bank_init(TgBank *bank, int side, const TgAdaptiveLevels *levels, TgContext *context)
{
  int best = tg_instruction_set_index(), half = half_row(side);
  *bank = (TgBank){.routines = tg_bank_routines_variants[best],
                   .grid_routines = tg_grid_routines_variants[best],
                   .side = side,
                   .stride = (ptrdiff_t)2 * half};
  bank->fourier = (TgFourier){side, tg_context_calloc(context, side, sizeof *bank->fourier.roots),
                              tg_context_calloc(context, (size_t)2 * side, sizeof(uint16_t))};
  bank->rings = tg_context_calloc(context, TG_MAX_ADAPTIVE_LEVELS * ring_size(side), sizeof(float));
  float *fades = tg_context_calloc(context, bank->stride, sizeof(float));
  float *radii = tg_context_calloc(context, table_size(side), sizeof(float));
  uint16_t *indices = tg_context_calloc(context, table_size(side), sizeof(uint16_t));
  if (!bank->fourier.roots || !bank->fourier.places || !bank->rings || !fades || !radii || !indices)
    return false;

  bank->fades = fades + half;
  bank->inverse_radii = radii + half;
  bank->ring_indices = indices + half;
  fill_fourier(&bank->fourier);
  fill_frequencies(bank);
  for (int band_index = 0; band_index < levels->bands; band_index++)
    fill_ring(bank, band_index, levels->scales[band_index], levels->scales[band_index + 1]);
  return true;
}

size_t tg_bank_memory(int side)
{
  return table_size(side) * (sizeof(float) + sizeof(uint16_t)) +
         (TG_MAX_ADAPTIVE_LEVELS * ring_size(side) + (size_t)2 * half_row(side)) * sizeof(float) +
         (size_t)2 * side * (sizeof(float) + sizeof(uint16_t));
}

float tg_ring_gain(const TgBank *bank, int band_index, int u, int v)
{
  return bank->rings[band_index * ring_size(bank->side) + bank->ring_indices[v * bank->stride + u]];
}

TgSubband tg_subband(const TgBank *bank, int band_index, int orientation, float *gains)
{
  TgSubband band = {bank, bank->side >> bank->halvings[band_index], orientation,
                    bank->rings + band_index * ring_size(bank->side), .gains = gains};
  band.noise = sqrtf(bank->routines->find_gains(&band)) / (float)bank->side;
  return band;
}

void tg_subband_analyze(const TgSubband *band, TgComplexGrid spectrum, float unit, float *samples,
                        float *scratch)
{
  TgComplexGrid grid = {memset(samples, 0, tg_grid_size(band->side) * sizeof(float)), band->side};
  band->bank->routines->add_filtered(band, 1 / (unit * (float)(spectrum.side * spectrum.side)),
                                     spectrum, grid);
  tg_transform(band->bank, grid, true, scratch);
}

/* The factor 2 stands for the subband's mirror image, which has the same real part. */
void tg_subband_synthesize(const TgSubband *band, float *samples, float unit,
                           TgComplexGrid spectrum, float *scratch)
{
  TgComplexGrid grid = {samples, band->side};
  tg_transform(band->bank, grid, false, scratch);
  band->bank->routines->add_filtered(band, 2 * unit / (float)(band->side * band->side), grid,
                                     spectrum);
}
