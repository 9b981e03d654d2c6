/* The Gaussian blurs that GIMP 2.10's scripts call and GIMP 3 dropped. As there, they take one
 * drawable and a radius, clamp at the edges, and blur the values as stored. */
#include "../arguments.h"
#include "../drawables.h"
#include "../errors.h"
#include "../filter-procedure.h"
#include "../procedures.h"
#include "operations/blur/blur.h"

#define SIGMA_PER_RADIUS 0.32
#define MAX_RADIUS 500

/* A call has one radius and two flags, or a radius for each axis. */
typedef struct {
  double radius, horizontal, vertical;
  bool across, down;
  int method;
} Call;

#define RADIUS(field) TG_PARAMETER_DOUBLE, offsetof(Call, field), 0, .maximum = MAX_RADIUS
#define FLAG(field) TG_PARAMETER_BOOLEAN, offsetof(Call, field), .initial = TRUE

static const TgParameter radius = {"radius", N_("Radius"), N_("Radius, in pixels"), RADIUS(radius)};
static const TgParameter across = {"horizontal", N_("Horizontal"), N_("Blur across"), FLAG(across)};
static const TgParameter down = {"vertical", N_("Vertical"), N_("Blur down"), FLAG(down)};
static const TgParameter horizontal = {"horizontal", N_("Horizontal"),
                                       N_("Radius across, in pixels"), RADIUS(horizontal)};
static const TgParameter vertical = {"vertical", N_("Vertical"), N_("Radius down, in pixels"),
                                     RADIUS(vertical)};
static const TgParameter method = {
    "method",         N_("Method"),           N_("IIR (0) or RLE (1), which give the same result"),
    TG_PARAMETER_INT, offsetof(Call, method), .maximum = 1};

static const TgParameterList one_radius = {
    (const TgParameter *const[]){&radius, &across, &down, NULL}, sizeof(Call)};
static const TgParameterList two_radii = {
    (const TgParameter *const[]){&horizontal, &vertical, NULL}, sizeof(Call)};
static const TgParameterList two_radii_and_method = {
    (const TgParameter *const[]){&horizontal, &vertical, &method, NULL}, sizeof(Call)};

static GimpValueArray *run(GimpProcedure *procedure, GimpProcedureConfig *config, gpointer list)
{
  GError *error = NULL;
  if (!tg_check_arguments(list, config, &error))
    return tg_return_values(procedure, error);

  g_autoptr(GimpDrawable) drawable = NULL;
  GimpRunMode run_mode;
  g_object_get(config, "run-mode", &run_mode, "drawable", &drawable, NULL);
  g_autofree Call *call = tg_settings_from_config(list, config);
  g_autofree TgBlurSettings *settings = tg_settings_new(&tg_blur_filter.list);
  settings->sigma_x = SIGMA_PER_RADIUS * (call->across ? call->radius : call->horizontal);
  settings->sigma_y = SIGMA_PER_RADIUS * (call->down ? call->radius : call->vertical);
  settings->boundary = TG_BOUNDARY_CLAMP;
  settings->space = TG_SPACE_STORED;

  /* GIMP 2.10 never looked at the image argument, so scripts got away with a wrong one. */
  tg_apply(&(TgApplication){&tg_blur_filter, .settings = settings},
           gimp_item_get_image(GIMP_ITEM(drawable)), (GimpDrawable *[]){drawable, NULL}, &error);
  if (run_mode != GIMP_RUN_NONINTERACTIVE)
    gimp_displays_flush();
  return tg_return_values(procedure, error);
}

GimpProcedure *tg_legacy_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  const TgParameterList *list = g_str_equal(name, "plug-in-gauss") ? &two_radii_and_method
                                : g_str_has_suffix(name, "2")      ? &two_radii
                                                                   : &one_radius;
  GimpProcedure *procedure =
      gimp_procedure_new(plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, run, (gpointer)list, NULL);
  tg_describe_procedure(procedure, NULL, _("The Gaussian blur of GIMP 2.10’s scripts"),
                        _("Blurs the stored values by a Gaussian of σ = 0.32 × radius, repeating "
                          "the edges. New scripts should call plug-in-truegauss-blur."));
  gimp_procedure_add_enum_argument(procedure, "run-mode", _("Run mode"),
                                   _("There is no dialog in any mode"), GIMP_TYPE_RUN_MODE,
                                   GIMP_RUN_NONINTERACTIVE, G_PARAM_READWRITE);
  gimp_procedure_add_image_argument(procedure, "image", _("Image"), _("Not used"), TRUE,
                                    G_PARAM_READWRITE);
  gimp_procedure_add_drawable_argument(procedure, "drawable", _("Drawable"), _("What to blur"),
                                       FALSE, G_PARAM_READWRITE);
  tg_add_arguments(procedure, list);
  return procedure;
}
