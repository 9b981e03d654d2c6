/* tg_derivative_picture() on the harness' images. */
#pragma once

#include "pictures.h"

#include <truegauss-derivative.h>

#define METHOD_COUNT 5
#define OUTPUT_COUNT 8

extern const TgMethod derivative_methods[METHOD_COUNT];

/* For the plain values: not normalized, and not centered. */
TgDerivativeParams derivative_params(TgMethod method, TgDerivative output, double sigma);
const char *describe_derivative(const TgDerivativeParams *params);

Image differentiated(Image image, const TgDerivativeParams *params, TgSampleType type);
/* The last channel is opacity. */
Image differentiated_with_alpha(Image image, const TgDerivativeParams *params, TgSampleType type);

double peak_of(Image image);
Image cropped(Image image, TgRect area);
