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
static const float low_of_white[TG_SURVEY_KINDS][TG_SURVEY_BANDS] = {
    {0.36F, 0.32F, 0.18F, 0.33F, 0.59F}, {0.25F, 0.22F, 0.13F, 0.23F, 0.42F}};

/* A band that is this far from that of the finest two still counts as white by 1/e. */
static const float white_within[TG_SURVEY_BANDS - 1] = {0, 0.08F, 0.15F, 0.25F};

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

static float white_level(const TgNoiseSurvey *survey, int band, int kind)
{
  return survey->levels[band][kind][TG_LOW] + low_of_white[kind][band];
}

/* A spectrum that is flat from its corners through the third octave is white noise on next to no
 * detail. That needs no model, and is measured more exactly without. */
static void prefer_white(const TgNoiseSurvey *survey, int kind, float (*levels)[TG_SURVEY_KINDS])
{
  float white = (white_level(survey, 0, kind) + white_level(survey, 1, kind)) / 2, weight = 1;
  for (int band = 1; band < TG_SURVEY_BANDS - 1; band++)
    weight *= expf(-powf((white_level(survey, band, kind) - white) / white_within[band], 4));
  for (int octave = 0; octave < TG_NOISE_OCTAVES; octave++)
    levels[octave][kind] += weight * (white - levels[octave][kind]);
}

TgNoise tg_judge_noise(const TgNoiseSurvey *survey)
{
  TgNoise noise = tg_white_noise(0);
  if (survey->is_drawing)
    return noise;

  float reference = survey->levels[2][0][TG_LOW], units[TG_MODEL_UNITS];
  memcpy(units, survey->levels, sizeof survey->levels);
  for (int i = 0; i < TG_MODEL_INPUTS - 1; i++)
    units[i] = held(units[i] - reference, LEAST_LEVEL, GREATEST_LEVEL);
  units[TG_MODEL_INPUTS - 1] = held(reference + log2f(255), LEAST_MAGNITUDE, GREATEST_MAGNITUDE);
  for (int i = 0; i < TG_MODEL_HIDDEN; i++)
    units[TG_MODEL_INPUTS + i] =
        tanhf(weighted_sum(tg_weights_to_hidden[i], units, TG_MODEL_INPUTS));

  float levels[TG_NOISE_OCTAVES][TG_SURVEY_KINDS];
  for (int i = 0; i < TG_MODEL_OUTPUTS; i++) {
    float output = weighted_sum(tg_weights_to_outputs[i], units, TG_MODEL_UNITS);
    levels[i / TG_SURVEY_KINDS][i % TG_SURVEY_KINDS] =
        reference + held(output, LEAST_OUTPUT, GREATEST_OUTPUT);
  }
  for (int kind = 0; kind < TG_SURVEY_KINDS; kind++)
    prefer_white(survey, kind, levels);
  for (int octave = 0; octave < TG_NOISE_OCTAVES; octave++)
    for (int c = 0; c < TG_MAX_COLORS; c++)
      noise.sigma[octave][c] = fmaxf(exp2f(levels[octave][c > 0]), TG_LEAST_SIGMA);
  memcpy(noise.by_tone, survey->by_tone, sizeof noise.by_tone);
  memcpy(noise.blotches, noise.sigma[TG_NOISE_OCTAVES - 1], sizeof noise.blotches);
  return noise;
}
