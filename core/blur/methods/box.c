/* K passes of a box of radius r, whose variance is K r (r + 1) / 3. Getreuer 2013, section 3.3. */
#include "methods.h"

#include <math.h>

static void add_box(TgKernel *kernel, int radius, int passes)
{
  TgBoxes box = {.count = 1, .radius = {radius}, .weight = {1.0 / (2 * radius + 1)}};
  tg_add_boxes(kernel, &box, passes);
}

/* The width, seldom an odd integer, of the box whose passes have variance σ². */
static double ideal_width(const TgRequest *request)
{
  return sqrt(12 * request->sigma * request->sigma / request->k + 1);
}

/* The largest radius whose passes have no more variance than σ². */
static int radius_below(const TgRequest *request)
{
  return (int)floor(ideal_width(request) / 2 - 0.5);
}

/* Wells' radius: algorithm 7. */
void tg_design_box(const TgRequest *request, TgKernel *kernel)
{
  add_box(kernel, (int)floor(ideal_width(request) / 2), request->k);
}

/* Improvement 1: boxes up to σ₁ ≤ σ, then a Gaussian of variance σ² − σ₁². */
void tg_design_box_residual(const TgRequest *request, TgKernel *kernel)
{
  int r = radius_below(request);
  add_box(kernel, r, request->k);

  double variance = request->sigma * request->sigma - request->k * r * (r + 1.0) / 3;
  if (variance > request->negligible) {
    TgRequest residual = *request;
    residual.sigma = sqrt(variance);
    tg_design_auto(&residual, kernel);
  }
}

/* Gwosdek, Grewenig, Bruhn and Weickert's box of fractional radius: eq. 34, algorithm 8. */
void tg_design_ebox(const TgRequest *request, TgKernel *kernel)
{
  int r = radius_below(request);
  double variance = request->sigma * request->sigma / request->k;
  double alpha =
      (2 * r + 1) * (r * (r + 1.0) - 3 * variance) / (6 * (variance - (r + 1.0) * (r + 1.0)));
  double c1 = alpha / (2 * alpha + 2 * r + 1);
  double c2 = (1 - alpha) / (2 * alpha + 2 * r + 1);
  TgBoxes box = {.count = 1, .radius = {r}, .weight = {c1 + c2}, .rim = c1};
  tg_add_boxes(kernel, &box, request->k);
}
