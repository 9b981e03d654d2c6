#include "application-rows.h"

#include "application-arguments.h"
#include "drawables.h"
#include "effects/dialog.h"
#include "module.h"
#include "ui/rows.h"

/* Ids of entries that are not a parameter's choices. */
#define SPREAD "spread"
#define SURROUNDINGS "surroundings"
#define BOUNDS "bounds"
#define SELECTED "selected"

struct TgApplicationRows {
  const TgFilter *filter;
  GimpProcedureConfig *config;
  GimpDrawable **drawables;
  gboolean has_cut_out;
  gboolean prefers_layer; /* as last decided */
  GtkWidget *edges, *reading, *editable, *as_layer, *warning;
  gboolean is_showing; /* the widgets are being set from the config, and not by the user */
};

TgApplicationRows *tg_application_rows_new(const TgFilter *filter, GimpProcedureConfig *config,
                                           GimpDrawable **drawables)
{
  TgApplicationRows *rows = g_new(TgApplicationRows, 1);
  *rows = (TgApplicationRows){filter, config, .drawables = drawables};
  for (; *drawables; drawables++)
    rows->has_cut_out = rows->has_cut_out || tg_is_cut_out(filter, *drawables);
  return rows;
}

void tg_application_rows_free(TgApplicationRows *rows)
{
  g_free(rows);
}

/* The id of the menu's entry, or NULL if it was we who changed the menu, and not the user. */
static const char *picked(const TgApplicationRows *rows, GtkWidget *menu)
{
  return rows->is_showing ? NULL : gtk_combo_box_get_active_id(GTK_COMBO_BOX(menu));
}

static void store_edges(TgApplicationRows *rows)
{
  const char *id = picked(rows, rows->edges);
  const char *name = tg_name_for(&rows->filter->list, TG_ROLE_BOUNDARY);
  if (id && !rows->has_cut_out)
    g_object_set(rows->config, name, id, NULL);
  else if (id && g_str_equal(id, SPREAD))
    g_object_set(rows->config, name, "mirror", TG_SPREAD_CUT_OUTS, TRUE, NULL);
  else if (id)
    g_object_set(rows->config, name, id, TG_SPREAD_CUT_OUTS, !g_str_equal(id, "mirror"), NULL);
}

GtkWidget *tg_edges_row_new(TgApplicationRows *rows)
{
  const TgParameter *boundary = tg_parameter_for(&rows->filter->list, TG_ROLE_BOUNDARY);
  rows->edges = gtk_combo_box_text_new();
  GtkComboBoxText *menu = GTK_COMBO_BOX_TEXT(rows->edges);
  if (rows->has_cut_out)
    gtk_combo_box_text_append(menu, SPREAD, _("Let the blur spread"));
  for (const TgChoice *choice = boundary->choices(); choice->nick; choice++)
    gtk_combo_box_text_append(menu, choice->nick, _(choice->label));
  g_signal_connect_swapped(menu, "changed", G_CALLBACK(store_edges), rows);
  return tg_labeled_row_new(boundary, rows->edges);
}

static void store_reading(TgApplicationRows *rows)
{
  const char *id = picked(rows, rows->reading);
  if (id)
    g_object_set(rows->config, TG_BOUNDS_ONLY, g_str_equal(id, BOUNDS),
                 rows->filter->weighted_operation ? "within-selection" : NULL,
                 g_str_equal(id, SELECTED), NULL);
}

GtkWidget *tg_reading_row_new(TgApplicationRows *rows)
{
  static const TgParameter description = {
      .label = N_("Read _from"),
      .blurb = N_("Which pixels are mixed into the selection. The whole layer leaves no seam, and "
                  "the selected pixels alone leave no halo around a subject")};
  if (!tg_has_selection(rows->drawables[0]))
    return NULL;
  rows->reading = gtk_combo_box_text_new();
  GtkComboBoxText *menu = GTK_COMBO_BOX_TEXT(rows->reading);
  gtk_combo_box_text_append(menu, SURROUNDINGS, _("The whole layer"));
  gtk_combo_box_text_append(menu, BOUNDS, _("The selection’s rectangle"));
  if (rows->filter->weighted_operation)
    gtk_combo_box_text_append(menu, SELECTED, _("Only selected pixels"));
  g_signal_connect_swapped(menu, "changed", G_CALLBACK(store_reading), rows);
  return tg_labeled_row_new(&description, rows->reading);
}

/* If the user sets the box to what the dialog would have chosen, the dialog chooses from then
 * on. */
static void store_as_layer(TgApplicationRows *rows)
{
  if (rows->is_showing)
    return;
  gboolean is_on = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(rows->as_layer));
  g_object_set(rows->config, TG_LAYER_CHOICE,
               is_on == rows->prefers_layer ? TG_LAYER_FOR_MASKED_EFFECTS
               : is_on                      ? TG_LAYER_ALWAYS
                                            : TG_LAYER_ONLY_IF_NEEDED,
               NULL);
}

static GParamSpec *argument_named(const TgApplicationRows *rows, const char *name)
{
  return g_object_class_find_property(G_OBJECT_GET_CLASS(rows->config), name);
}

static GtkWidget *editable_row_new(TgApplicationRows *rows)
{
  if (tg_gimp_has_module(rows->drawables[0]))
    return rows->editable;
  GtkWidget *offer = tg_effects_button_new(rows->drawables[0]);
  g_signal_connect_swapped(offer, "notify::label", G_CALLBACK(tg_application_rows_update), rows);
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  gtk_container_add(GTK_CONTAINER(row), rows->editable);
  gtk_box_pack_end(GTK_BOX(row), offer, FALSE, FALSE, 0);
  return row;
}

GtkWidget *tg_destination_rows_new(TgApplicationRows *rows)
{
  rows->editable = tg_check_row_new(rows->config, "editable");
  rows->as_layer =
      gtk_check_button_new_with_mnemonic(g_param_spec_get_nick(argument_named(rows, "as-layer")));
  g_signal_connect_swapped(rows->as_layer, "toggled", G_CALLBACK(store_as_layer), rows);

  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, TG_ADVANCED_SPACING);
  gtk_container_add(GTK_CONTAINER(box), editable_row_new(rows));
  gtk_container_add(GTK_CONTAINER(box), rows->as_layer);
  return box;
}

GtkWidget *tg_effect_warning_new(TgApplicationRows *rows)
{
  rows->warning = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "width-chars", 40,
                               "max-width-chars", 40, "no-show-all", TRUE, NULL);
  gimp_label_set_attributes(GTK_LABEL(rows->warning), PANGO_ATTR_WEIGHT, PANGO_WEIGHT_BOLD, -1);
  return rows->warning;
}

/* `refusal` says why the box cannot be changed, and becomes its tooltip; or it is NULL. */
static void enable_unless(const TgApplicationRows *rows, GtkWidget *check, const char *name,
                          const char *refusal)
{
  gtk_widget_set_sensitive(check, !refusal);
  gtk_widget_set_tooltip_text(check, refusal ? refusal
                                             : g_param_spec_get_blurb(argument_named(rows, name)));
}

static gboolean is_gimp_3_0(void)
{
  g_autofree char *version = gimp_version();
  return g_str_has_prefix(version, "3.0.");
}

static gboolean is_module_outdated(const TgApplicationRows *rows)
{
  if (tg_gimp_has_module(rows->drawables[0]))
    return FALSE;
  g_auto(TgEffects) effects = tg_examine_effects(rows->drawables[0]);
  return effects.state == TG_EFFECTS_OUTDATED;
}

static const char *warning_for(const TgApplicationRows *rows, const TgApplication *application)
{
  if (application->as_layer && !tg_copies_would_cover(rows->drawables))
    return _("The original stays below the new layer. It shows where that one is not opaque, and "
             "a blend mode acts twice.");
  if (is_module_outdated(rows))
    return _("Editable effects need an update: see Advanced.");
  if (!application->editable)
    return NULL;
  if (rows->reading && application->as_layer)
    return _("The effect goes on a new layer, masked by the selection.");
  if (rows->reading)
    return _("Without a new layer, the effect stays where it is when you move the layer, or flip, "
             "rotate, scale or crop the image.");
  for (GimpDrawable **drawable = rows->drawables; *drawable; drawable++) {
    if (!tg_application_grows(application, *drawable) || !is_gimp_3_0())
      continue;
    return gimp_item_is_group(GIMP_ITEM(*drawable))
               ? _("Once the group changes its size, GIMP 3.0 cuts off the spread on the canvas. "
                   "To prevent that, first put a transparent layer of the canvas’s size into it.")
               : _("Once the layer changes its size, GIMP 3.0 cuts off the spread on the canvas, "
                   "until the file is reopened. Exports are whole.");
  }
  return NULL;
}

void tg_application_rows_update(TgApplicationRows *rows)
{
  /* Reset clears the mark, so the dialog's defaults are applied again. */
  tg_claim_for_dialog(rows->filter, rows->config);
  TgDecision decision = tg_settle_application(rows->filter, rows->config, rows->drawables);
  rows->prefers_layer = decision.prefers_layer;
  TgApplication application = tg_application_from_config(rows->filter, rows->config);
  g_autofree void *settings = (void *)application.settings;

  rows->is_showing = TRUE;
  g_autofree char *boundary = NULL;
  g_object_get(rows->config, tg_name_for(&rows->filter->list, TG_ROLE_BOUNDARY), &boundary, NULL);
  gtk_combo_box_set_active_id(GTK_COMBO_BOX(rows->edges),
                              tg_some_cut_out_spreads(&application, rows->drawables) ? SPREAD
                                                                                     : boundary);
  if (rows->reading)
    gtk_combo_box_set_active_id(GTK_COMBO_BOX(rows->reading),
                                application.within_selection ? SELECTED
                                : application.surroundings   ? SURROUNDINGS
                                                             : BOUNDS);
  enable_unless(rows, rows->editable, "editable", decision.editable_refusal);
  enable_unless(rows, rows->as_layer, "as-layer", decision.as_layer_refusal);
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(rows->as_layer), application.as_layer);
  const char *warning = warning_for(rows, &application);
  gtk_label_set_text(GTK_LABEL(rows->warning), warning);
  gtk_widget_set_visible(rows->warning, warning != NULL);
  rows->is_showing = FALSE;
}
