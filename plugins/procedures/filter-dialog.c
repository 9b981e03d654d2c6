#include "filter-dialog.h"

#include "application-arguments.h"
#include "application-rows.h"
#include "arguments.h"
#include "drawables.h"
#include "filter-procedure.h"
#include "ui/dialog.h"
#include "ui/method-note.h"
#include "ui/method-rows.h"

typedef struct {
  TgFilterDialog dialog;
  GtkSizeGroup *labels;
  TgApplicationRows *application_rows; /* NULL if the procedure applies no operation */
  gboolean has_layer;
  gboolean is_updating;
  GBytes *previewed; /* the settings that the preview shows */
  TgRecipeWay previewed_way;
} Dialog;

static const TgParameter *parameter_named(const TgFilterDialog *dialog, const char *name)
{
  return tg_parameter_named(&dialog->layout->filter->list, name);
}

static const char *name_for(const TgFilterDialog *dialog, TgRole role)
{
  return tg_name_for(&dialog->layout->filter->list, role);
}

void tg_filter_dialog_enable(TgFilterDialog *dialog, const char *name, gboolean applies)
{
  GtkWidget *row = name ? g_hash_table_lookup(dialog->rows, name) : NULL;
  if (row)
    gtk_widget_set_sensitive(row, applies);
}

gboolean tg_filter_dialog_has_8_bits(const TgFilterDialog *dialog)
{
  return tg_format_has_type(gegl_buffer_get_format(tg_source_pixels(dialog->source)->buffer), "u8");
}

static void follow_method(TgFilterDialog *dialog)
{
  g_autofree char *nick = NULL;
  g_object_get(dialog->config, name_for(dialog, TG_ROLE_METHOD), &nick, NULL);
  const TgMethodInfo *method = tg_method_find(nick);
  tg_filter_dialog_enable(dialog, name_for(dialog, TG_ROLE_GAMMA), method && method->uses_gamma);
  tg_filter_dialog_enable(dialog, name_for(dialog, TG_ROLE_TOLERANCE),
                          method && method->uses_tolerance);
  tg_filter_dialog_enable(dialog, name_for(dialog, TG_ROLE_PUBLISHED),
                          method && method->uses_published);
  tg_method_note_show(dialog->method_note, nick, NULL);
}

static gboolean are_alike(const TgRecipeWay *a, const TgRecipeWay *b)
{
  return a->weighted == b->weighted && a->surroundings == b->surroundings &&
         a->on_top == b->on_top && a->map.buffer == b->map.buffer;
}

static void update_preview(Dialog *self, const TgApplication *application)
{
  TgFilterDialog *dialog = &self->dialog;
  void *settings = tg_settings_for_drawable(application, tg_source_drawable(dialog->source));
  TgRecipeWay way = {application->within_selection, application->surroundings,
                     .on_top = application->as_layer};
  if (dialog->layout->adapt_preview)
    dialog->layout->adapt_preview(dialog, settings, &way);
  g_autoptr(GBytes) bytes = g_bytes_new_take(settings, application->filter->list.settings_size);
  if (self->previewed && g_bytes_equal(bytes, self->previewed) &&
      are_alike(&way, &self->previewed_way))
    return;
  g_autoptr(TgRecipe) recipe =
      tg_filter_recipe_new(tg_source_pixels(dialog->source), application->filter, settings, way);
  if (dialog->layout->smoothness)
    recipe->smoothness = dialog->layout->smoothness(settings);
  recipe->drafts_twice = dialog->layout->drafts_twice;
  tg_preview_set_recipe(dialog->preview, recipe);
  g_clear_pointer(&self->previewed, g_bytes_unref);
  self->previewed = g_steal_pointer(&bytes);
  self->previewed_way = way;
}

/* `expand` applies if turning it on would let some drawable grow. */
static void follow_growth(TgFilterDialog *dialog, const TgApplication *application)
{
  const TgParameter *expand = tg_parameter_for(&application->filter->list, TG_ROLE_EXPAND);
  if (!expand)
    return;
  g_autofree void *settings =
      g_memdup2(application->settings, application->filter->list.settings_size);
  tg_parameter_set(expand, settings, TRUE);
  TgApplication expanding = {application->filter, .settings = settings};
  gboolean any_grows = FALSE;
  for (GimpDrawable **drawable = dialog->drawables; *drawable && !any_grows; drawable++)
    any_grows = tg_application_grows(&expanding, *drawable);
  tg_filter_dialog_enable(dialog, expand->name, any_grows);
  /* While Edges says that the blur spreads, an empty box here would contradict it. */
  gtk_widget_set_visible(g_hash_table_lookup(dialog->rows, expand->name),
                         !tg_some_cut_out_spreads(application, dialog->drawables));
}

static void follow_application(Dialog *self)
{
  TgFilterDialog *dialog = &self->dialog;
  tg_application_rows_update(self->application_rows);
  TgApplication application = tg_application_from_config(dialog->layout->filter, dialog->config);
  g_autofree void *settings = (void *)application.settings;
  follow_growth(dialog, &application);
  update_preview(self, &application);
}

/* Runs after every change of the config. Saved settings may have been edited by hand, so invalid
 * values are first replaced by those that the rows show. */
static void update(Dialog *self)
{
  TgFilterDialog *dialog = &self->dialog;
  const TgFilter *filter = dialog->layout->filter;
  if (self->is_updating || !tg_drawables_exist(dialog->drawables))
    return;
  self->is_updating = TRUE;
  g_autofree void *settings = tg_settings_from_config(&filter->list, dialog->config);
  if (!tg_check_arguments(&filter->list, dialog->config, NULL))
    tg_settings_to_config(&filter->list, settings, dialog->config);

  tg_filter_dialog_enable(dialog, name_for(dialog, TG_ROLE_SPACE), self->has_layer);
  tg_filter_dialog_enable(dialog, name_for(dialog, TG_ROLE_DITHER),
                          tg_filter_dialog_has_8_bits(dialog));
  if (dialog->method_note)
    follow_method(dialog);
  if (self->application_rows)
    follow_application(self);
  if (dialog->layout->update)
    dialog->layout->update(dialog, settings);
  self->is_updating = FALSE;
}

void tg_filter_dialog_update(TgFilterDialog *dialog)
{
  update((Dialog *)dialog);
}

static void add_row(Dialog *self, GtkWidget *box, const char *name, GtkWidget *row)
{
  g_hash_table_insert(self->dialog.rows, (gpointer)name, row);
  tg_row_align(row, self->labels);
  gtk_container_add(GTK_CONTAINER(box), row);
}

/* The row “Read from” goes after Edges, whose meaning it changes, or else after the last main row.
 */
static void add_reading_row(Dialog *self)
{
  if (!self->application_rows || g_hash_table_contains(self->dialog.rows, "reading"))
    return;
  GtkWidget *row = tg_reading_row_new(self->application_rows);
  if (row)
    add_row(self, self->dialog.controls, "reading", row);
}

static void add_rows(Dialog *self, GtkWidget *box, const char *const *names)
{
  TgFilterDialog *dialog = &self->dialog;
  GimpProcedureConfig *config = dialog->config;
  for (; names && *names; names++) {
    const char *name = *names;
    const TgParameter *parameter = parameter_named(dialog, name);
    if (!parameter) {
      add_row(self, box, name, dialog->layout->make_row(dialog, name));
    } else if (parameter->axis) {
      const TgParameter *y = parameter_named(dialog, *++names);
      add_row(self, box, name, tg_chained_rows_new(parameter, y, config));
    } else if (parameter->role == TG_ROLE_METHOD) {
      add_row(self, box, name,
              tg_method_row_new(parameter, config, name, name_for(dialog, TG_ROLE_K)));
      dialog->method_note = tg_method_note_new(parameter);
      gtk_container_add(GTK_CONTAINER(box), dialog->method_note);
    } else if (parameter->role == TG_ROLE_BOUNDARY && self->application_rows) {
      add_row(self, box, name, tg_edges_row_new(self->application_rows));
      if (box == dialog->controls)
        add_reading_row(self);
    } else if (parameter->role == TG_ROLE_K) {
      add_row(self, box, name, tg_k_row_new(config, name, name_for(dialog, TG_ROLE_METHOD)));
    } else {
      add_row(self, box, name, tg_row_new(parameter, config, name));
    }
  }
}

/* Opens Advanced for a setting that is not at its default, which would otherwise act unseen. */
static void reveal_setting(GObject *config, GParamSpec *pspec, GtkExpander *expander)
{
  g_auto(GValue) value = G_VALUE_INIT;
  g_object_get_property(config, pspec->name, &value);
  if (!g_param_value_defaults(pspec, &value))
    gtk_expander_set_expanded(expander, TRUE);
}

static void watch_setting(GObject *config, const char *name, GtkWidget *expander)
{
  g_autofree char *signal = g_strconcat("notify::", name, NULL);
  g_signal_connect_object(config, signal, G_CALLBACK(reveal_setting), expander, 0);
  reveal_setting(config, g_object_class_find_property(G_OBJECT_GET_CLASS(config), name),
                 GTK_EXPANDER(expander));
}

static GtkWidget *advanced_new(Dialog *self)
{
  const TgFilterLayout *layout = self->dialog.layout;
  GObject *config = G_OBJECT(self->dialog.config);
  GtkWidget *expander = gtk_expander_new_with_mnemonic(_("_Advanced"));
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, TG_ADVANCED_SPACING);
  gtk_container_add(GTK_CONTAINER(expander), box);

  add_rows(self, box, layout->advanced_rows);
  for (const char *const *name = layout->advanced_rows; name && *name; name++)
    watch_setting(config, *name, expander);
  if (self->application_rows) {
    gtk_container_add(GTK_CONTAINER(box), tg_destination_rows_new(self->application_rows));
    watch_setting(config, "editable", expander);
    watch_setting(config, "as-layer", expander);
  }
  return expander;
}

static GimpDrawable *first_selected(GimpDrawable **drawables)
{
  GeglRectangle area;
  for (GimpDrawable **drawable = drawables; *drawable; drawable++)
    if (gimp_drawable_mask_intersect(*drawable, &area.x, &area.y, &area.width, &area.height))
      return *drawable;
  return drawables[0];
}

static char *caption_of(const TgFilterDialog *dialog)
{
  GimpDrawable *drawable = tg_source_drawable(dialog->source);
  g_autofree char *name = gimp_item_get_name(GIMP_ITEM(drawable));
  if (gegl_rectangle_is_empty(&tg_source_pixels(dialog->source)->selected))
    return g_strdup_printf(_("The selection misses “%s”"), name);
  if (tg_would_follow_an_effect(drawable))
    return g_strdup_printf(_("Showing “%s” without its effects"), name);
  return dialog->drawables[1] ? g_strdup_printf(_("Showing “%s”"), name) : NULL;
}

static void fill(Dialog *self, GtkWidget *window)
{
  TgFilterDialog *dialog = &self->dialog;
  dialog->preview = TG_PREVIEW(tg_preview_new(dialog->source));
  g_autofree char *caption = caption_of(dialog);
  tg_preview_set_caption(dialog->preview, caption);

  dialog->controls = gtk_box_new(GTK_ORIENTATION_VERTICAL, TG_SPACING);
  add_rows(self, dialog->controls, dialog->layout->rows);
  add_reading_row(self);
  if (dialog->layout->extend)
    dialog->layout->extend(dialog);
  gtk_container_add(GTK_CONTAINER(dialog->controls), advanced_new(self));

  /* The warning goes under the preview, since among the controls it could be scrolled out of
   * view. */
  GtkWidget *picture = gtk_box_new(GTK_ORIENTATION_VERTICAL, TG_SPACING);
  gtk_box_pack_start(GTK_BOX(picture), GTK_WIDGET(dialog->preview), TRUE, TRUE, 0);
  if (self->application_rows)
    gtk_container_add(GTK_CONTAINER(picture), tg_effect_warning_new(self->application_rows));
  tg_dialog_fill(window, picture, dialog->controls);
}

gboolean tg_run_filter_dialog(const TgFilterLayout *layout, GimpProcedure *procedure,
                              GimpProcedureConfig *config, GimpImage *image,
                              GimpDrawable **drawables)
{
  GtkWidget *window = tg_dialog_new(procedure, config, _(layout->filter->title));
  g_autoptr(TgSource) source = tg_source_new(first_selected(drawables));
  g_autoptr(GHashTable) rows = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GtkSizeGroup) labels = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  Dialog self = {{layout, config, image, drawables, source, .rows = rows}, .labels = labels};
  if (layout->filter->operation)
    self.application_rows = tg_application_rows_new(layout->filter, config, drawables);
  for (GimpDrawable **drawable = drawables; *drawable; drawable++)
    self.has_layer |= gimp_item_is_layer(GIMP_ITEM(*drawable));

  fill(&self, window);
  gulong handler = g_signal_connect_swapped(config, "notify", G_CALLBACK(update), &self);
  update(&self);
  gboolean accepted = gimp_procedure_dialog_run(GIMP_PROCEDURE_DIALOG(window));
  g_signal_handler_disconnect(config, handler);
  tg_dialog_close(window);
  g_clear_pointer(&self.application_rows, tg_application_rows_free);
  g_clear_pointer(&self.previewed, g_bytes_unref);
  return accepted;
}
