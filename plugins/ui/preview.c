#include "preview.h"

#include "rows.h"
#include "zoom-bar.h"

/* A spinner that came on for every quick rendering would flicker. */
#define SPINNER_DELAY_MILLISECONDS 200

struct _TgPreview {
  GtkBox parent;
  TgSource *source;
  TgViewport *viewport;
  TgRenderer *before, *after;
  GtkWidget *canvas, *bar, *spinner, *caption;
  guint spinner_delay;
};

G_DEFINE_FINAL_TYPE(TgPreview, tg_preview, GTK_TYPE_BOX)

static gboolean start_spinner(gpointer data)
{
  TgPreview *self = data;
  self->spinner_delay = 0;
  gtk_spinner_start(GTK_SPINNER(self->spinner));
  return G_SOURCE_REMOVE;
}

static void update_spinner(TgPreview *self)
{
  if (!tg_renderer_is_busy(self->after)) {
    g_clear_handle_id(&self->spinner_delay, g_source_remove);
    gtk_spinner_stop(GTK_SPINNER(self->spinner));
  } else if (!self->spinner_delay) {
    self->spinner_delay = g_timeout_add(SPINNER_DELAY_MILLISECONDS, start_spinner, self);
  }
}

static void toggle_split(GtkToggleButton *button, TgPreview *self)
{
  TgCanvas *canvas = TG_CANVAS(self->canvas);
  g_autoptr(TgRecipe) original = NULL;
  if (gtk_toggle_button_get_active(button)) {
    original = tg_original_recipe_new(tg_source_pixels(self->source));
    tg_canvas_show(canvas, self->before, _("Before"), self->after, _("After"));
  } else {
    tg_canvas_show(canvas, self->after, NULL, NULL, NULL);
  }
  tg_renderer_set_recipe(self->before, original);
}

static GtkWidget *toolbar_new(TgPreview *self)
{
  GtkWidget *split = gtk_check_button_new_with_mnemonic(_("Split _view"));
  gtk_widget_set_tooltip_text(split,
                              _("Show the original on the left of a line that you can drag"));
  g_signal_connect(split, "toggled", G_CALLBACK(toggle_split), self);
  self->spinner = gtk_spinner_new();
  self->caption = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                               "max-width-chars", 1, NULL);

  GtkWidget *bar = self->bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  gtk_box_pack_start(GTK_BOX(bar), tg_zoom_bar_new(self->viewport), FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(bar), self->spinner, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(bar), self->caption, TRUE, TRUE, 0);
  gtk_box_pack_start(GTK_BOX(bar), split, FALSE, FALSE, 0);
  return bar;
}

GtkWidget *tg_preview_new(TgSource *source)
{
  TgPreview *self = g_object_new(tg_preview_get_type(), "orientation", GTK_ORIENTATION_VERTICAL,
                                 "spacing", TG_SPACING / 2, NULL);
  self->source = g_object_ref(source);
  self->viewport = tg_viewport_new(tg_source_pixels(source));
  self->before = tg_renderer_new(source, self->viewport);
  self->after = tg_renderer_new(source, self->viewport);
  self->canvas = tg_canvas_new(source, self->viewport);
  tg_canvas_show(TG_CANVAS(self->canvas), self->after, NULL, NULL, NULL);
  g_signal_connect_object(self->after, "changed", G_CALLBACK(update_spinner), self,
                          G_CONNECT_SWAPPED);
  gtk_box_pack_start(GTK_BOX(self), self->canvas, TRUE, TRUE, 0);
  gtk_box_pack_start(GTK_BOX(self), toolbar_new(self), FALSE, FALSE, 0);
  return GTK_WIDGET(self);
}

GtkWidget *tg_preview_canvas(TgPreview *preview)
{
  return preview->canvas;
}

TgViewport *tg_preview_viewport(TgPreview *preview)
{
  return preview->viewport;
}

GtkWidget *tg_preview_add_switch(TgPreview *preview, const char *label, const char *tooltip)
{
  GtkWidget *check = gtk_check_button_new_with_mnemonic(label);
  gtk_widget_set_tooltip_text(check, tooltip);
  gtk_box_pack_start(GTK_BOX(preview->bar), check, FALSE, FALSE, 0);
  return check;
}

void tg_preview_set_recipe(TgPreview *preview, TgRecipe *recipe)
{
  tg_renderer_set_recipe(preview->after, recipe);
  tg_viewport_set_bounds(preview->viewport, &recipe->bounds);
}

void tg_preview_set_caption(TgPreview *preview, const char *caption)
{
  gtk_label_set_text(GTK_LABEL(preview->caption), caption);
  gtk_widget_set_tooltip_text(preview->caption, caption);
}

static void dispose(GObject *object)
{
  TgPreview *self = TG_PREVIEW(object);
  g_clear_handle_id(&self->spinner_delay, g_source_remove);
  g_clear_object(&self->before);
  g_clear_object(&self->after);
  g_clear_object(&self->viewport);
  g_clear_object(&self->source);
  G_OBJECT_CLASS(tg_preview_parent_class)->dispose(object);
}

static void tg_preview_class_init(TgPreviewClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = dispose;
}

static void tg_preview_init(TgPreview *self)
{
  (void)self;
}
