/* A method turns σ and K into a kernel. It allocates nothing and cannot fail. */
#pragma once

#include "engines/kernel.h"

typedef struct {
  double sigma; /* above 0 */
  int k;        /* within the method's range */
  double gamma, tolerance;
  bool published;
  double negligible; /* the share of its weight that an endless kernel may have beyond its reach */
  double sigma_max;  /* the larger σ of the two axes */
} TgRequest;

typedef void TgAxisDesigner(const TgRequest *request, TgKernel *kernel);
/* Returns false where the blur separates into its axes after all. */
typedef bool TgHeatDesigner(const TgBlurParams *params, TgHeat *heat);

TgAxisDesigner tg_design_auto, tg_design_fir, tg_design_sampled, tg_design_integrated,
    tg_design_dct, tg_design_dft, tg_design_box, tg_design_box_residual, tg_design_ebox,
    tg_design_sii, tg_design_am, tg_design_am_original, tg_design_deriche, tg_design_vyv,
    tg_design_vyv_minimax, tg_design_discrete, tg_design_diffusion;
TgHeatDesigner tg_design_discrete_heat, tg_design_diffusion_heat;

/* The smoothing that goes with a first or second difference. */
void tg_design_vyv_derivative(const TgRequest *request, int derivative, TgKernel *kernel);

/* `params` have passed tg_blur_check(). */
void tg_design(const TgBlurParams *params, double negligible, TgDesign *design);

/* What several methods share (common.c) */

/* The z for which a Gaussian has `mass` beyond ±zσ. */
double tg_gaussian_quantile(double mass);
void tg_gaussian_samples(double sigma, int radius, double *weights);

/* The radius beyond which Lindeberg's discrete Gaussian of variance `time` has under `mass`. */
int tg_heat_reach(double time, double mass);

void tg_add_taps(TgKernel *kernel, int radius, double sigma,
                 void (*shape)(double sigma, int radius, double *weights));
void tg_add_boxes(TgKernel *kernel, const TgBoxes *boxes, int passes);
void tg_add_poles(TgKernel *kernel, const TgPoles *poles, int passes, double negligible);
