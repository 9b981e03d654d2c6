#include "filter-procedure.h"

#include "arguments.h"
#include "drawables.h"
#include "errors.h"

TgApplication tg_application_from_config(const TgFilter *filter, GimpProcedureConfig *config)
{
  TgApplication application = {filter, .settings = tg_settings_from_config(&filter->list, config)};
  g_object_get(config, "editable", &application.editable, NULL);
  if (filter->weighted_operation)
    g_object_get(config, "within-selection", &application.within_selection, NULL);
  return application;
}

gboolean tg_settle_application(const TgFilter *filter, GimpProcedureConfig *config,
                               GimpImage *image, GimpDrawable **drawables, GError **error)
{
  gboolean editable, is_weighted = FALSE;
  g_object_get(config, "editable", &editable, NULL);
  if (filter->weighted_operation && !gimp_selection_is_empty(image))
    g_object_get(config, "within-selection", &is_weighted, NULL);

  gboolean can_merge = tg_check_writable(drawables, FALSE, NULL);
  if (editable ? can_merge && (is_weighted || !tg_check_writable(drawables, TRUE, NULL))
               : !can_merge && tg_check_writable(drawables, TRUE, NULL))
    g_object_set(config, "editable", editable = !editable, NULL);
  if (editable && is_weighted)
    g_object_set(config, "within-selection", FALSE, NULL);
  return tg_check_writable(drawables, editable, error);
}

gboolean tg_drawables_exist(GimpDrawable **drawables)
{
  for (; *drawables; drawables++)
    if (!gimp_item_is_valid(GIMP_ITEM(*drawables)))
      return FALSE;
  return TRUE;
}

static gboolean check_still_there(GimpImage *image, GimpDrawable **drawables, GError **error)
{
  if (tg_drawables_exist(drawables) && tg_check_drawables(image, drawables, NULL))
    return TRUE;
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR,
                      _("The layer or channel no longer exists."));
  return FALSE;
}

static void check_and_apply(const TgFilterProcedure *description, GimpProcedureConfig *config,
                            GimpImage *image, GimpDrawable **drawables, GError **error)
{
  TgApplication application = tg_application_from_config(description->filter, config);
  g_autofree void *settings = (void *)application.settings;
  if (tg_check_arguments(&description->filter->list, config, error) &&
      (!description->check || description->check(settings, error)))
    tg_apply(&application, image, drawables, error);
}

static GimpValueArray *run(GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image,
                           GimpDrawable **drawables, GimpProcedureConfig *config, gpointer data)
{
  const TgFilterProcedure *description = data;
  GError *error = NULL;
  if (run_mode == GIMP_RUN_NONINTERACTIVE) {
    check_and_apply(description, config, image, drawables, &error);
    return tg_return_values(procedure, error);
  }

  if (tg_check_drawables(image, drawables, &error) &&
      tg_settle_application(description->filter, config, image, drawables, &error)) {
    if (run_mode == GIMP_RUN_INTERACTIVE &&
        !description->run_dialog(procedure, config, image, drawables))
      return gimp_procedure_new_return_values(procedure, GIMP_PDB_CANCEL, NULL);
    if (check_still_there(image, drawables, &error))
      check_and_apply(description, config, image, drawables, &error);
    gimp_displays_flush();
  }
  /* GIMP would present a calling error to the user as a fault of the program. */
  if (error)
    error->code = GIMP_PDB_EXECUTION_ERROR;
  return tg_return_values(procedure, error);
}

void tg_describe_procedure(GimpProcedure *procedure, const char *menu_label, const char *blurb,
                           const char *help)
{
  gimp_procedure_set_image_types(procedure, "RGB*, GRAY*");
  if (menu_label) {
    gimp_procedure_set_menu_label(procedure, menu_label);
    gimp_procedure_add_menu_path(procedure, "<Image>/Filters/Blur");
  }
  gimp_procedure_set_documentation(procedure, blurb, help, NULL);
  gimp_procedure_set_attribution(procedure, "The TrueGauss authors", "GPL-3.0-or-later", "2026");
}

GimpProcedure *tg_filter_procedure_new(GimpPlugIn *plug_in, const char *name,
                                       const TgFilterProcedure *description)
{
  const TgFilter *filter = description->filter;
  GimpProcedure *procedure = gimp_image_procedure_new(plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, run,
                                                      (gpointer)description, NULL);
  tg_describe_procedure(procedure, _(description->menu_label), _(filter->description),
                        _(description->help));
  gimp_procedure_set_sensitivity_mask(procedure, GIMP_PROCEDURE_SENSITIVE_DRAWABLE |
                                                     GIMP_PROCEDURE_SENSITIVE_DRAWABLES);

  tg_add_arguments(procedure, &filter->list);
  gimp_procedure_add_boolean_argument(
      procedure, "editable", _("Add as an edita_ble effect"),
      _("Add a layer effect that can be changed later, and leave the pixels as they are"), FALSE,
      G_PARAM_READWRITE);
  if (filter->weighted_operation)
    gimp_procedure_add_boolean_argument(
        procedure, "within-selection", _("Use only selected _pixels"),
        _("Keep the colors of unselected pixels from bleeding into the selection"), FALSE,
        G_PARAM_READWRITE);
  tg_add_appended_arguments(procedure, &filter->list);
  return procedure;
}
