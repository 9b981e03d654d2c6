/* The settings of a filter that needs to know the noise: a level that the user gives, or the
 * estimate that an effect keeps. */
#pragma once

#include "parameters.h"

#include <babl/babl.h>
#include <truegauss-poisson.h>

typedef struct {
  TgNoiseProfile profile; /* its count is 0 if nothing was measured */
  TgSpace space;
  bool may_be_of_light; /* see tg_suit_measured_noise() */
} TgMeasuredNoise;

#define TG_NOISE_PARAMETER(settings, field, annotator)                      \
  {"noise",                                                                 \
   N_("_Noise"),                                                            \
   N_("Standard deviation of the noise, where white is 1; 0 estimates it"), \
   TG_PARAMETER_DOUBLE,                                                     \
   offsetof(settings, field),                                               \
   0,                                                                       \
   1,                                                                       \
   0,                                                                       \
   .slider_maximum = 0.25,                                                  \
   .slider_gamma = 2,                                                       \
   .step = 0.001,                                                           \
   .digits = 4,                                                             \
   .annotate = (annotator)}

#define TG_MEASURED_NOISE_PARAMETER(writer, reader, annotator)                                     \
  {"measured-noise",                                                                               \
   N_("Measured noise"),                                                                           \
   N_("The estimate that was made when the effect was added. It holds while Noise is 0; clear it " \
      "to estimate from the layer as it is"),                                                      \
   TG_PARAMETER_TEXT,                                                                              \
   .to_text = (writer),                                                                            \
   .from_text = (reader),                                                                          \
   .is_appended = TRUE,                                                                            \
   .annotate = (annotator)}

/* The text is the nick of the color space and then the figures, separated by blanks, and for
 * perceptual values the word "curved". Any other means that nothing was measured. */
char *tg_measured_noise_to_text(const TgMeasuredNoise *measured);
TgMeasuredNoise tg_measured_noise_from_text(const char *text);

/* NULL unless it was measured in this space. */
const TgNoiseProfile *tg_measured_profile(const TgMeasuredNoise *measured, TgSpace space);

/* Release 0.2.0 wrote no "curved", and under a linear profile it took light for perceptual values.
 * Under such a profile, this forgets an estimate of its. */
void tg_suit_measured_noise(TgMeasuredNoise *measured, const Babl *stored);

/* For a picture that is reduced by `scale`. */
void tg_rescale_noise(double *given, TgMeasuredNoise *measured, double scale);
