/* The one description of the methods. Menus, validation and the benchmark all read it. */
#include "methods.h"

#include <math.h>
#include <string.h>

/* Marks a message for translation by the front end. */
#define N_(message) (message)

/* No kernel of a smaller σ differs from the identity, even in double. */
#define MIN_SIGMA 1e-8

static const struct {
  TgAxisDesigner *axis;
  TgHeatDesigner *heat;
  TgMethodInfo info;
} methods[] = {
    {tg_design_auto,
     NULL,
     {TG_METHOD_AUTO, "auto", N_("Automatic"),
      N_("Accurate and fast at every size. The right choice for photographs."),
      TG_GROUP_RECOMMENDED, .uses_tolerance = true}},
    {tg_design_fir,
     NULL,
     {TG_METHOD_FIR, "fir", N_("FIR"),
      N_("The textbook convolution, as exact as the tolerance asks. The usual reference."),
      TG_GROUP_EXACT, .uses_tolerance = true}},
    {tg_design_sampled,
     NULL,
     {TG_METHOD_SAMPLED, "sampled", N_("Sampled kernel"),
      N_("Cut off at a multiple of σ, as most libraries do. Good for matching their results."),
      TG_GROUP_EXACT, TG_K_RADIUS, 1, 10, .k_default = 4}},
    {tg_design_integrated,
     NULL,
     {TG_METHOD_INTEGRATED, "integrated", N_("Integrated kernel"),
      N_("Treats pixels as little squares. Suits pixel art; slightly wider than σ."),
      TG_GROUP_EXACT, .uses_tolerance = true}},
    {tg_design_dct,
     NULL,
     {TG_METHOD_DCT, "dct", N_("Cosine transform (DCT)"),
      N_("Repeated blurs add up exactly. May ring at hard edges when σ is below 1."),
      .group = TG_GROUP_EXACT}},
    {tg_design_dft,
     NULL,
     {TG_METHOD_DFT, "dft", N_("Fourier transform (DFT)"),
      N_("The same result as the cosine transform. Natural for textures that wrap around."),
      .group = TG_GROUP_EXACT}},
    {tg_design_box,
     NULL,
     {TG_METHOD_BOX, "box", N_("Box"),
      N_("The classic shortcut. Its size moves in steps; one pass is a plain box blur."),
      TG_GROUP_BOX, TG_K_PASSES, 1, 10, .k_default = 3}},
    {tg_design_box_residual,
     NULL,
     {TG_METHOD_BOX_RESIDUAL, "box-residual", N_("Box with residual"),
      N_("Boxes, then a small Gaussian that makes the size exact."), TG_GROUP_BOX, TG_K_PASSES, 1,
      10, 3, .uses_tolerance = true}},
    {tg_design_ebox,
     NULL,
     {TG_METHOD_EBOX, "ebox", N_("Extended box"),
      N_("Boxes of fractional width: the size is exact, the shape is close."), TG_GROUP_BOX,
      TG_K_PASSES, 1, 10, .k_default = 4}},
    {tg_design_sii,
     NULL,
     {TG_METHOD_SII, "sii", N_("Stacked boxes (SII)"),
      N_("A staircase in one pass. The roughest: highlights show its steps."), TG_GROUP_BOX,
      TG_K_BOXES, 3, 5, 3, .uses_published = true}},
    {tg_design_am,
     NULL,
     {TG_METHOD_AM, "am", N_("Alvarez–Mazorra"),
      N_("Never rings. A sharper peak and longer tails than a Gaussian, like a glow."),
      TG_GROUP_RECURSIVE, TG_K_PASSES, 1, 20, .k_default = 4}},
    {tg_design_am_original,
     NULL,
     {TG_METHOD_AM_ORIGINAL, "am-original", N_("Alvarez–Mazorra, original"),
      N_("Its variance is exact, but with few passes it looks less blurred."), TG_GROUP_RECURSIVE,
      TG_K_PASSES, 1, 20, .k_default = 4}},
    {tg_design_deriche,
     NULL,
     {TG_METHOD_DERICHE, "deriche", N_("Deriche"),
      N_("The most accurate of the recursive filters."), TG_GROUP_RECURSIVE, TG_K_ORDER, 2, 4, 4,
      .uses_published = true}},
    {tg_design_vyv,
     NULL,
     {TG_METHOD_VYV, "vyv", N_("Van Vliet–Young–Verbeek"),
      N_("Recursive, with exact variance and the least mean square error."), TG_GROUP_RECURSIVE,
      TG_K_ORDER, 3, 5, .k_default = 5}},
    {tg_design_vyv_minimax,
     NULL,
     {TG_METHOD_VYV_MINIMAX, "vyv-minimax", N_("Van Vliet–Young–Verbeek, minimax"),
      N_("Recursive, with exact variance and the least error at the worst frequency."),
      TG_GROUP_RECURSIVE, TG_K_ORDER, 3, 5, .k_default = 5}},
    {tg_design_discrete,
     tg_design_discrete_heat,
     {TG_METHOD_DISCRETE, "discrete", N_("Discrete Gaussian"),
      N_("Lindeberg’s scale-space: never invents detail, and repeated blurs add up exactly."),
      TG_GROUP_DISCRETE, .uses_gamma = true}},
    {tg_design_diffusion,
     tg_design_diffusion_heat,
     {TG_METHOD_DIFFUSION, "diffusion", N_("Diffusion"),
      N_("Small steps of the heat equation, which approach the discrete Gaussian."),
      TG_GROUP_DISCRETE, .uses_gamma = true}},
};

int tg_method_count(void)
{
  return (int)(sizeof methods / sizeof *methods);
}

const TgMethodInfo *tg_method_info(TgMethod method)
{
  return (unsigned)method < (unsigned)tg_method_count() ? &methods[method].info : NULL;
}

const TgMethodInfo *tg_method_find(const char *name)
{
  for (int i = 0; name && i < tg_method_count(); i++)
    if (strcmp(methods[i].info.name, name) == 0)
      return &methods[i].info;
  return NULL;
}

void tg_design(const TgBlurParams *params, double negligible, TgDesign *design)
{
  TgBlurParams floored = *params;
  floored.sigma_x = params->sigma_x < MIN_SIGMA ? 0 : params->sigma_x;
  floored.sigma_y = params->sigma_y < MIN_SIGMA ? 0 : params->sigma_y;
  TgRequest request = {
      .k = params->k ? params->k : methods[params->method].info.k_default,
      .gamma = params->gamma,
      .tolerance = params->tolerance,
      .published = params->published,
      .negligible = negligible,
      .sigma_max = fmax(floored.sigma_x, floored.sigma_y),
  };

  *design = (TgDesign){0};
  request.sigma = floored.sigma_x;
  if (request.sigma > 0)
    methods[params->method].axis(&request, &design->x);
  request.sigma = floored.sigma_y;
  if (request.sigma > 0)
    methods[params->method].axis(&request, &design->y);
  if (methods[params->method].heat && methods[params->method].heat(&floored, &design->joint.heat))
    design->joint.kind = TG_JOINT_HEAT;
}
