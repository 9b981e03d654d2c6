/* plug-in-truegauss-layers */
#include "../arguments.h"
#include "../drawables.h"
#include "../errors.h"
#include "../filter-procedure.h"
#include "../procedures.h"
#include "dialog.h"
#include "group.h"
#include "original.h"

/* A layer's mask stands for the layer, as it does in GIMP's own commands on layers. */
static GimpLayer *source_of(GimpImage *image, GimpDrawable **drawables, GError **error)
{
  if (!tg_check_drawables(image, drawables, error))
    return NULL;
  GimpItem *item = GIMP_ITEM(drawables[0]);
  if (gimp_item_is_layer_mask(item))
    item = GIMP_ITEM(gimp_layer_from_mask(GIMP_LAYER_MASK(item)));

  if (!drawables[1] && gimp_item_is_layer(item))
    return tg_check_original(GIMP_LAYER(item), error) ? GIMP_LAYER(item) : NULL;
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                      _("Scale-Space Layers takes one layer, and no channel."));
  return NULL;
}

static GimpValueArray *run(GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image,
                           GimpDrawable **drawables, GimpProcedureConfig *config, gpointer data)
{
  (void)data;
  gegl_init(NULL, NULL);
  GError *error = NULL;
  GimpLayer *source = source_of(image, drawables, &error);
  if (source && run_mode == GIMP_RUN_INTERACTIVE) {
    if (!tg_run_layers_dialog(procedure, config, source))
      return gimp_procedure_new_return_values(procedure, GIMP_PDB_CANCEL, NULL);
    /* The image may have changed while the dialog was open. */
    source = source_of(image, drawables, &error);
  }

  g_autofree TgLayersSettings *settings = tg_settings_from_config(&tg_layers_parameters, config);
  GimpGroupLayer *group = NULL;
  if (source && tg_check_arguments(&tg_layers_parameters, config, &error) &&
      tg_layers_check(settings, &error))
    group = tg_layers_build(settings, source, &error);
  if (run_mode != GIMP_RUN_NONINTERACTIVE) {
    gimp_displays_flush();
    /* GIMP would present a calling error to the user as a fault of the program. */
    if (error && error->domain == TG_PROCEDURE_ERROR)
      error->code = GIMP_PDB_EXECUTION_ERROR;
  }

  GimpValueArray *values = tg_return_values(procedure, error);
  if (group)
    GIMP_VALUES_SET_GROUP_LAYER(values, 1, group);
  return values;
}

GimpProcedure *tg_layers_procedure_new(GimpPlugIn *plug_in, const char *name)
{
  GimpProcedure *procedure =
      gimp_image_procedure_new(plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, run, NULL, NULL);
  tg_describe_procedure(
      procedure, _("Scale-Space La_yers…"),
      _("Separate a layer’s frequencies, or make a stack of ever stronger blurs"),
      _("Adds a group above the layer, in one undo step. Its levels are blurs at sigma, sigma × "
        "ratio, and so on. With 'stack' each level is a layer. With 'bands' the layers are the "
        "differences between levels, over the last one, and the group looks exactly like the "
        "layer. "
        "The defaults make a frequency separation."));
  gimp_procedure_set_sensitivity_mask(procedure, GIMP_PROCEDURE_SENSITIVE_DRAWABLE);
  tg_add_arguments(procedure, &tg_layers_parameters);
  gimp_procedure_add_group_layer_return_value(procedure, "group", _("Group"),
                                              _("The new layer group"), FALSE, G_PARAM_READWRITE);
  return procedure;
}
