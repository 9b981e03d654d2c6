/* truegauss:blur */
#include "blur.h"

#include "../properties.h"
#include "../tolerance.h"

#include <gegl-plugin.h>
#include <math.h>

/* With `expand`, the layer grows by the kernel's reach, but by at most this many σ. What a longer
 * tail has beyond that is invisible. */
#define MAX_GROWTH_IN_SIGMAS 6

/* A negative `meaning` stands for any. */
static bool uses_k(const TgMethodInfo *method, int meaning)
{
  return meaning < 0 ? method->k_meaning != TG_K_UNUSED : (int)method->k_meaning == meaning;
}

static bool has_flag(const TgMethodInfo *method, int offset)
{
  return G_STRUCT_MEMBER(bool, method, offset);
}

/* A condition in GEGL's UI language, such as "method {box, ebox}". */
static char *methods_where(bool (*holds)(const TgMethodInfo *, int), int argument)
{
  GString *condition = g_string_new(NULL);
  for (int i = 0; i < tg_method_count(); i++)
    if (holds(tg_method_info(i), argument))
      g_string_append_printf(condition, "%s%s", condition->len ? ", " : "method {",
                             tg_method_info(i)->name);
  return g_string_free(g_string_append_c(condition, '}'), FALSE);
}

static void show_where(GParamSpec *pspec, bool (*holds)(const TgMethodInfo *, int), int argument)
{
  g_autofree char *condition = methods_where(holds, argument);
  gegl_param_spec_set_property_key(pspec, "visible", condition);
}

/* Has GIMP's editor label K by what it means for the chosen method. */
static void annotate_k(GParamSpec *pspec)
{
  show_where(pspec, uses_k, -1);
  g_autoptr(GString) label = g_string_new("[");
  for (int meaning = TG_K_RADIUS; meaning >= TG_K_UNUSED; meaning--) {
    g_autofree char *condition = methods_where(uses_k, meaning);
    g_autofree char *key = g_strdup_printf("label-%d", meaning);
    g_autofree char *text = tg_plain_label(tg_k_label(meaning));
    gegl_param_spec_set_property_key(pspec, key, text);
    g_string_append_printf(label, "%s : %s%s", condition, key, meaning == TG_K_UNUSED ? "]" : ", ");
  }
  gegl_param_spec_set_property_key(pspec, "label", label->str);
}

static void annotate_gamma(GParamSpec *pspec)
{
  show_where(pspec, has_flag, offsetof(TgMethodInfo, uses_gamma));
}

static void annotate_tolerance(GParamSpec *pspec)
{
  show_where(pspec, has_flag, offsetof(TgMethodInfo, uses_tolerance));
}

static void annotate_published(GParamSpec *pspec)
{
  show_where(pspec, has_flag, offsetof(TgMethodInfo, uses_published));
}

static void annotate_expand(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "visible", "boundary {zero} & ! keep-alpha");
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgBlurSettings, field)
#define SIGMA                                                                               \
  0, TG_MAX_SIGMA, 1.5, .slider_maximum = 100, .slider_gamma = 3, .step = 0.1, .digits = 2, \
      .is_length = TRUE

static const TgParameter *const parameters[] = {
    &(const TgParameter){"sigma-x", N_("Size _X (σ)"),
                         N_("Standard deviation across, in pixels; 0 leaves this direction sharp"),
                         FIELD(DOUBLE, sigma_x), SIGMA, .axis = "x"},
    &(const TgParameter){"sigma-y", N_("Size _Y (σ)"),
                         N_("Standard deviation down, in pixels; 0 leaves this direction sharp"),
                         FIELD(DOUBLE, sigma_y), SIGMA, .axis = "y"},
    &(const TgParameter)TG_METHOD_PARAMETER(TgBlurSettings, method),
    &(const TgParameter)TG_K_PARAMETER(TgBlurSettings, k, annotate_k),
    &(const TgParameter)TG_GAMMA_PARAMETER(TgBlurSettings, gamma, annotate_gamma),
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgBlurSettings, boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgBlurSettings, space, TG_SPACE_LINEAR),
    &(const TgParameter){
        "tolerance", N_("_Tolerance"),
        N_("The largest error of the kernel in each direction, as a share of its weight. At the "
           "default, Automatic is as exact as the layer’s precision"),
        FIELD(DOUBLE, tolerance), 1e-6, TG_MAX_TOLERANCE, TG_DEFAULT_TOLERANCE,
        .role = TG_ROLE_TOLERANCE, .slider_gamma = 5, .step = 1e-5, .digits = 6,
        .annotate = annotate_tolerance},
    &(const TgParameter){
        "published", N_("As p_ublished"),
        N_("Deriche and SII exactly as Getreuer’s survey prints them, biases included"),
        FIELD(BOOLEAN, published), .role = TG_ROLE_PUBLISHED, .annotate = annotate_published},
    &(const TgParameter){"keep-alpha", N_("Keep opac_ity"),
                         N_("Blur the colors, weighted by opacity, and leave the opacity as it is"),
                         FIELD(BOOLEAN, keep_alpha), .role = TG_ROLE_KEEP_ALPHA},
    &(const TgParameter)TG_EXPAND_PARAMETER(TgBlurSettings, expand, FALSE, annotate_expand),
    &(const TgParameter)TG_DITHER_PARAMETER(TgBlurSettings, dither, TRUE),
    NULL,
};

TgBlurParams tg_blur_params(const TgBlurSettings *settings)
{
  TgBlurParams params = TG_BLUR_PARAMS_INIT;
  params.sigma_x = settings->sigma_x;
  params.sigma_y = settings->sigma_y;
  params.method = settings->method;
  params.k = tg_nearest_k(settings->method, settings->k);
  params.gamma = settings->gamma;
  params.boundary = settings->boundary;
  params.tolerance = settings->tolerance;
  params.published = settings->published;
  return params;
}

static double cost_of(const TgBlurParams *params)
{
  if (params->method == TG_METHOD_AUTO)
    return 5;
  TgMethodGroup group = tg_method_info(params->method)->group;
  return group == TG_GROUP_RECURSIVE || group == TG_GROUP_BOX ? 15 : 100;
}

static TgFootprint footprint(const void *data)
{
  const TgBlurSettings *settings = data;
  TgBlurParams params = tg_blur_params(settings);
  TgFootprint result = {.wraps = params.boundary == TG_BOUNDARY_WRAP,
                        .space = settings->space,
                        .has_coarse_image = tg_blur_cache_suits(&params),
                        .dithers = settings->dither,
                        .cost = cost_of(&params)};
  tg_blur_reach(&params, &result.reach_x, &result.reach_y);
  result.is_identity = result.reach_x == 0 && result.reach_y == 0;
  if (settings->expand && params.boundary == TG_BOUNDARY_ZERO && !settings->keep_alpha) {
    result.growth_x = MIN(result.reach_x, (int)ceil(MAX_GROWTH_IN_SIGMAS * params.sigma_x));
    result.growth_y = MIN(result.reach_y, (int)ceil(MAX_GROWTH_IN_SIGMAS * params.sigma_y));
  }
  return result;
}

static TgPicture with_alpha_setting(const TgBlurSettings *settings, TgPicture picture)
{
  if (settings->keep_alpha && picture.alpha != TG_ALPHA_NONE)
    picture.alpha = TG_ALPHA_KEEP;
  return picture;
}

static bool run(const void *data, const TgPicture *window, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  const TgBlurSettings *settings = data;
  TgBlurParams params = tg_blur_params(settings);
  params.whole = place->whole;
  TgPicture picture = with_alpha_setting(settings, *window);
  return tg_blur_picture(&params, &picture, options, error);
}

static bool run_cached(const void *settings, TgBlurCache *cache, const TgPicture *whole,
                       const TgRunOptions *options, TgError *error)
{
  TgBlurParams params = tg_blur_params(settings);
  TgPicture picture = with_alpha_setting(settings, *whole);
  return tg_blur_cached(cache, &params, &picture, options, error);
}

static void suit_precision(void *data, const Babl *stored)
{
  TgBlurSettings *settings = data;
  /* They are compared as floats, since XCF rounds the default to one. */
  if (settings->method == TG_METHOD_AUTO &&
      (float)settings->tolerance == (float)TG_DEFAULT_TOLERANCE)
    settings->tolerance = tg_tolerance_for(stored, settings->space, settings->dither);
}

const TgFilter tg_blur_filter = {
    .operation = "truegauss:blur",
    .weighted_operation = "truegauss:blur-weighted",
    .title = N_("True Gaussian Blur"),
    .description = N_("Blur by a Gaussian of exactly the size that you ask for"),
    .list = {parameters, sizeof(TgBlurSettings)},
    .has_menu_entry = TRUE,
    .footprint = footprint,
    .run = run,
    .run_cached = run_cached,
    .suit_precision = suit_precision,
};
