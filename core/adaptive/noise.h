/* How much noise a picture has. */
#pragma once

#include "statistics.h"

#define TG_NOISE_OCTAVES 4

/* The scale at which the last octave ends. Noise that is coarser is called blotches. */
#define TG_BLOTCH_SCALE (TG_FINEST_SCALE * (1 << (TG_NOISE_OCTAVES - 1)))

/* The least noise that is assumed: below a step of 16 bits, and above a float's rounding. */
#define TG_LEAST_SIGMA 1e-5F

typedef struct {
  /* For each octave from the finest and each opponent color, the standard deviation of the white
   * noise that is to be removed there. Never 0. */
  float sigma[TG_NOISE_OCTAVES][TG_MAX_COLORS];
  float by_tone[TG_TONES]; /* factors for all of those */
  /* As `sigma`, for the octave after the last, in which a camera's noise is still strong. It is 0
   * unless the noise was estimated. */
  float blotches[TG_MAX_COLORS];
} TgNoise;

/* The same at every scale and tone. */
TgNoise tg_white_noise(double sigma);

/* The share of a filter's progress that estimating the noise takes. */
#define TG_NOISE_SHARE 0.05

/* Estimates the noise, unless the parameters give it. */
bool tg_find_noise(const TgAdaptive *adaptive, TgNoise *noise, TgPhase phase);
size_t tg_noise_memory(const TgAdaptive *adaptive, int threads);

/* White noise, or if `sigma` is 0, that of a profile which passes tg_noise_profile_check(). */
TgNoise tg_given_noise(double sigma, const TgNoiseProfile *profile);

void tg_boost_noise(const TgAdaptiveParams *params, TgNoise *noise);

void tg_noise_to_profile(const TgNoise *noise, TgNoiseProfile *profile);

/* The standard deviations in the band that begins at this scale. */
const float *tg_noise_at(const TgNoise *noise, double fine);

/* The variance in that band, averaged over the colors. */
double tg_noise_variance(const TgNoise *noise, double fine, int colors);

static inline float tg_noise_at_tone(const TgNoise *noise, float tone)
{
  float place = tg_tone_place(tone);
  int below = place < TG_TONES - 1 ? (int)place : TG_TONES - 2;
  const float *factors = noise->by_tone + below;
  return factors[0] + (place - (float)below) * (factors[1] - factors[0]);
}
