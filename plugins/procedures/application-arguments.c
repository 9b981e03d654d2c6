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

void tg_claim_for_dialog(const TgFilter *filter, GimpProcedureConfig *config)
{
  if (!value_of(config, TG_FROM_DIALOG))
    g_object_set(config, TG_FROM_DIALOG, TRUE, tg_name_for(&filter->list, TG_ROLE_DITHER), TRUE,
                 NULL);
}

/* Frees the error. Its message is interned, so that facts and decisions need no owner. */
static const char *refusal_of(GError **error)
{
  const char *message = *error ? g_intern_string((*error)->message) : NULL;
  g_clear_error(error);
  return message;
}

static TgFacts ask_gimp(const TgApplication *application, GimpDrawable **drawables)
{
  TgFacts facts = {.has_selection = tg_has_selection(drawables[0]),
                   .has_effects = tg_would_follow_an_effect(drawables[0])};
  /* This takes a histogram of the layer, so it is left out where it cannot matter. */
  if (application->editable && facts.has_selection)
    facts.copies_cover = tg_copies_would_cover(drawables);
  GError *error = NULL;
  tg_check_can_be_effect(application, &error);
  facts.operation_refusal = refusal_of(&error);
  for (gboolean editable = FALSE; editable <= TRUE; editable++) {
    tg_check_writable(drawables, editable, &error);
    facts.refusals[FALSE][editable] = refusal_of(&error);
    tg_check_copyable(drawables, editable, &error);
    facts.refusals[TRUE][editable] = refusal_of(&error);
  }
  return facts;
}

TgDecision tg_settle_application(const TgFilter *filter, GimpProcedureConfig *config,
                                 GimpDrawable **drawables)
{
  TgApplication given = tg_application_from_config(filter, config);
  g_autofree void *settings = (void *)given.settings;
  TgFacts facts = ask_gimp(&given, drawables);
  TgWishes wishes = {{given.editable, given.as_layer, given.within_selection, given.surroundings},
                     value_of(config, TG_FROM_DIALOG),
                     value_of(config, TG_LAYER_CHOICE),
                     value_of(config, TG_BOUNDS_ONLY)};
  TgDecision decision = tg_decide_destination(&facts, &wishes);
  if (filter->weighted_operation)
    change(config, "within-selection", decision.arguments.within_selection);
  change(config, "editable", decision.arguments.editable);
  change(config, "as-layer", decision.arguments.as_layer);
  change(config, "surroundings", decision.arguments.surroundings);
  return decision;
}
