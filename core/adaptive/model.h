/* Tells noise from detail in the statistics, by a small network that tools/noise_model fits to
 * simulated pictures. docs/noise.md has the reasons and the method. */
#pragma once

#include "noise.h"

/* The measured levels and their magnitude, one hidden layer, and the noise by octave and kind. */
#define TG_MODEL_INPUTS (TG_MEASURED_BANDS * TG_MEASURED_KINDS * TG_QUANTILES + 1)
#define TG_MODEL_HIDDEN 48
#define TG_MODEL_UNITS (TG_MODEL_INPUTS + TG_MODEL_HIDDEN)
#define TG_MODEL_OUTPUTS (TG_NOISE_OCTAVES * TG_MEASURED_KINDS)

/* The last of each row is added. An output takes the inputs and then the hidden units. */
extern const float tg_weights_to_hidden[TG_MODEL_HIDDEN][TG_MODEL_INPUTS + 1];
extern const float tg_weights_to_outputs[TG_MODEL_OUTPUTS][TG_MODEL_UNITS + 1];

TgNoise tg_judge_noise(const TgNoiseStatistics *statistics);
