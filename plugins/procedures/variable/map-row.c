#include "map-row.h"

#include "../map.h"
#include "ui/rows.h"

#define KEY "truegauss-map-row"
#define MAX_NAME_CHARACTERS 24

typedef struct {
  TgFilterDialog *dialog;
  GtkComboBox *menu;
  GList *candidates;
  GimpDrawable *copied;
  TgMap copy;
} MapRow;

static void free_row(gpointer data)
{
  MapRow *self = data;
  g_list_free(self->candidates);
  g_clear_object(&self->copy.buffer);
  g_free(self);
}

static char *label_of(GimpItem *candidate, GimpImage *own)
{
  g_autofree char *name = gimp_item_get_name(candidate);
  GimpImage *image = gimp_item_get_image(candidate);
  if (image == own)
    return g_steal_pointer(&name);
  g_autofree char *image_name = gimp_image_get_name(image);
  /* Translators: the name of a layer, and that of the other image which has it. */
  return g_strdup_printf(_("%s, in %s"), name, image_name);
}

static void store_choice(MapRow *self)
{
  GimpDrawable *map = g_list_nth_data(self->candidates, gtk_combo_box_get_active(self->menu));
  if (map && map != tg_map_from_config(self->dialog->config) && gimp_item_is_valid(GIMP_ITEM(map)))
    tg_map_to_config(map, self->dialog->image, self->dialog->config);
}

/* Finds the map again when saved settings are loaded, since those hold only its name. */
static void follow_name(GtkWidget *row)
{
  const MapRow *self = g_object_get_data(G_OBJECT(row), KEY);
  tg_recall_map(self->dialog->config, self->dialog->image);
}

GtkWidget *tg_map_row_new(TgFilterDialog *dialog)
{
  static const TgParameter description = {
      .label = N_("_Map"),
      .blurb =
          N_("The layer, mask or channel whose gray values give each pixel’s depth. It may be in "
             "another image of the same size")};
  MapRow *self = g_new(MapRow, 1);
  *self = (MapRow){dialog, GTK_COMBO_BOX(gtk_combo_box_text_new()),
                   .candidates = tg_list_map_candidates(dialog->image)};
  for (const GList *at = self->candidates; at; at = at->next) {
    g_autofree char *label = label_of(at->data, dialog->image);
    gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(self->menu), label);
  }
  g_autoptr(GList) cells = gtk_cell_layout_get_cells(GTK_CELL_LAYOUT(self->menu));
  g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars",
               MAX_NAME_CHARACTERS, NULL);
  g_signal_connect_swapped(self->menu, "changed", G_CALLBACK(store_choice), self);

  GtkWidget *row = tg_labeled_row_new(&description, GTK_WIDGET(self->menu));
  g_object_set_data_full(G_OBJECT(row), KEY, self, free_row);
  tg_follow_property(dialog->config, TG_MAP_NAME, G_CALLBACK(follow_name), row);
  tg_follow_property(dialog->config, TG_MAP_IMAGE, G_CALLBACK(follow_name), row);
  return row;
}

static gboolean is_filtered(const TgFilterDialog *dialog, gpointer candidate)
{
  GimpDrawable **drawable = dialog->drawables;
  while (*drawable && *drawable != candidate)
    drawable++;
  return *drawable != NULL;
}

static gboolean is_hidden_or_gray(gpointer candidate)
{
  return !gimp_item_get_visible(candidate) || gimp_drawable_is_gray(candidate);
}

/* A map is mostly a mask, a channel or a layer that does not show, and seldom what is blurred. */
static GimpDrawable *likeliest(const MapRow *self)
{
  GimpDrawable *best = NULL;
  int best_score = -1;
  for (const GList *at = self->candidates; at; at = at->next) {
    if (!gimp_item_is_valid(at->data))
      continue;
    int score = is_filtered(self->dialog, at->data)
                    ? 0
                    : 1 + is_hidden_or_gray(at->data) +
                          2 * (gimp_item_get_image(at->data) == self->dialog->image);
    best = score > best_score ? at->data : best;
    best_score = MAX(score, best_score);
  }
  return best;
}

TgMap tg_map_row_settle(GtkWidget *row)
{
  MapRow *self = g_object_get_data(G_OBJECT(row), KEY);
  GimpProcedureConfig *config = self->dialog->config;
  if (!g_list_find(self->candidates, tg_map_from_config(config)) && likeliest(self))
    tg_map_to_config(likeliest(self), self->dialog->image, config);
  GimpDrawable *map = tg_map_from_config(config);
  gtk_combo_box_set_active(self->menu, g_list_index(self->candidates, map));
  if (map && map != self->copied && gimp_item_is_valid(GIMP_ITEM(map))) {
    GeglBuffer *pixels = tg_copy_of_map(map);
    g_clear_object(&self->copy.buffer);
    self->copy.buffer = pixels;
    self->copied = map;
    tg_find_on_map(map, tg_source_drawable(self->dialog->source), &self->copy.x, &self->copy.y);
  }
  return self->copy;
}
