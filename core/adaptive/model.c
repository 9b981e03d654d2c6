/* All figures here are binary logarithms. Their ranges are those of tools/noise_model/network.py,
 * and keep a picture unlike any that was fitted from giving a wild result. */
#include "model.h"

#include <string.h>

#define LEAST_LEVEL (-7)
#define GREATEST_LEVEL 6
#define LEAST_MAGNITUDE (-1)
#define GREATEST_MAGNITUDE 6
#define LEAST_OUTPUT (-6)
#define GREATEST_OUTPUT 2.5F

/* How far the TG_LOW level of each band lies under the standard deviation of white noise. */
static const float low_of_white[TG_MEASURED_KINDS][TG_MEASURED_BANDS] = {
    {0.36F, 0.32F, 0.18F, 0.33F, 0.59F}, {0.25F, 0.22F, 0.13F, 0.23F, 0.42F}};

/* The weight of the white estimate falls to 1/e when a band differs by this many octaves from the
 * mean of the finest two. */
static const float white_within[TG_MEASURED_BANDS - 1] = {0, 0.08F, 0.15F, 0.25F};

static float held(float value, float least, float greatest)
{
  return fminf(fmaxf(value, least), greatest);
}

static float weighted_sum(const float *weights, const float *values, int count)
{
  float sum = weights[count];
  for (int i = 0; i < count; i++)
    sum += weights[i] * values[i];
  return sum;
}

static float white_level(const TgNoiseStatistics *statistics, int band, int kind)
{
  return statistics->levels[band][kind][TG_LOW] + low_of_white[kind][band];
}

/* If the spectrum is flat from its corners through the third octave, the picture is white noise
 * with next to no detail. Its level is then measured more exactly without the model. */
static void prefer_white(const TgNoiseStatistics *statistics, int kind,
                         float (*levels)[TG_MEASURED_KINDS])
{
  float white = (white_level(statistics, 0, kind) + white_level(statistics, 1, kind)) / 2,
        weight = 1;
  for (int band = 1; band < TG_MEASURED_BANDS - 1; band++)
    weight *= expf(-powf((white_level(statistics, band, kind) - white) / white_within[band], 4));
  for (int octave = 0; octave < TG_NOISE_OCTAVES; octave++)
    levels[octave][kind] += weight * (white - levels[octave][kind]);
}

TgNoise tg_judge_noise(const TgNoiseStatistics *statistics)
{
  TgNoise noise = tg_white_noise(0);
  if (statistics->is_drawing)
    return noise;

  float reference = statistics->levels[2][0][TG_LOW], units[TG_MODEL_UNITS];
  memcpy(units, statistics->levels, sizeof statistics->levels);
  for (int i = 0; i < TG_MODEL_INPUTS - 1; i++)
    units[i] = held(units[i] - reference, LEAST_LEVEL, GREATEST_LEVEL);
  units[TG_MODEL_INPUTS - 1] = held(reference + log2f(255), LEAST_MAGNITUDE, GREATEST_MAGNITUDE);
  for (int i = 0; i < TG_MODEL_HIDDEN; i++)
    units[TG_MODEL_INPUTS + i] =
        tanhf(weighted_sum(tg_weights_to_hidden[i], units, TG_MODEL_INPUTS));

  float levels[TG_NOISE_OCTAVES][TG_MEASURED_KINDS];
  for (int i = 0; i < TG_MODEL_OUTPUTS; i++) {
    float output = weighted_sum(tg_weights_to_outputs[i], units, TG_MODEL_UNITS);
    levels[i / TG_MEASURED_KINDS][i % TG_MEASURED_KINDS] =
        reference + held(output, LEAST_OUTPUT, GREATEST_OUTPUT);
  }
  for (int kind = 0; kind < TG_MEASURED_KINDS; kind++)
    prefer_white(statistics, kind, levels);
  for (int octave = 0; octave < TG_NOISE_OCTAVES; octave++)
    for (int c = 0; c < TG_MAX_COLORS; c++)
      noise.sigma[octave][c] = fmaxf(exp2f(levels[octave][c > 0]), TG_LEAST_SIGMA);
  memcpy(noise.by_tone, statistics->by_tone, sizeof noise.by_tone);
  memcpy(noise.blotches, noise.sigma[TG_NOISE_OCTAVES - 1], sizeof noise.blotches);
  return noise;
}
