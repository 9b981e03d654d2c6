/* The papers' kernels and a plain convolution, in double, sharing no code with the product. */
#pragma once

#include "harness.h"

/* A kernel is an image of one channel and odd sides, with the origin in its middle. */
Image convolved(Image image, Image kernel, TgBoundary boundary);

/* Normalized samples out to `radius`, as one row. */
Image gaussian_kernel(double sigma, int radius);

/* The method's blur, by convolution with the kernel that its paper defines. `auto` has none. */
Image reference_blur(Image image, const TgBlurParams *params);
/* By the sampled Gaussian, to 9σ. */
Image exact_blur(Image image, const TgBlurParams *params);
