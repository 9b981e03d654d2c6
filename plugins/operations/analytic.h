/* The parameters of filters whose output is a measurement, for a field of their settings. */
#pragma once

#include "parameters.h"

#define TG_MAX_GAIN 1e6

#define TG_GAIN_PARAMETER(settings, field)              \
  {"gain",                                              \
   N_("Ga_in"),                                         \
   N_("The factor by which the values are multiplied"), \
   TG_PARAMETER_DOUBLE,                                 \
   offsetof(settings, field),                           \
   0,                                                   \
   TG_MAX_GAIN,                                         \
   1,                                                   \
   .role = TG_ROLE_GAIN,                                \
   .slider_maximum = 100,                               \
   .slider_gamma = 3,                                   \
   .step = 0.1,                                         \
   .digits = 3}
#define TG_CENTERED_PARAMETER(settings, field)                                      \
  {"centered",                                                                      \
   N_("Show _zero as gray"),                                                        \
   N_("Add 0.5 to an output that has a sign, so that negative values can be seen"), \
   TG_PARAMETER_BOOLEAN,                                                            \
   offsetof(settings, field),                                                       \
   .initial = TRUE}
