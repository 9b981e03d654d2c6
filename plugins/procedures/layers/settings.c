#include "settings.h"

#include "../arguments.h"
#include "../errors.h"
#include "operations/blur/blur.h"
#include "operations/poisson/poisson.h"

#include <math.h>

#define MAX_LEVELS 32

static const TgChoice *kind_choices(void)
{
  static const TgChoice choices[] = {
      {TG_LAYERS_BANDS, "bands", N_("Bands of detail")},
      {TG_LAYERS_STACK, "stack", N_("Stack of blurs")},
      {0},
  };
  return choices;
}

static const TgChoice *family_choices(void)
{
  static const TgChoice choices[] = {
      {TG_FAMILY_GAUSSIAN, "gaussian", N_("Gaussian")},
      {TG_FAMILY_POISSON, "poisson", N_("Poisson")},
      {0},
  };
  return choices;
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgLayersSettings, field)

static const TgParameter *const parameters[] = {
    &(const TgParameter){
        "kind", N_("Make"),
        N_("Bands add up to the original; a stack has one blurred copy for each level"),
        FIELD(CHOICE, kind), .choices = kind_choices},
    &(const TgParameter){"family", N_("Famil_y"), N_("The blur that makes the levels"),
                         FIELD(CHOICE, family), .choices = family_choices},
    &(const TgParameter){
        "sigma", N_("Si_ze (σ)"),
        N_("The first level’s standard deviation, or its Poisson scale, in pixels"),
        FIELD(DOUBLE, sigma), 0, TG_MAX_SIGMA, 4, .slider_maximum = 100, .slider_gamma = 3,
        .step = 0.1, .digits = 2},
    &(const TgParameter){"levels", N_("Le_vels"),
                         N_("The number of blurs; bands with one level are a frequency separation"),
                         FIELD(INT, levels), 1, MAX_LEVELS, 1, .slider_maximum = 10},
    &(const TgParameter){"ratio", N_("Ra_tio"), N_("Each level’s size over that of the one before"),
                         FIELD(DOUBLE, ratio), 1.01, 100, 2, .slider_maximum = 4, .step = 0.1,
                         .digits = 3},
    &(const TgParameter)TG_METHOD_PARAMETER(TgLayersSettings, method),
    &(const TgParameter)TG_K_PARAMETER(TgLayersSettings, k, NULL),
    &(const TgParameter)TG_GAMMA_PARAMETER(TgLayersSettings, gamma, NULL),
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgLayersSettings, boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgLayersSettings, space, TG_SPACE_LINEAR),
    NULL,
};

const TgParameterList tg_layers_parameters = {parameters, sizeof(TgLayersSettings)};

static double sigma_of(const TgLayersSettings *settings, int level)
{
  return settings->sigma * pow(settings->ratio, level - 1);
}

int tg_layers_max_levels(const TgLayersSettings *settings)
{
  int levels = 1;
  while (levels < MAX_LEVELS && sigma_of(settings, levels + 1) <= TG_MAX_SIGMA)
    levels++;
  return levels;
}

gboolean tg_layers_check(const TgLayersSettings *settings, GError **error)
{
  if (settings->levels <= tg_layers_max_levels(settings))
    return settings->family != TG_FAMILY_GAUSSIAN ||
           tg_check_k(settings->method, settings->k, error);
  g_set_error(
      error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
      _("Argument 'levels' is %d, but with this 'sigma' and 'ratio' only %d stay within the "
        "largest size, %d."),
      settings->levels, tg_layers_max_levels(settings), (int)TG_MAX_SIGMA);
  return FALSE;
}

const TgFilter *tg_level_filter(const TgLayersSettings *settings)
{
  return settings->family == TG_FAMILY_POISSON ? &tg_poisson_filter : &tg_blur_filter;
}

void *tg_level_settings(const TgLayersSettings *settings, int level)
{
  void *own = tg_settings_new(&tg_level_filter(settings)->list);
  if (settings->family == TG_FAMILY_POISSON) {
    TgPoissonSettings *poisson = own;
    poisson->scale = sigma_of(settings, level);
    poisson->boundary = settings->boundary;
    poisson->space = settings->space;
  } else {
    TgBlurSettings *blur = own;
    blur->sigma_x = blur->sigma_y = sigma_of(settings, level);
    blur->method = settings->method;
    blur->k = settings->k;
    blur->gamma = settings->gamma;
    blur->boundary = settings->boundary;
    blur->space = settings->space;
  }
  return own;
}

int tg_layer_count(const TgLayersSettings *settings)
{
  return settings->levels + (settings->kind == TG_LAYERS_BANDS);
}

/* With a decimal point in every locale, so that scripts can find a layer by its name. */
static char *scale_text(const TgLayersSettings *settings, int level)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(g_ascii_formatd(number, sizeof number, "%.4g", sigma_of(settings, level)));
}

char *tg_layer_name(const TgLayersSettings *settings, int layer)
{
  const char *symbol = settings->family == TG_FAMILY_POISSON ? "s" : "σ";
  g_autofree char *finer = scale_text(settings, layer);
  g_autofree char *coarser = scale_text(settings, layer + 1);
  if (settings->kind == TG_LAYERS_STACK)
    return g_strdup_printf("%s = %s", symbol, coarser);
  if (layer == settings->levels)
    return g_strdup_printf(settings->levels == 1 ? _("Low frequency, %s = %s")
                                                 : _("Residual, %s = %s"),
                           symbol, finer);
  if (layer == 0)
    return g_strdup_printf(settings->levels == 1 ? _("High frequency, %s < %s")
                                                 : _("Detail, %s < %s"),
                           symbol, coarser);
  return g_strdup_printf(_("Detail, %s = %s to %s"), symbol, finer, coarser);
}

char *tg_layer_group_name(const TgLayersSettings *settings, const char *source_name)
{
  return g_strdup_printf(settings->kind == TG_LAYERS_STACK ? _("%s: scale-space")
                         : settings->levels == 1           ? _("%s: frequency separation")
                                                           : _("%s: bands"),
                         source_name);
}
