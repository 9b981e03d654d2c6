/* The designs of the Poisson scale-space, whose low-pass at scale s is G(s). */
#pragma once

#include "engines/kernel.h"

/* G(scale). At 0 it is the identity. */
TgDesign tg_poisson_lowpass(double scale);

/* G(fine) − G(coarse), or one of its Riesz transforms. */
TgDesign tg_poisson_band(double fine, double coarse, TgRiesz riesz);
