#include "dialog.h"

#include "../filter-dialog.h"
#include "group.h"
#include "recipe.h"
#include "ui/rows.h"
#include "ui/snapshot.h"

#include <math.h>

#define KEY "truegauss-layers"
#define NAME_CHARACTERS 24
/* Mid-gray lies halfway between two 8-bit levels. Adding this much of a level makes it round up,
 * whatever babl's rounding errors. */
#define TIE_BREAK 0.01

/* The menu and the arrows that pick the layer in the preview. */
typedef struct {
  TgFilterDialog *dialog;
  GtkComboBoxText *names;
  GtkWidget *finer, *coarser;
  TgLayersSettings settings;
  gboolean is_listing;
} Stepper;

static int shown_layer(const Stepper *self)
{
  return gtk_combo_box_get_active(GTK_COMBO_BOX(self->names));
}

static void show_layer(Stepper *self)
{
  int layer = shown_layer(self);
  if (self->is_listing || layer < 0)
    return;
  gtk_widget_set_sensitive(self->finer, layer > 0);
  gtk_widget_set_sensitive(self->coarser, layer + 1 < tg_layer_count(&self->settings));
  g_autoptr(TgRecipe) recipe =
      tg_layer_recipe_new(tg_source_pixels(self->dialog->source), &self->settings, layer);
  tg_preview_set_recipe(self->dialog->preview, recipe);
}

static void step(GtkWidget *button, Stepper *self)
{
  gtk_combo_box_set_active(GTK_COMBO_BOX(self->names),
                           shown_layer(self) + (button == self->finer ? -1 : 1));
}

/* The preview starts on the coarsest layer, and stays on that when the number of layers changes: a
 * retoucher sets the size by the texture that is left in the low frequencies. */
static void list_layers(Stepper *self, const TgLayersSettings *settings)
{
  int shown = shown_layer(self), count = tg_layer_count(settings);
  gboolean was_last = shown < 0 || shown + 1 == tg_layer_count(&self->settings);
  self->settings = *settings;
  self->is_listing = TRUE;
  gtk_combo_box_text_remove_all(self->names);
  for (int layer = 0; layer < count; layer++) {
    g_autofree char *name = tg_layer_name(settings, layer);
    gtk_combo_box_text_append_text(self->names, name);
  }
  self->is_listing = FALSE;
  gtk_combo_box_set_active(GTK_COMBO_BOX(self->names),
                           was_last ? count - 1 : MIN(shown, count - 1));
}

static GtkWidget *add_step_button(Stepper *self, GtkWidget *row, const char *icon, const char *name)
{
  GtkWidget *button = gtk_button_new_from_icon_name(icon, GTK_ICON_SIZE_BUTTON);
  atk_object_set_name(gtk_widget_get_accessible(button), name);
  gtk_widget_set_tooltip_text(button, name);
  g_signal_connect(button, "clicked", G_CALLBACK(step), self);
  gtk_box_pack_start(GTK_BOX(row), button, FALSE, FALSE, 0);
  return button;
}

static GtkWidget *stepper_new(TgFilterDialog *dialog)
{
  static const TgParameter description = {.label = N_("S_how"),
                                          .blurb = N_("The layer in the preview")};
  GtkWidget *names = gtk_combo_box_text_new(), *row = tg_labeled_row_new(&description, names);
  /* Without a fixed width, the dialog's would change with the names. */
  g_autoptr(GList) cells = gtk_cell_layout_get_cells(GTK_CELL_LAYOUT(names));
  g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", NAME_CHARACTERS, NULL);

  Stepper *self = g_new(Stepper, 1);
  *self = (Stepper){dialog, .names = GTK_COMBO_BOX_TEXT(names)};
  self->finer = add_step_button(self, row, GIMP_ICON_GO_UP, _("Finer layer"));
  self->coarser = add_step_button(self, row, GIMP_ICON_GO_DOWN, _("Coarser layer"));
  g_object_set_data_full(G_OBJECT(row), KEY, self, g_free);
  g_signal_connect_swapped(names, "changed", G_CALLBACK(show_layer), self);
  return row;
}

static void choose_frequency_separation(GObject *config)
{
  g_object_set(config, "kind", "bands", "levels", 1, NULL);
}

/* The gray that is stored as one half, as a non-linear value of `space`, or of sRGB for NULL. */
static double neutral_gray(const Babl *stored, const Babl *space)
{
  const char *encoding = babl_format_get_encoding(stored);
  g_autofree char *as_double =
      g_strdup_printf("%.*s double", (int)strcspn(encoding, " "), encoding);
  double half[] = {0.5, 0.5, 0.5, 0.5}, rgb[3];
  babl_process(babl_fish(babl_format_with_space(as_double, stored),
                         babl_format_with_space("R'G'B' double", space)),
               half, rgb, 1);
  return rgb[1];
}

/* In GIMP's color dialog the HTML notation is sRGB, and the sliders are in the image's space. */
static GtkWidget *neutral_note_new(GimpDrawable *drawable)
{
  const Babl *stored = gimp_drawable_get_format(drawable);
  long level = lround(255 * neutral_gray(stored, NULL) + TIE_BREAK);
  g_autofree char *html = g_strdup_printf("#%06lx", level * 0x010101);
  /* Translators: a color such as #808080, and the same on the sliders of GIMP's color dialog. */
  g_autofree char *text = g_strdup_printf(_("Neutral gray of a band: %s, or RGB %.1f of 100"), html,
                                          100 * neutral_gray(stored, stored));
  GtkWidget *note = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                 "max-width-chars", NAME_CHARACTERS, "no-show-all", TRUE, NULL);
  gtk_widget_set_tooltip_text(note,
                              _("Paint a band with this gray to remove its detail. It depends "
                                "on the image’s precision and color profile"));
  return note;
}

static void add_row(TgFilterDialog *dialog, const char *name, GtkWidget *row)
{
  gtk_container_add(GTK_CONTAINER(dialog->controls), row);
  g_hash_table_insert(dialog->rows, (gpointer)name, row);
}

static void extend(TgFilterDialog *dialog)
{
  GtkWidget *button = gtk_button_new_with_mnemonic(_("_Frequency Separation"));
  gtk_widget_set_tooltip_text(button, _("Two layers: tone and color below, texture above"));
  add_row(dialog, "separation", button);
  gtk_box_reorder_child(GTK_BOX(dialog->controls), button, 0);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(choose_frequency_separation),
                           dialog->config);
  add_row(dialog, "stepper", stepper_new(dialog));
  /* Under the preview, since the controls fill a small screen's height. */
  GtkWidget *note = neutral_note_new(dialog->drawables[0]);
  gtk_container_add(GTK_CONTAINER(dialog->preview), note);
  g_hash_table_insert(dialog->rows, "neutral", note);
}

static void show_caption(TgFilterDialog *dialog, const TgLayersSettings *settings)
{
  GimpLayer *source = GIMP_LAYER(dialog->drawables[0]);
  g_autoptr(GError) error = NULL;
  gboolean fits = tg_layers_fit(settings, source, &error);
  gtk_dialog_set_response_sensitive(GTK_DIALOG(gtk_widget_get_toplevel(dialog->controls)),
                                    GTK_RESPONSE_OK, fits);
  tg_preview_set_caption(dialog->preview,
                         !fits ? error->message
                         : tg_has_effects(source)
                             ? _("The layer’s effects will be included, but are not shown")
                             : NULL);
}

static void update(TgFilterDialog *dialog, const void *data)
{
  TgLayersSettings settings = *(const TgLayersSettings *)data;
  if (settings.levels > tg_layers_max_levels(&settings)) {
    settings.levels = tg_layers_max_levels(&settings);
    g_object_set(dialog->config, "levels", settings.levels, NULL);
    /* The slider ignores the config while it is itself changing it, so it is set directly. */
    gtk_spin_button_set_value(g_hash_table_lookup(dialog->rows, "levels"), settings.levels);
  }

  gboolean is_gaussian = settings.family == TG_FAMILY_GAUSSIAN;
  const TgMethodInfo *method = tg_method_info(settings.method);
  tg_filter_dialog_enable(dialog, "ratio", settings.levels > 1);
  tg_filter_dialog_enable(dialog, "method", is_gaussian);
  tg_filter_dialog_enable(dialog, "k", is_gaussian && method->k_meaning != TG_K_UNUSED);
  tg_filter_dialog_enable(dialog, "gamma", is_gaussian && method->uses_gamma);
  gtk_widget_set_sensitive(dialog->method_note, is_gaussian);
  gtk_widget_set_visible(g_hash_table_lookup(dialog->rows, "neutral"),
                         settings.kind == TG_LAYERS_BANDS);
  list_layers(g_object_get_data(g_hash_table_lookup(dialog->rows, "stepper"), KEY), &settings);
  show_caption(dialog, &settings);
}

gboolean tg_run_layers_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                              GimpLayer *source)
{
  static const char *const rows[] = {"sigma", "kind", "levels", "ratio", NULL};
  static const char *const advanced_rows[] = {"family",   "method", "k", "gamma",
                                              "boundary", "space",  NULL};
  TgFilter description = {.title = N_("Scale-Space Layers"), .list = tg_layers_parameters};
  TgFilterLayout layout = {&description, rows, advanced_rows, .extend = extend, .update = update};
  return tg_run_filter_dialog(&layout, procedure, config, gimp_item_get_image(GIMP_ITEM(source)),
                              (GimpDrawable *[]){GIMP_DRAWABLE(source), NULL});
}
