/* P Euler steps v ← v + δt Δv of the heat equation, with δt = σ²/2P and Lindeberg's Laplacian.
 * Rey-Otero and Delbracio 2016, algorithm 4, which misprints δt and the sign of the update. */
#include "base/sizes.h"
#include "methods.h"

#include <math.h>

static int step_count(double sigma, double gamma)
{
  return (int)ceil(8 * (1 - gamma / 2) * sigma * sigma);
}

/* (1 − (1 − cos ω) σ²/P)^P */
static double steps_gain(const TgSpectrum *spectrum, double omega)
{
  double step = 2 * pow(spectrum->sigma * sin(omega / 2), 2) / spectrum->steps;
  return exp(spectrum->steps * log1p(-step));
}

void tg_design_diffusion(const TgRequest *request, TgKernel *kernel)
{
  int steps = step_count(request->sigma_max, request->gamma);
  int reach = tg_min(steps, tg_heat_reach(request->sigma * request->sigma, request->negligible));
  tg_kernel_add(kernel, TG_ENGINE_SPECTRUM, 1, reach)->spectrum =
      (TgSpectrum){.gain = steps_gain, .sigma = request->sigma, .steps = steps, .padding = reach};
}

bool tg_design_diffusion_heat(const TgBlurParams *params, TgHeat *heat)
{
  tg_design_discrete_heat(params, heat);
  heat->steps = step_count(fmax(params->sigma_x, params->sigma_y), params->gamma);
  return heat->steps > 0;
}
