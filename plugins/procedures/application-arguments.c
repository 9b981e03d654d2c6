#include "application-arguments.h"

#include "arguments.h"
#include "drawables.h"
#include "map.h"

static void add_switch(GimpProcedure *procedure, const char *name, const char *label,
                       const char *blurb)
{
  gimp_procedure_add_boolean_argument(procedure, name, label, blurb, FALSE, G_PARAM_READWRITE);
}

static void add_preference(GimpProcedure *procedure, const char *name, gboolean initial)
{
  gimp_procedure_add_boolean_aux_argument(procedure, name, name, name, initial, G_PARAM_READWRITE);
}

void tg_add_application_arguments(GimpProcedure *procedure, const TgFilter *filter)
{
  if (filter->takes_map)
    tg_add_map_argument(procedure);
  add_switch(procedure, "editable", _("Add as an edita_ble effect"),
             _("Add a layer effect that can be changed later, and leave the pixels as they are"));
  if (filter->weighted_operation)
    add_switch(procedure, "within-selection", _("Only selected pixels"),
               _("Keep the colors of unselected pixels from bleeding into the selection"));
  add_switch(procedure, "surroundings", _("Read beyond the selection"),
             _("Read the pixels around a selection too, so that it leaves no seam"));
  add_switch(procedure, "as-layer", _("Put the result on a ne_w layer"),
             _("Filter a copy above the layer, masked by the selection, and keep the original"));

  add_preference(procedure, TG_FROM_DIALOG, FALSE);
  add_preference(procedure, TG_BOUNDS_ONLY, FALSE);
  add_preference(procedure, TG_SPREAD_CUT_OUTS, TRUE);
  gimp_procedure_add_int_aux_argument(procedure, TG_LAYER_CHOICE, TG_LAYER_CHOICE, TG_LAYER_CHOICE,
                                      0, TG_LAYER_ONLY_IF_NEEDED, TG_LAYER_FOR_MASKED_EFFECTS,
                                      G_PARAM_READWRITE);
}

/* Reads an argument that is a boolean or an int. */
static int value_of(GimpProcedureConfig *config, const char *name)
{
  int value;
  g_object_get(config, name, &value, NULL);
  return value;
}

/* Sets an argument only if it differs, since every setting makes the dialog update. */
static void change(GimpProcedureConfig *config, const char *name, gboolean value)
{
  if (value_of(config, name) != value)
    g_object_set(config, name, value, NULL);
}

TgApplication tg_application_from_config(const TgFilter *filter, GimpProcedureConfig *config)
{
  void *settings = tg_settings_from_config(&filter->list, config);
  gboolean mirrors = (TgBoundary)tg_parameter_get(tg_parameter_for(&filter->list, TG_ROLE_BOUNDARY),
                                                  settings) == TG_BOUNDARY_MIRROR;
  return (TgApplication){
      filter,
      settings,
      .editable = value_of(config, "editable"),
      .within_selection = filter->weighted_operation && value_of(config, "within-selection"),
      .surroundings = value_of(config, "surroundings"),
      .as_layer = value_of(config, "as-layer"),
      .spreads_cut_outs =
          mirrors && value_of(config, TG_FROM_DIALOG) && value_of(config, TG_SPREAD_CUT_OUTS),
      .map = tg_map_from_config(config),
  };
}

static gboolean is_possible(GimpDrawable **drawables, gboolean editable, gboolean as_layer,
                            GError **error)
{
  return (as_layer ? tg_check_copyable : tg_check_writable)(drawables, editable, error);
}

void tg_claim_for_dialog(const TgFilter *filter, GimpProcedureConfig *config)
{
  if (!value_of(config, TG_FROM_DIALOG))
    g_object_set(config, TG_FROM_DIALOG, TRUE, tg_name_for(&filter->list, TG_ROLE_DITHER), TRUE,
                 NULL);
}

gboolean tg_prefers_new_layer(GimpDrawable **drawables, gboolean editable)
{
  return editable && tg_has_selection(drawables[0]) && tg_copies_would_cover(drawables);
}

gboolean tg_settle_application(const TgFilter *filter, GimpProcedureConfig *config,
                               GimpDrawable **drawables, GError **error)
{
  gboolean from_dialog = value_of(config, TG_FROM_DIALOG), editable = value_of(config, "editable");
  gboolean within = filter->weighted_operation && value_of(config, "within-selection");
  gboolean has_selection = tg_has_selection(drawables[0]);
  gboolean can_copy = tg_check_copyable(drawables, FALSE, NULL);
  TgLayerChoice choice = value_of(config, TG_LAYER_CHOICE);
  gboolean as_layer =
      can_copy && (from_dialog ? choice == TG_LAYER_ALWAYS : value_of(config, "as-layer"));

  TgApplication application = tg_application_from_config(filter, config);
  g_autofree void *settings = (void *)application.settings;
  if (!tg_check_can_be_effect(&application, NULL)) {
    editable = FALSE;
    gboolean take_only_effects =
        !tg_check_writable(drawables, FALSE, NULL) && tg_check_writable(drawables, TRUE, NULL);
    as_layer = as_layer || (can_copy && take_only_effects);
  } else if (!is_possible(drawables, editable, as_layer, NULL) &&
             is_possible(drawables, !editable, as_layer, NULL)) {
    editable = !editable;
  }
  gboolean is_masked_effect =
      editable && has_selection && is_possible(drawables, TRUE, as_layer, NULL);
  if (from_dialog && can_copy && is_masked_effect &&
      (within || (choice == TG_LAYER_FOR_MASKED_EFFECTS && tg_prefers_new_layer(drawables, TRUE))))
    as_layer = TRUE;
  /* Without a layer of its own, an effect cannot keep to the selected pixels. */
  if (is_masked_effect && within && !as_layer) {
    if (is_possible(drawables, FALSE, FALSE, NULL))
      editable = FALSE;
    else
      change(config, "within-selection", within = FALSE);
  }

  change(config, "editable", editable);
  change(config, "as-layer", as_layer);
  gboolean reads_all = !value_of(config, TG_BOUNDS_ONLY) ||
                       (editable && !as_layer && tg_would_follow_an_effect(drawables[0]));
  if (from_dialog)
    change(config, "surroundings", !within && reads_all);
  return is_possible(drawables, editable, as_layer, error);
}
