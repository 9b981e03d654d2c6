/* Poisson Blur and the adaptive smoothing on the harness' images, and their definitions. */
#pragma once

#include "pictures.h"

#include <truegauss-poisson.h>

/* Analytic outputs are not centered. */
TgPoissonParams poisson_params(TgPoissonOutput output, double scale, TgBoundary boundary);
TgAdaptiveParams adaptive_params(TgAdaptiveOutput output, TgAdaptiveMode mode);

/* With 2 or 4 channels the last is opacity. */
Picture picture_of(Image source, TgSampleType type);
Image poisson(Image source, TgPoissonParams params, TgSampleType type);
Image adaptive(Image source, TgAdaptiveParams params, TgSampleType type);

Image flat_image(int width, int height, int channels, double value);
Image with_noise(Image image, double sigma);

/* Eq. 5–7 and 9 by plain DFTs over one period of the extended image, for `mirror` and `wrap`.
 * `coarse` is INFINITY for a low-pass. `axis` is 'x' or 'y' for a Riesz transform, or 0. */
Image by_definition(Image image, double fine, double coarse, char axis, TgBoundary boundary);
