#include "zoom-bar.h"

#include <glib/gi18n-lib.h>
#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

static void zoom_out(TgViewport *viewport)
{
  tg_viewport_step_zoom(viewport, -1, 0, 0);
}

static void zoom_in(TgViewport *viewport)
{
  tg_viewport_step_zoom(viewport, 1, 0, 0);
}

static void zoom_to_pixels(TgViewport *viewport)
{
  tg_viewport_set_zoom(viewport, 1, 0, 0);
}

static void show_zoom(TgViewport *viewport, GtkLabel *label)
{
  double percent = 100 * tg_viewport_zoom(viewport);
  /* Translators: the preview's zoom. */
  g_autofree char *text = g_strdup_printf(_("%.*f%%"), percent < 10, percent);
  if (!g_str_equal(text, gtk_label_get_text(label)))
    gtk_label_set_text(label, text);
}

GtkWidget *tg_zoom_bar_new(TgViewport *viewport)
{
  static const struct {
    const char *icon, *name, *key;
    void (*act)(TgViewport *viewport);
  } buttons[] = {
      {GIMP_ICON_ZOOM_OUT, N_("Zoom out"), "−", zoom_out},
      {GIMP_ICON_ZOOM_IN, N_("Zoom in"), "+", zoom_in},
      {GIMP_ICON_ZOOM_FIT_BEST, N_("Fit in the preview"), "0", tg_viewport_fit},
      {GIMP_ICON_ZOOM_ORIGINAL, N_("Actual pixels"), "1", zoom_to_pixels},
  };
  GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++) {
    GtkWidget *button = gtk_button_new_from_icon_name(buttons[i].icon, GTK_ICON_SIZE_BUTTON);
    g_autofree char *tooltip = g_strdup_printf("%s (%s)", _(buttons[i].name), buttons[i].key);
    gtk_button_set_relief(GTK_BUTTON(button), GTK_RELIEF_NONE);
    gtk_widget_set_focus_on_click(button, FALSE);
    gtk_widget_set_tooltip_text(button, tooltip);
    atk_object_set_name(gtk_widget_get_accessible(button), _(buttons[i].name));
    g_signal_connect_object(button, "clicked", G_CALLBACK(buttons[i].act), viewport,
                            G_CONNECT_SWAPPED);
    gtk_container_add(GTK_CONTAINER(bar), button);
  }

  GtkWidget *label = gtk_label_new(NULL);
  gtk_label_set_width_chars(GTK_LABEL(label), 6);
  gtk_container_add(GTK_CONTAINER(bar), label);
  g_signal_connect_object(viewport, "changed", G_CALLBACK(show_zoom), label, 0);
  show_zoom(viewport, GTK_LABEL(label));
  return bar;
}
