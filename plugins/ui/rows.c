#include "rows.h"

#include "operations/properties.h"

#define INSENSITIVE_OPACITY 0.45
#define LABEL_KEY "truegauss-label"
#define SLIDER_KEY "truegauss-slider"

typedef struct Slider {
  GObject *object;
  const char *property;
  GtkAdjustment *adjustment;
  struct Slider *partner;
  GimpChainButton *chain;
  gboolean is_syncing;
} Slider;

void tg_follow_property(gpointer object, const char *property, GCallback callback, gpointer data)
{
  g_autofree char *signal = g_strconcat("notify::", property, NULL);
  g_signal_connect_object(object, signal, callback, data, G_CONNECT_SWAPPED);
  ((void (*)(gpointer))callback)(data);
}

static Slider *slider_of(gpointer widget)
{
  return g_object_get_data(widget, SLIDER_KEY);
}

static double stored_value(const Slider *slider)
{
  g_auto(GValue) value = G_VALUE_INIT;
  g_value_init(&value, G_TYPE_DOUBLE);
  g_object_get_property(slider->object, slider->property, &value);
  return g_value_get_double(&value);
}

static void store_value(Slider *slider, double number)
{
  g_auto(GValue) value = G_VALUE_INIT;
  g_value_set_double(g_value_init(&value, G_TYPE_DOUBLE), number);
  slider->is_syncing = TRUE;
  gtk_adjustment_set_value(slider->adjustment, number);
  g_object_set_property(slider->object, slider->property, &value);
  slider->is_syncing = FALSE;
}

static void take_slider(GtkWidget *widget)
{
  Slider *slider = slider_of(widget);
  if (slider->is_syncing)
    return;
  double number = gtk_adjustment_get_value(slider->adjustment);
  store_value(slider, number);
  if (slider->chain && gimp_chain_button_get_active(slider->chain))
    store_value(slider->partner, number);
}

static void match_chain(const Slider *slider)
{
  gimp_chain_button_set_active(slider->chain,
                               stored_value(slider) == stored_value(slider->partner));
}

static void show_value(GtkWidget *widget)
{
  Slider *slider = slider_of(widget);
  if (slider->is_syncing)
    return;
  slider->is_syncing = TRUE;
  gtk_adjustment_set_value(slider->adjustment, stored_value(slider));
  slider->is_syncing = FALSE;
  if (slider->chain)
    match_chain(slider);
}

static void describe(GtkWidget *control, const TgParameter *parameter)
{
  g_autofree char *name = tg_plain_label(_(parameter->label));
  atk_object_set_name(gtk_widget_get_accessible(control), name);
  gtk_widget_set_tooltip_text(control, _(parameter->blurb));
}

/* GIMP's themes draw an insensitive slider almost as a sensitive one. */
static void dim_if_insensitive(GtkWidget *scale)
{
  gtk_widget_set_opacity(scale, gtk_widget_is_sensitive(scale) ? 1 : INSENSITIVE_OPACITY);
}

GtkWidget *tg_spin_scale_new(GtkAdjustment *adjustment, const char *label, int digits)
{
  GtkWidget *scale = gimp_spin_scale_new(adjustment, label, digits);
  gtk_entry_set_activates_default(GTK_ENTRY(scale), TRUE);
  g_signal_connect(scale, "state-flags-changed", G_CALLBACK(dim_if_insensitive), NULL);
  return scale;
}

static GtkWidget *slider_new(const TgParameter *parameter, GObject *object, const char *property)
{
  double step = parameter->step > 0 ? parameter->step : 1;
  GtkAdjustment *adjustment = gtk_adjustment_new(parameter->initial, parameter->minimum,
                                                 parameter->maximum, step, 10 * step, 0);
  GtkWidget *widget = tg_spin_scale_new(adjustment, _(parameter->label), parameter->digits);
  GimpSpinScale *scale = GIMP_SPIN_SCALE(widget);
  if (parameter->slider_maximum > 0)
    gimp_spin_scale_set_scale_limits(scale, parameter->minimum, parameter->slider_maximum);
  if (parameter->slider_gamma > 0)
    gimp_spin_scale_set_gamma(scale, parameter->slider_gamma);
  gimp_spin_scale_set_constrain_drag(scale, parameter->type == TG_PARAMETER_INT);
  describe(widget, parameter);

  Slider slider = {object, property, .adjustment = adjustment};
  g_object_set_data_full(G_OBJECT(widget), SLIDER_KEY, g_memdup2(&slider, sizeof slider), g_free);
  tg_follow_property(object, property, G_CALLBACK(show_value), widget);
  g_signal_connect(widget, "value-changed", G_CALLBACK(take_slider), NULL);
  return widget;
}

static void close_chain(GtkWidget *first)
{
  Slider *slider = slider_of(first);
  if (gimp_chain_button_get_active(slider->chain))
    store_value(slider->partner, stored_value(slider));
}

/* A chain's button is no toggle button, so only its name can tell a screen reader its state. */
static void describe_chain(GimpChainButton *chain)
{
  GtkWidget *button = gimp_chain_button_get_button(chain);
  gboolean is_closed = gimp_chain_button_get_active(chain);
  atk_object_set_name(gtk_widget_get_accessible(button), is_closed ? _("Unchain") : _("Chain"));
  gtk_widget_set_tooltip_text(button, is_closed ? _("Set each direction on its own")
                                                : _("Keep both directions the same"));
}

GtkWidget *tg_chained_rows_new(const TgParameter *x, const TgParameter *y, gpointer object)
{
  GtkWidget *grid = gtk_grid_new(), *chain = gimp_chain_button_new(GIMP_CHAIN_RIGHT);
  GtkWidget *sliders[] = {slider_new(x, object, x->name), slider_new(y, object, y->name)};
  gtk_grid_set_row_spacing(GTK_GRID(grid), 2);
  for (int i = 0; i < 2; i++) {
    slider_of(sliders[i])->partner = slider_of(sliders[1 - i]);
    slider_of(sliders[i])->chain = GIMP_CHAIN_BUTTON(chain);
    gtk_widget_set_hexpand(sliders[i], TRUE);
    gtk_grid_attach(GTK_GRID(grid), sliders[i], 0, i, 1, 1);
  }
  gtk_grid_attach(GTK_GRID(grid), chain, 1, 0, 1, 2);
  match_chain(slider_of(sliders[0]));
  g_signal_connect_object(chain, "toggled", G_CALLBACK(close_chain), sliders[0], G_CONNECT_SWAPPED);

  tg_follow_property(chain, "active", G_CALLBACK(describe_chain), chain);
  return grid;
}

static GtkWidget *check_new(const char *label, const char *blurb, GObject *object,
                            const char *property)
{
  GtkWidget *check = gtk_check_button_new_with_mnemonic(label);
  gtk_widget_set_tooltip_text(check, blurb);
  g_object_bind_property(object, property, check, "active",
                         G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
  return check;
}

GtkWidget *tg_check_row_new(gpointer object, const char *property)
{
  GParamSpec *pspec = g_object_class_find_property(G_OBJECT_GET_CLASS(object), property);
  return check_new(g_param_spec_get_nick(pspec), g_param_spec_get_blurb(pspec), object, property);
}

GtkWidget *tg_labeled_row_new(const TgParameter *parameter, GtkWidget *control)
{
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  GtkWidget *label = gtk_label_new_with_mnemonic(_(parameter->label));
  gtk_label_set_xalign(GTK_LABEL(label), 0);
  gtk_label_set_mnemonic_widget(GTK_LABEL(label), control);
  describe(control, parameter);
  gtk_box_pack_start(GTK_BOX(row), label, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(row), control, TRUE, TRUE, 0);
  g_object_set_data(G_OBJECT(row), LABEL_KEY, label);
  return row;
}

void tg_row_align(GtkWidget *row, GtkSizeGroup *labels)
{
  GtkWidget *label = g_object_get_data(G_OBJECT(row), LABEL_KEY);
  if (label)
    gtk_size_group_add_widget(labels, label);
}

static GtkWidget *choice_new(const TgParameter *parameter, GObject *object, const char *property)
{
  GtkWidget *combo = gtk_combo_box_text_new();
  for (const TgChoice *choice = parameter->choices(); choice->nick; choice++)
    gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(combo), choice->nick, _(choice->label));
  g_object_bind_property(object, property, combo, "active-id",
                         G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
  return tg_labeled_row_new(parameter, combo);
}

GtkWidget *tg_row_new(const TgParameter *parameter, gpointer object, const char *property)
{
  property = property ? property : parameter->name;
  switch (parameter->type) {
  case TG_PARAMETER_BOOLEAN:
    return check_new(_(parameter->label), _(parameter->blurb), object, property);
  case TG_PARAMETER_CHOICE:
    return choice_new(parameter, object, property);
  default:
    return slider_new(parameter, object, property);
  }
}
