#include "method-rows.h"

#include "operations/properties.h"

#define LINK_KEY "truegauss-method"
#define INDENT 12

enum {
  COLUMN_NICK,
  COLUMN_LABEL,
  COLUMN_IS_METHOD,
  COLUMN_WEIGHT,
  COLUMN_COUNT
};

/* The properties that a method menu or a K slider is bound to. */
typedef struct {
  GObject *object;
  const char *method_property, *k_property;
  TgMethod fixed_method; /* without a `method_property` */
  int default_k;
  gboolean is_syncing;
} Link;

static void attach_link(GtkWidget *widget, Link link)
{
  g_object_set_data_full(G_OBJECT(widget), LINK_KEY, g_memdup2(&link, sizeof link), g_free);
}

static Link *link_of(gpointer widget)
{
  return g_object_get_data(widget, LINK_KEY);
}

static const TgMethodInfo *method_named(const char *nick)
{
  static const TgMethodInfo other = {.k_meaning = TG_K_UNUSED};
  const TgMethodInfo *method = tg_method_find(nick);
  return method ? method : &other;
}

static const TgMethodInfo *stored_method(const Link *link)
{
  if (!link->method_property)
    return tg_method_info(link->fixed_method);
  g_autofree char *nick = NULL;
  g_object_get(link->object, link->method_property, &nick, NULL);
  return method_named(nick);
}

static const char *heading_of(const TgChoice *choice)
{
  const TgMethodInfo *method = tg_method_find(choice->nick);
  return method ? tg_method_group_label(method->group) : _("Other");
}

static gboolean opens_group(const TgChoice *choices, const TgChoice *choice)
{
  for (; choices < choice; choices++)
    if (g_str_equal(heading_of(choices), heading_of(choice)))
      return FALSE;
  return TRUE;
}

static void append_entry(GtkListStore *store, const char *nick, const char *label)
{
  gtk_list_store_insert_with_values(store, NULL, -1, COLUMN_NICK, nick, COLUMN_LABEL, label,
                                    COLUMN_IS_METHOD, nick != NULL, COLUMN_WEIGHT,
                                    nick ? PANGO_WEIGHT_NORMAL : PANGO_WEIGHT_BOLD, -1);
}

static GtkListStore *menu_model(const TgChoice *choices)
{
  GtkListStore *store =
      gtk_list_store_new(COLUMN_COUNT, G_TYPE_STRING, G_TYPE_STRING, G_TYPE_BOOLEAN, G_TYPE_INT);
  for (const TgChoice *first = choices; first->nick; first++) {
    if (!opens_group(choices, first))
      continue;
    append_entry(store, NULL, heading_of(first));
    for (const TgChoice *choice = first; choice->nick; choice++)
      if (g_str_equal(heading_of(choice), heading_of(first)))
        append_entry(store, choice->nick, _(choice->label));
  }
  return store;
}

/* Methods are indented under their headings in the menu, but not on its button. */
static void indent_entry(GtkCellLayout *layout, GtkCellRenderer *cell, GtkTreeModel *model,
                         GtkTreeIter *iter, gpointer combo)
{
  (void)layout;
  gboolean is_method, is_open;
  gtk_tree_model_get(model, iter, COLUMN_IS_METHOD, &is_method, -1);
  g_object_get(combo, "popup-shown", &is_open, NULL);
  g_object_set(cell, "xpad", is_method && is_open ? INDENT : 2, NULL);
}

static void show_method(GtkComboBox *combo)
{
  const Link *link = link_of(combo);
  g_autofree char *nick = NULL;
  g_object_get(link->object, link->method_property, &nick, NULL);
  gtk_combo_box_set_active_id(combo, nick);
}

static void take_method(GtkComboBox *combo)
{
  const Link *link = link_of(combo);
  const char *nick = gtk_combo_box_get_active_id(combo);
  if (!nick)
    return;
  gboolean resets_k =
      link->k_property && method_named(nick)->k_meaning != stored_method(link)->k_meaning;
  g_object_set(link->object, link->method_property, nick, resets_k ? link->k_property : NULL, 0,
               NULL);
}

GtkWidget *tg_method_row_new(const TgParameter *method, gpointer object, const char *property,
                             const char *k_property)
{
  g_autoptr(GtkListStore) store = menu_model(method->choices());
  GtkWidget *combo = gtk_combo_box_new_with_model(GTK_TREE_MODEL(store));
  gtk_combo_box_set_id_column(GTK_COMBO_BOX(combo), COLUMN_NICK);
  gtk_combo_box_set_popup_fixed_width(GTK_COMBO_BOX(combo), FALSE);
  GtkCellRenderer *cell = gtk_cell_renderer_text_new();
  GtkCellLayout *layout = GTK_CELL_LAYOUT(combo);
  gtk_cell_layout_pack_start(layout, cell, TRUE);
  gtk_cell_layout_set_attributes(layout, cell, "text", COLUMN_LABEL, "sensitive", COLUMN_IS_METHOD,
                                 "weight", COLUMN_WEIGHT, NULL);
  gtk_cell_layout_set_cell_data_func(layout, cell, indent_entry, combo, NULL);

  property = property ? property : method->name;
  attach_link(combo, (Link){object, property, .k_property = k_property});
  tg_follow_property(object, property, G_CALLBACK(show_method), combo);
  g_signal_connect(combo, "changed", G_CALLBACK(take_method), NULL);
  return tg_labeled_row_new(method, combo);
}

static void label_k(GimpSpinScale *scale, TgKMeaning meaning)
{
  const char *label = tg_k_label(meaning);
  g_autofree char *plain = tg_plain_label(label);
  /* If tg_settle_mnemonics() took the mnemonic away, a new label must not bring it back. */
  gboolean has_mnemonic = gimp_spin_scale_get_mnemonic_keyval(scale) != GDK_KEY_VoidSymbol;
  gimp_spin_scale_set_label(scale, has_mnemonic ? label : plain);
  atk_object_set_name(gtk_widget_get_accessible(GTK_WIDGET(scale)), plain);
}

static void show_k(GtkWidget *row)
{
  Link *link = link_of(row);
  if (link->is_syncing)
    return;
  link->is_syncing = TRUE;
  const TgMethodInfo *method = stored_method(link);
  int k;
  g_object_get(link->object, link->k_property, &k, NULL);
  if (k != 0 && (k < method->k_min || k > method->k_max))
    g_object_set(link->object, link->k_property, k = 0, NULL);
  if (k == 0)
    k = link->default_k ? link->default_k : method->k_default;

  gboolean is_used = method->k_meaning != TG_K_UNUSED;
  gtk_adjustment_configure(gtk_spin_button_get_adjustment(GTK_SPIN_BUTTON(row)), is_used ? k : 0,
                           method->k_min, MAX(method->k_max, 1), 1, 1, 0);
  label_k(GIMP_SPIN_SCALE(row), method->k_meaning);
  gtk_widget_set_sensitive(row, is_used);
  link->is_syncing = FALSE;
}

static void take_k(GtkSpinButton *row)
{
  Link *link = link_of(row);
  if (link->is_syncing)
    return;
  link->is_syncing = TRUE;
  g_object_set(link->object, link->k_property, gtk_spin_button_get_value_as_int(row), NULL);
  link->is_syncing = FALSE;
}

static gboolean blank_unused_k(GtkSpinButton *row)
{
  gboolean is_unused = gtk_spin_button_get_value_as_int(row) == 0;
  if (is_unused)
    gtk_entry_set_text(GTK_ENTRY(row), "");
  return is_unused;
}

static GtkWidget *k_row_new(Link link)
{
  GtkWidget *row =
      tg_spin_scale_new(gtk_adjustment_new(0, 0, 1, 1, 1, 0), tg_k_label(TG_K_UNUSED), 0);
  gimp_spin_scale_set_constrain_drag(GIMP_SPIN_SCALE(row), TRUE);
  /* Without a fixed width, the row's would change with the range of K. */
  gtk_entry_set_width_chars(GTK_ENTRY(row), 2);
  gtk_widget_set_tooltip_text(row, _("A higher number comes closer to a true Gaussian"));
  g_signal_connect(row, "output", G_CALLBACK(blank_unused_k), NULL);
  blank_unused_k(GTK_SPIN_BUTTON(row));
  attach_link(row, link);
  if (link.method_property)
    tg_follow_property(link.object, link.method_property, G_CALLBACK(show_k), row);
  tg_follow_property(link.object, link.k_property, G_CALLBACK(show_k), row);
  g_signal_connect(row, "value-changed", G_CALLBACK(take_k), NULL);
  return row;
}

GtkWidget *tg_k_row_new(gpointer object, const char *property, const char *method_property)
{
  return k_row_new((Link){object, method_property, .k_property = property});
}

GtkWidget *tg_fixed_k_row_new(gpointer object, const char *property, TgMethod method)
{
  return k_row_new((Link){object, .k_property = property, .fixed_method = method});
}

void tg_k_row_set_default(GtkWidget *row, int k)
{
  link_of(row)->default_k = k;
  show_k(row);
}
