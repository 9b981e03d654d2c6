#include "dialog.h"

#include "mnemonics.h"

/* Of the monitor's work area, and at most in pixels. */
#define WIDTH_SHARE 0.72
#define HEIGHT_SHARE 0.85
#define MAX_WIDTH 1280
#define MAX_HEIGHT 820

GtkWidget *tg_dialog_new(GimpProcedure *procedure, GimpProcedureConfig *config, const char *title)
{
  gimp_ui_init("truegauss");
  return gimp_procedure_dialog_new(procedure, config, title);
}

static void choose_size(GtkWidget *dialog)
{
  GdkRectangle area;
  gdk_monitor_get_workarea(gimp_get_monitor_at_pointer(), &area);
  gtk_window_set_default_size(GTK_WINDOW(dialog), MIN((int)(WIDTH_SHARE * area.width), MAX_WIDTH),
                              MIN((int)(HEIGHT_SHARE * area.height), MAX_HEIGHT));
}

void tg_dialog_fill(GtkWidget *dialog, GtkWidget *picture, GtkWidget *controls)
{
  GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2 * TG_SPACING);
  GtkWidget *column = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                   "overlay-scrolling", FALSE, "hexpand", FALSE, NULL);
  gtk_container_add(GTK_CONTAINER(column), controls);
  GtkWidget *viewport = gtk_bin_get_child(GTK_BIN(column));
  gtk_viewport_set_shadow_type(GTK_VIEWPORT(viewport), GTK_SHADOW_NONE);
  gtk_container_set_focus_vadjustment(GTK_CONTAINER(controls),
                                      gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)));
  gtk_box_pack_start(GTK_BOX(content), picture, TRUE, TRUE, 0);
  gtk_box_pack_start(GTK_BOX(content), column, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(gtk_dialog_get_content_area(GTK_DIALOG(dialog))), content, TRUE, TRUE,
                     0);
  gtk_widget_show_all(content);
  tg_settle_mnemonics(dialog, content);
  choose_size(dialog);
}
