#include "noise.h"

#include "base/arguments.h"
#include "base/sizes.h"
#include "model.h"

#include <float.h>
#include <string.h>

/* A profile has three lists: a σ for each octave, from the finest, and each opponent color; the
 * first of those σ at each tone; and the blotches. The last two may be absent. Every figure is a
 * σ, so scaling them all scales the noise. */
#define SIGMAS (TG_NOISE_OCTAVES * TG_MAX_COLORS)
#define BLOTCHES (SIGMAS + TG_TONES)
#define FIGURES (BLOTCHES + TG_MAX_COLORS)

/* Stored figures are held within these, so that no energy overflows. */
#define LARGEST_FACTOR 100.0F
#define LARGEST_SIGMA 1e9F

static float usable_sigma(double sigma)
{
  return (float)fmin(fmax(sigma, TG_LEAST_SIGMA), LARGEST_SIGMA);
}

TgNoise tg_white_noise(double sigma)
{
  TgNoise noise = {0};
  for (int i = 0; i < SIGMAS; i++)
    noise.sigma[i / TG_MAX_COLORS][i % TG_MAX_COLORS] = usable_sigma(sigma);
  for (int tone = 0; tone < TG_TONES; tone++)
    noise.by_tone[tone] = 1;
  return noise;
}

TgNoise tg_given_noise(double sigma, const TgNoiseProfile *profile)
{
  TgNoise noise = tg_white_noise(sigma);
  if (sigma > 0 || !profile)
    return noise;
  const float *figures = profile->figures;
  for (int i = 0; i < SIGMAS; i++)
    noise.sigma[i / TG_MAX_COLORS][i % TG_MAX_COLORS] = usable_sigma(figures[i]);
  if (profile->count == SIGMAS)
    return noise;
  for (int tone = 0; tone < TG_TONES && figures[0] > 0; tone++)
    noise.by_tone[tone] = tg_tone_factor(
        fminf(fmaxf(figures[SIGMAS + tone] / figures[0], 1 / LARGEST_FACTOR), LARGEST_FACTOR));
  for (int c = 0; c < TG_MAX_COLORS && figures[BLOTCHES] > 0; c++)
    noise.blotches[c] = usable_sigma(figures[BLOTCHES + c]);
  return noise;
}

static void boost(const TgAdaptiveParams *params, float *sigmas)
{
  for (int c = 0; c < TG_MAX_COLORS; c++)
    sigmas[c] =
        usable_sigma(sigmas[c] * (1 + (c > 0 ? params->color_boost : params->brightness_boost)));
}

void tg_boost_noise(const TgAdaptiveParams *params, TgNoise *noise)
{
  for (int octave = 0; octave < TG_NOISE_OCTAVES; octave++)
    boost(params, noise->sigma[octave]);
  if (noise->blotches[0] > 0)
    boost(params, noise->blotches);
}

void tg_noise_to_profile(const TgNoise *noise, TgNoiseProfile *profile)
{
  *profile = (TgNoiseProfile){.count = FIGURES};
  memcpy(profile->figures, noise->sigma, sizeof noise->sigma);
  for (int tone = 0; tone < TG_TONES; tone++)
    profile->figures[SIGMAS + tone] = noise->by_tone[tone] * noise->sigma[0][0];
  memcpy(&profile->figures[(ptrdiff_t)BLOTCHES], noise->blotches, sizeof noise->blotches);
}

bool tg_noise_profile_check(const TgNoiseProfile *profile, TgError *error)
{
  if (!profile || (profile->count != SIGMAS && profile->count != FIGURES))
    return tg_fail(error, TG_ERROR_ARGUMENT, "a noise profile must have %d or %d figures", SIGMAS,
                   FIGURES);
  for (int i = 0; i < profile->count; i++)
    if (!tg_check_range("a figure of the noise profile", profile->figures[i], 0, FLT_MAX, error))
      return false;
  return true;
}

/* The mean variance over the octaves. */
bool tg_noise_profile_levels(const TgNoiseProfile *profile, double *brightness, double *color,
                             TgError *error)
{
  if (!tg_noise_profile_check(profile, error))
    return false;
  if (!brightness || !color)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the place for a result is NULL");
  double sums[2] = {0};
  for (int i = 0; i < SIGMAS; i++)
    sums[i % TG_MAX_COLORS > 0] += (double)profile->figures[i] * profile->figures[i];
  *brightness = sqrt(sums[0] / TG_NOISE_OCTAVES);
  *color = sqrt(sums[1] / (SIGMAS - TG_NOISE_OCTAVES));
  return true;
}

/* A reduced pixel is the mean of 1 / scale² others, so white noise is `scale` times theirs. What
 * was a coarse octave becomes a fine one. */
bool tg_noise_profile_reduce(TgNoiseProfile *profile, double scale, TgError *error)
{
  if (!tg_noise_profile_check(profile, error) || !tg_check_range("scale", scale, 1e-9, 1, error))
    return false;
  const TgNoise full = tg_given_noise(0, profile);
  TgNoise reduced = full;
  int octaves = (int)lround(-log2(scale));
  for (int c = 0; c < TG_MAX_COLORS; c++) {
    for (int octave = 0; octave < TG_NOISE_OCTAVES; octave++)
      reduced.sigma[octave][c] =
          (float)scale * full.sigma[tg_min(octave + octaves, TG_NOISE_OCTAVES - 1)][c];
    reduced.blotches[c] *= (float)scale;
  }
  tg_noise_to_profile(&reduced, profile);
  return true;
}

static bool is_given(const TgAdaptiveParams *params)
{
  return params->noise > 0 || params->profile;
}

bool tg_find_noise(const TgAdaptive *adaptive, TgNoise *noise, TgPhase phase)
{
  const TgAdaptiveParams *params = &adaptive->params;
  if (is_given(params)) {
    *noise = tg_given_noise(params->noise, params->profile);
    return true;
  }
  TgNoiseStatistics statistics;
  if (!tg_noise_statistics(adaptive, &statistics, phase))
    return false;
  *noise = tg_judge_noise(&statistics);
  return true;
}

size_t tg_noise_memory(const TgAdaptive *adaptive, int threads)
{
  return is_given(&adaptive->params) ? 0 : tg_statistics_memory(adaptive, threads);
}

const float *tg_noise_at(const TgNoise *noise, double fine)
{
  double octave = fine > 0 ? 1 + round(log2(fine / TG_FINEST_SCALE)) : 0;
  return noise->sigma[(int)fmin(fmax(octave, 0), TG_NOISE_OCTAVES - 1)];
}

double tg_noise_variance(const TgNoise *noise, double fine, int colors)
{
  const float *sigmas = tg_noise_at(noise, fine);
  double sum = 0;
  for (int c = 0; c < colors; c++)
    sum += (double)sigmas[c] * sigmas[c];
  return sum / colors;
}
