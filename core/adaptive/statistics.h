/* Measures how much energy a picture has in its quiet places, at each scale and tone. */
#pragma once

#include "adaptive.h"

#include <math.h>
#include <stdatomic.h>

/* The corners of the spectrum, and then the octaves from the finest. */
#define TG_MEASURED_BANDS 5

/* Brightness, and the mean of the two color differences. */
#define TG_MEASURED_KINDS 2

/* A tone is the mean of a pixel's colors. The square roots of these go from 0 to 1 in even steps.
 */
#define TG_TONES 16

static inline float tg_tone_place(float tone)
{
  return (TG_TONES - 1) * sqrtf(tone > 1 ? 1 : tone > 0 ? tone : 0);
}

/* The factors of the tones are rounded, so that a profile gives them back to the bit. */
static inline float tg_tone_factor(float exact)
{
  return roundf(1024 * exact) / 1024;
}

/* Histograms of energy have logarithmic bins. */
#define TG_BINS_PER_OCTAVE 8
#define TG_LOWEST_OCTAVE (-40)
#define TG_BINS (56 * TG_BINS_PER_OCTAVE)

/* The energies are those of one orientation in one cell of the picture, and are scaled so that
 * white noise has its variance as their mean. */
typedef struct {
  atomic_int visible_cells, measured_cells;
  atomic_int energies[TG_MEASURED_BANDS][TG_MEASURED_KINDS][TG_TONES][TG_BINS];
} TgHistograms;

enum {
  TG_LOWEST, /* 3 % */
  TG_LOW,    /* 15 % */
  TG_MEDIAN,
  TG_HIGH, /* 85 % */
  TG_QUANTILES
};

/* What the histograms come to. Noise is everywhere and detail is not, so the low quantiles of a
 * band are near its noise, and the high ones tell how much detail there is. */
typedef struct {
  bool is_drawing;         /* hardly any of it varies, and nothing else is filled in */
  float by_tone[TG_TONES]; /* how the noise varies, as factors around 1 */
  /* With those factors taken out, the binary logarithms of the quantiles' square roots. */
  float levels[TG_MEASURED_BANDS][TG_MEASURED_KINDS][TG_QUANTILES];
} TgNoiseStatistics;

bool tg_noise_statistics(const TgAdaptive *adaptive, TgNoiseStatistics *statistics, TgPhase phase);
size_t tg_statistics_memory(const TgAdaptive *adaptive, int threads);

/* quantiles.c */
void tg_find_quantiles(const TgHistograms *histograms, int colors, TgNoiseStatistics *statistics);
