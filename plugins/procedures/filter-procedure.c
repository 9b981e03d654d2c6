#include "filter-procedure.h"

#include "application-arguments.h"
#include "arguments.h"
#include "drawables.h"
#include "errors.h"
#include "map.h"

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

/* Suits the remembered settings to these drawables, and fails if they take no filter at all. */
static gboolean settle(const TgFilter *filter, GimpProcedureConfig *config,
                       GimpDrawable **drawables, GimpRunMode run_mode, GError **error)
{
  if (run_mode == GIMP_RUN_INTERACTIVE)
    tg_claim_for_dialog(filter, config);
  const char *refusal = tg_settle_application(filter, config, drawables).refusal;
  /* The remembered operation must not keep the dialog shut if the default one would work. */
  const char *operation = tg_name_for(&filter->list, TG_ROLE_OPERATION);
  if (refusal && operation && run_mode == GIMP_RUN_INTERACTIVE) {
    gimp_config_reset_property(G_OBJECT(config), operation);
    refusal = tg_settle_application(filter, config, drawables).refusal;
  }
  if (refusal)
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, refusal);
  return !refusal;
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

  tg_recall_map(config, image);
  if (tg_check_drawables(image, drawables, &error) &&
      settle(description->filter, config, drawables, run_mode, &error)) {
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

void tg_attribute_procedure(GimpProcedure *procedure)
{
  gimp_procedure_set_attribution(procedure, "The TrueGauss authors", "GPL-3.0-or-later", "2026");
}

void tg_describe_procedure(GimpProcedure *procedure, const char *menu_label, const char *blurb,
                           const char *help)
{
  gimp_procedure_set_image_types(procedure, "RGB*, GRAY*");
  if (menu_label) {
    gimp_procedure_set_menu_label(procedure, menu_label);
    gimp_procedure_add_menu_path(procedure, TG_MENU_PATH);
  }
  gimp_procedure_set_documentation(procedure, blurb, help, NULL);
  tg_attribute_procedure(procedure);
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
  tg_add_application_arguments(procedure, filter);
  tg_add_appended_arguments(procedure, &filter->list);
  return procedure;
}
