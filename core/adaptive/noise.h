/* How much noise a picture has. */
#pragma once

#include "adaptive.h"

#define TG_NOISE_OCTAVES 4

/* For each octave from the finest and each opponent color (squares.h), the standard deviation of
 * the white noise that would have as much energy there. Never 0. */
typedef struct {
  float sigma[TG_NOISE_OCTAVES][TG_MAX_COLORS];
} TgNoise;

/* Estimates the noise, unless the parameters give it. Progress rises from 0 to `share`. */
bool tg_find_noise(const TgAdaptive *adaptive, double share, TgNoise *noise, TgError *error);
size_t tg_noise_memory(const TgAdaptive *adaptive);

void tg_noise_to_profile(const TgNoise *noise, TgNoiseProfile *profile);

/* The standard deviations in the band that begins at this scale. */
const float *tg_noise_at(const TgNoise *noise, double fine);

/* The variance in that band, averaged over the colors. */
double tg_noise_variance(const TgNoise *noise, double fine, int colors);
