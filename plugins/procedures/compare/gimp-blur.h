/* GIMP's own Gaussian Blur, in the form that the core can measure. */
#pragma once

#include <truegauss-measure.h>

/* The operation behind GIMP's own Gaussian Blur, with its defaults. Those repeat the edge; for any
 * other boundary the image is extended first. It blurs the numbers as they are, in any space. */
TgBlurFunc tg_blur_as_gimp;
