/* The kernels with which each method differentiates. */
#pragma once

#include "engines/kernel.h"
#include "task.h"

/* The radius of the sampled kernels of `auto` and `fir`: in units of σ, and in pixels. */
double tg_kernel_extent(const TgDerivativeParams *params);
int tg_kernel_radius(const TgDerivativeParams *params);

/* Samples at first, first + step, … of a Gaussian's derivative, as weights of the signal there.
 * Their moments are corrected: a derivative is exact on parabolas, and order 0 on ramps. */
void tg_sampled_derivative(double sigma, int order, double first, double step, int count,
                           double *weights);

/* The blur whose central differences are the partial, for any method but `auto`. */
void tg_design_for_differences(const TgDerivativeParams *params, TgPartial partial,
                               double negligible, TgDesign *design);
/* Whether one such blur serves every partial. */
bool tg_partials_share_design(const TgDerivativeParams *params);

/* The central difference of this order along one axis, as the weights at −1, 0 and 1. */
void tg_differences(const TgDerivativeParams *params, int order, double weights[3]);
