#include "dialog.h"

#include "background.h"
#include "mnemonics.h"

/* A dialog takes these shares of the monitor's work area, up to a size in pixels. */
static const struct {
  double width_share, height_share;
  int max_width, max_height;
} sizes[] = {
    [TG_DIALOG_USUAL] = {0.72, 0.85, 1280, 820}, [TG_DIALOG_LARGE] = {0.97, 0.94, 1500, 900}};

/* The least width of the controls, so that the dialogs look alike. */
#define CONTROLS_WIDTH 368

/* A mnemonic presses its button without moving the focus, which would leave a typed number
 * unread. */
static gboolean read_typed_number(GtkWindow *dialog, const GdkEventKey *event)
{
  GtkWidget *focus = gtk_window_get_focus(dialog);
  if (event->state & gtk_window_get_mnemonic_modifier(dialog) && GTK_IS_SPIN_BUTTON(focus))
    gtk_spin_button_update(GTK_SPIN_BUTTON(focus));
  return GDK_EVENT_PROPAGATE;
}

GtkWidget *tg_dialog_new(GimpProcedure *procedure, GimpProcedureConfig *config, const char *title)
{
  gimp_ui_init("truegauss");
  GtkWidget *dialog = gimp_procedure_dialog_new(procedure, config, title);
  g_signal_connect(dialog, "key-press-event", G_CALLBACK(read_typed_number), NULL);
  return dialog;
}

void tg_dialog_close(GtkWidget *dialog)
{
  gtk_widget_hide(dialog);
  /* Without this, the dialog would stay on the screen while its threads end and GIMP works. */
  gdk_display_flush(gdk_display_get_default());
  gtk_widget_destroy(dialog);
  tg_end_all_work();
}

void tg_dialog_set_size(GtkWidget *dialog, TgDialogSize size)
{
  GdkRectangle area;
  gdk_monitor_get_workarea(gimp_get_monitor_at_pointer(), &area);
  gtk_window_set_default_size(
      GTK_WINDOW(dialog), MIN((int)(sizes[size].width_share * area.width), sizes[size].max_width),
      MIN((int)(sizes[size].height_share * area.height), sizes[size].max_height));
}

void tg_dialog_fill(GtkWidget *dialog, GtkWidget *picture, GtkWidget *controls)
{
  GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2 * TG_SPACING);
  GtkWidget *column = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                   "overlay-scrolling", FALSE, "hexpand", FALSE, NULL);
  gtk_widget_set_size_request(controls, CONTROLS_WIDTH, -1);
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
  tg_dialog_set_size(dialog, TG_DIALOG_USUAL);
}
