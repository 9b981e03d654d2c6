/* plug-in-truegauss-compare */
#include "apply-side.h"
#include "dialog.h"
#include "method-list.h"
#include "procedures/drawables.h"
#include "procedures/errors.h"
#include "procedures/filter-procedure.h"
#include "procedures/procedures.h"
#include "report.h"
#include "sheet.h"
#include "ui/snapshot.h"

/* The part of the progress bar that reading the pixels takes. */
#define LOADING_SHARE 0.02

typedef struct {
  char *report;
  GimpImage *sheet;
} Results;

static gboolean find_region(GimpImage *image, GimpDrawable **drawables, GeglRectangle *region,
                            GError **error)
{
  if (!tg_check_drawables(image, drawables, error))
    return FALSE;
  if (drawables[1])
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                        _("Argument 'drawables' has several, but methods are compared on one."));
  else if (!gimp_drawable_mask_intersect(drawables[0], &region->x, &region->y, &region->width,
                                         &region->height))
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR,
                        _("The selection misses the drawable: there are no pixels to compare."));
  return *error == NULL;
}

static GPtrArray *score_each(const GArray *candidates, TgScoring *scoring, GError **error)
{
  g_autoptr(GPtrArray) scores = g_ptr_array_new_with_free_func(tg_score_free);
  for (guint i = 0; i < candidates->len; i++) {
    scoring->candidate = g_array_index(candidates, TgCandidate, i);
    if (!tg_work_with_pulse(tg_scoring_run, scoring, error))
      return NULL;
    g_ptr_array_add(scores, g_steal_pointer(&scoring->score));
    tg_show_progress(&(TgProgress){LOADING_SHARE, 1}, (i + 1.0) / candidates->len);
  }
  return g_steal_pointer(&scores);
}

static GPtrArray *score_all(const GArray *candidates, const TgConditions *conditions,
                            GimpDrawable *drawable, const GeglRectangle *region, GError **error)
{
  gegl_init(NULL, NULL);
  if (!tg_scoring_fits(gimp_drawable_get_format(drawable), region, conditions, error))
    return NULL;
  /* A snapshot needs a scratch image, which the bar's Cancel would leave behind. */
  g_auto(TgScoring)
      scoring = {tg_snapshot_if_unreadable(drawable), *region, .conditions = *conditions};
  tg_begin_progress(_("Compare Blur Methods"));
  if (!scoring.buffer)
    scoring.buffer = tg_load_area(drawable, region, (TgProgress){0, LOADING_SHARE});
  GPtrArray *scores = score_each(candidates, &scoring, error);
  tg_end_progress();
  return scores;
}

static TgComparison comparison_on(GimpDrawable *drawable, GimpProcedureConfig *config)
{
  return tg_comparison_from_config(config, gimp_item_is_layer(GIMP_ITEM(drawable)));
}

static void make_report(GimpDrawable *drawable, const GeglRectangle *region,
                        GimpProcedureConfig *config, Results *results, GError **error)
{
  if (!tg_check_compare_arguments(config, error))
    return;
  TgComparison comparison = comparison_on(drawable, config);
  g_autofree char *methods = NULL;
  gboolean wants_sheet;
  g_object_get(config, "methods", &methods, "sheet", &wants_sheet, NULL);
  g_autoptr(GArray) candidates = tg_parse_methods(methods, comparison.gamma, error);
  if (!candidates) {
    (*error)->domain = TG_PROCEDURE_ERROR;
    (*error)->code = GIMP_PDB_CALLING_ERROR;
    return;
  }

  GeglRectangle bounds = tg_drawable_bounds(drawable);
  g_autoptr(GPtrArray) scores =
      score_all(candidates, &comparison.conditions, drawable, region, error);
  if (!scores)
    return;
  results->report = tg_report_csv(scores, &comparison.conditions);
  g_autofree char *where = tg_describe_region(region, &bounds);
  if (wants_sheet)
    results->sheet = tg_contact_sheet_new(scores, &comparison.conditions, where, error);
}

static void apply_chosen_side(GimpImage *image, GimpDrawable *drawable, GimpProcedureConfig *config,
                              GError **error)
{
  /* The drawable may have gone while the dialog was open. */
  if (!tg_check_drawables(image, (GimpDrawable *[]){drawable, NULL}, error))
    return;
  gegl_init(NULL, NULL);
  TgComparison comparison = comparison_on(drawable, config);
  tg_apply_candidate(&comparison.sides[comparison.applied], &comparison.conditions, image, drawable,
                     error);
  gimp_displays_flush();
}

static GimpValueArray *run(GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image,
                           GimpDrawable **drawables, GimpProcedureConfig *config, gpointer data)
{
  (void)data;
  GError *error = NULL;
  GeglRectangle region;
  Results results = {0};
  if (find_region(image, drawables, &region, &error)) {
    if (run_mode == GIMP_RUN_NONINTERACTIVE)
      make_report(drawables[0], &region, config, &results, &error);
    else if (run_mode == GIMP_RUN_WITH_LAST_VALS ||
             tg_run_compare_dialog(procedure, config, drawables[0], &results.report))
      apply_chosen_side(image, drawables[0], config, &error);
    else
      return gimp_procedure_new_return_values(procedure, GIMP_PDB_CANCEL, NULL);
  }
  /* GIMP would present a calling error to the user as a fault of the program. */
  if (error && error->domain == TG_PROCEDURE_ERROR && run_mode != GIMP_RUN_NONINTERACTIVE)
    error->code = GIMP_PDB_EXECUTION_ERROR;

  gboolean succeeded = error == NULL;
  GimpValueArray *values = tg_return_values(procedure, error);
  if (succeeded) {
    GIMP_VALUES_SET_STRING(values, 1, results.report ? results.report : "");
    GIMP_VALUES_SET_IMAGE(values, 2, results.sheet);
  }
  g_free(results.report);
  return values;
}

GimpProcedure *tg_compare_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  GimpProcedure *procedure =
      gimp_image_procedure_new(plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, run, NULL, NULL);
  tg_describe_procedure(
      procedure, _("Compar_e Blur Methods…"),
      _("See and measure how blur algorithms differ on this image"),
      _("Runs each of the methods on the drawable, within the selection's bounds, and reports its "
        "errors against the exact Gaussian and its time. Non-interactively it leaves the image "
        "as it is."));
  gimp_procedure_set_sensitivity_mask(procedure, GIMP_PROCEDURE_SENSITIVE_DRAWABLE);
  tg_add_compare_arguments(procedure);
  gimp_procedure_add_string_return_value(procedure, "report", _("Report"),
                                         _("A line of comma-separated values for each method"), "",
                                         G_PARAM_READWRITE);
  gimp_procedure_add_image_return_value(procedure, "sheet-image", _("Contact Sheet"),
                                        _("The new image, if 'sheet' asks for it"), TRUE,
                                        G_PARAM_READWRITE);
  return procedure;
}
