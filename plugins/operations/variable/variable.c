/* truegauss:focus and truegauss:variable */
#include "variable.h"

#include "../tolerance.h"

#include <gegl-plugin.h>
#include <math.h>

/* A reduced picture is only looked at, and is not exact anyway. */
#define REDUCED_TOLERANCE 5e-3

#define BAND_AND_ELLIPSE                          \
  {TG_SHAPE_BAND, "band", N_("A band")},          \
  {                                               \
    TG_SHAPE_ELLIPSE, "ellipse", N_("An ellipse") \
  }

static const TgChoice *drawn_shapes(void)
{
  static const TgChoice choices[] = {BAND_AND_ELLIPSE, {0}};
  return choices;
}

static const TgChoice *all_shapes(void)
{
  static const TgChoice choices[] = {
      BAND_AND_ELLIPSE, {TG_SHAPE_MAP, "map", N_("One depth of a map")}, {0}};
  return choices;
}

static void annotate_aspect(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "visible", "shape {ellipse}");
}

static void annotate_angle(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "unit", "degree");
  gegl_param_spec_set_property_key(pspec, "direction", "ccw");
}

/* With these keys GIMP's editor offers a picker for the pair. */
static void annotate_center(GParamSpec *pspec)
{
  gegl_param_spec_set_property_key(pspec, "unit", "relative-coordinate");
  gegl_param_spec_set_property_key(pspec, "axis", pspec->name);
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgVariableSettings, field)
#define SHARE .step = 0.01, .digits = 3
#define SHAPE "shape", N_("Keep s_harp"), N_("What stays sharp"), FIELD(CHOICE, shape)

static const TgParameter sigma = {"sigma",
                                  N_("Largest si_ze (σ)"),
                                  N_("Standard deviation of the strongest blur, in pixels"),
                                  FIELD(DOUBLE, sigma),
                                  0,
                                  TG_MAX_SIGMA,
                                  10,
                                  .slider_maximum = 100,
                                  .slider_gamma = 3,
                                  .step = 0.1,
                                  .digits = 2,
                                  .is_length = TRUE};
static const TgParameter drawn_shape = {SHAPE, .choices = drawn_shapes,
                                        .enum_name = "TrueGaussFocusShape"};
static const TgParameter any_shape = {SHAPE, .role = TG_ROLE_OPERATION, .choices = all_shapes};
static const TgParameter center_x = {
    "x",
    N_("Center _X"),
    N_("The center of the band or ellipse, as a share of the layer’s width"),
    FIELD(DOUBLE, x),
    0,
    1,
    0.5,
    SHARE,
    .annotate = annotate_center};
static const TgParameter center_y = {
    "y",
    N_("Center _Y"),
    N_("The center of the band or ellipse, as a share of the layer’s height"),
    FIELD(DOUBLE, y),
    0,
    1,
    0.5,
    SHARE,
    .annotate = annotate_center};
static const TgParameter angle = {
    "angle",
    N_("A_ngle"),
    N_("The direction of the band or ellipse, in degrees counterclockwise"),
    FIELD(DOUBLE, angle),
    -180,
    180,
    0,
    .step = 1,
    .digits = 1,
    .annotate = annotate_angle};
static const TgParameter size = {
    "size",
    N_("Sharp wid_th"),
    N_("The width of the band or ellipse, as a share of the layer’s shorter side"),
    FIELD(DOUBLE, size),
    0,
    10,
    0.2,
    .slider_maximum = 1,
    SHARE};
static const TgParameter aspect = {"aspect",
                                   N_("As_pect"),
                                   N_("The ellipse’s length over its width"),
                                   FIELD(DOUBLE, aspect),
                                   0.1,
                                   10,
                                   1.5,
                                   .slider_gamma = 3,
                                   .step = 0.05,
                                   .digits = 2,
                                   .annotate = annotate_aspect};
static const TgParameter transition = {
    "transition",
    N_("Trans_ition"),
    N_("The distance over which σ rises to its largest, as a share of the layer’s shorter side"),
    FIELD(DOUBLE, transition),
    0,
    10,
    0.3,
    .slider_maximum = 1,
    SHARE};
static const TgParameter focus = {
    "focus",
    N_("Foc_us"),
    N_("The map’s gray value that stays sharp: 0 is black, and 1 is white"),
    FIELD(DOUBLE, focus),
    0,
    1,
    0,
    SHARE};
static const TgParameter occlusion = {
    "occlusion", N_("Keep sharp things from b_leeding"),
    N_("Leave what is sharp out of the blur around it, so that it has no halo. Without this, each "
       "pixel is exactly the Gaussian blur of its own σ"),
    FIELD(BOOLEAN, occlusion), .initial = TRUE};
static const TgParameter boundary = TG_BOUNDARY_PARAMETER(TgVariableSettings, boundary);
static const TgParameter space = TG_SPACE_PARAMETER(TgVariableSettings, space, TG_SPACE_LINEAR);
static const TgParameter dither = TG_DITHER_PARAMETER(TgVariableSettings, dither, FALSE);

#define GEOMETRY &center_x, &center_y, &angle, &size, &aspect, &transition
#define COMMON &occlusion, &boundary, &space, &dither, NULL

static const TgParameter *const all_parameters[] = {&sigma, &any_shape, GEOMETRY, &focus, COMMON};
static const TgParameter *const focus_parameters[] = {&sigma, &drawn_shape, GEOMETRY, COMMON};
static const TgParameter *const mapped_parameters[] = {&sigma, &focus, COMMON};

TgFocusShape tg_focus_shape(const TgVariableSettings *settings, const TgRect *layer)
{
  double side = MIN(layer->width, layer->height);
  TgFocusShape shape = TG_FOCUS_SHAPE_INIT;
  shape.x = layer->x + settings->x * layer->width;
  shape.y = layer->y + settings->y * layer->height;
  shape.angle = settings->angle;
  shape.width = settings->size * side;
  shape.aspect = settings->shape == TG_SHAPE_ELLIPSE ? settings->aspect : INFINITY;
  shape.transition = settings->transition * side;
  shape.sigma = settings->sigma;
  return shape;
}

static void read_sigmas(const void *data, const TgPlace *place, const TgRect *area,
                        const TgView *sigmas)
{
  const TgVariableSettings *settings = data;
  if (!place->read_map) {
    TgFocusShape shape = tg_focus_shape(settings, &place->layer);
    tg_read_focus_shape(&shape, area, sigmas->pixels, sigmas->stride);
    return;
  }
  place->read_map(place->map_user, area, sigmas->pixels, sigmas->stride);
  tg_depths_to_sigmas(sigmas, area->width, area->height, settings->focus, settings->sigma);
}

typedef struct {
  const TgVariableSettings *settings;
  const TgPlace *place;
} Source;

static bool read_source(void *user, const TgRect *area, void *sigmas, ptrdiff_t stride)
{
  const Source *source = user;
  read_sigmas(source->settings, source->place, area, &(TgView){sigmas, stride});
  return true;
}

static TgVariableParams params_of(const TgVariableSettings *settings)
{
  TgVariableParams params = TG_VARIABLE_PARAMS_INIT;
  params.max_sigma = settings->sigma;
  params.occlusion = settings->occlusion;
  params.boundary = settings->boundary;
  params.tolerance = settings->tolerance > 0 ? settings->tolerance : TG_DEFAULT_TOLERANCE;
  return params;
}

static TgFootprint footprint(const void *data)
{
  const TgVariableSettings *settings = data;
  if (settings->shows_sigma)
    return (TgFootprint){.space = TG_SPACE_PERCEPTUAL};
  TgVariableParams params = params_of(settings);
  int reach = tg_variable_reach(&params);
  return (TgFootprint){reach,
                       reach,
                       .wraps = params.boundary == TG_BOUNDARY_WRAP,
                       .is_identity = reach == 0,
                       .space = settings->space,
                       .dithers = settings->dither,
                       .has_sharp_pixels = TRUE,
                       .cost = 130};
}

/* Opaque, from black for 0 to white for the largest. */
static bool show_sigma(const TgVariableSettings *settings, const TgPicture *picture,
                       const TgPlace *place)
{
  TgRect line = picture->wanted;
  int channels = picture->layout.channels, colors = channels - (picture->alpha != TG_ALPHA_NONE);
  float *sigmas = gegl_scratch_new(float, line.width);
  void *row = gegl_scratch_new(double, (gsize)line.width *channels);
  for (line.height = 1; line.y < picture->wanted.y + picture->wanted.height; line.y++) {
    read_sigmas(settings, place, &line, &(TgView){sigmas, line.width * (ptrdiff_t)sizeof *sigmas});
    for (int x = 0, i = 0; x < line.width; x++) {
      float gray = settings->sigma > 0 ? sigmas[x] / (float)settings->sigma : 0;
      for (int c = 0; c < channels; c++, i++) {
        if (picture->layout.type == TG_FLOAT)
          ((float *)row)[i] = c < colors ? gray : 1;
        else
          ((double *)row)[i] = c < colors ? gray : 1;
      }
    }
    picture->stream.write(picture->stream.user, &line, row,
                          line.width * (ptrdiff_t)(channels * sizeof(double)));
  }
  gegl_scratch_free(row);
  gegl_scratch_free(sigmas);
  return true;
}

static bool run(const void *data, const TgPicture *picture, const TgPlace *place,
                const TgRunOptions *options, TgError *error)
{
  const TgVariableSettings *settings = data;
  if (settings->shows_sigma)
    return show_sigma(settings, picture, place);
  TgVariableParams params = params_of(settings);
  params.read_map = read_source;
  params.map_user = &(Source){settings, place};
  params.has_edges = place->read_map != NULL;
  params.whole = place->whole;
  return tg_variable_picture(&params, picture, options, error);
}

static void suit_precision(void *data, const Babl *stored)
{
  TgVariableSettings *settings = data;
  settings->tolerance =
      MAX(tg_tolerance_for(stored, settings->space, settings->dither), TG_MIN_VARIABLE_TOLERANCE);
}

static void rescale(void *data, double scale)
{
  TgVariableSettings *settings = data;
  if (scale < 1)
    settings->tolerance = REDUCED_TOLERANCE;
}

static const TgFilter *operation_for(const void *data)
{
  const TgVariableSettings *settings = data;
  return settings->shape == TG_SHAPE_MAP ? &tg_mapped_filter : &tg_focus_filter;
}

#define FUNCTIONS                                                                     \
  .footprint = footprint, .run = run, .read_sigmas = read_sigmas, .rescale = rescale, \
  .suit_precision = suit_precision

const TgFilter tg_variable_filter = {
    .operation = "truegauss:focus", /* at its defaults */
    .title = N_("Depth Blur"),
    .description = N_(
        "Keep a band, an ellipse or one depth of a map sharp, and blur the rest by its distance"),
    .list = {all_parameters, sizeof(TgVariableSettings)},
    .takes_map = TRUE,
    .operation_for = operation_for,
    FUNCTIONS,
};

const TgFilter tg_focus_filter = {
    .operation = "truegauss:focus",
    .title = N_("Depth Blur"),
    .description = N_("Keep a band or an ellipse sharp, and blur the rest by its distance"),
    .list = {focus_parameters, sizeof(TgVariableSettings)},
    .follows_layer = TRUE,
    FUNCTIONS,
};

const TgFilter tg_mapped_filter = {
    .operation = "truegauss:variable",
    .title = N_("Depth Blur by a Map"),
    .description = N_("Blur each pixel by how far a map’s gray value there is from the focus"),
    .list = {mapped_parameters, sizeof(TgVariableSettings)},
    .takes_map = TRUE,
    FUNCTIONS,
};
