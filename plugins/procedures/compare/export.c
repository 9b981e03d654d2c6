/* The buttons Save as CSV and Contact Sheet. */
#include "report.h"
#include "sheet.h"
#include "ui/rows.h"
#include "views.h"

static void show_error(GtkWidget *button, const GError *error)
{
  GtkWidget *message =
      gtk_message_dialog_new(GTK_WINDOW(gtk_widget_get_toplevel(button)),
                             GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT, GTK_MESSAGE_ERROR,
                             GTK_BUTTONS_CLOSE, "%s", error->message);
  g_signal_connect(message, "response", G_CALLBACK(gtk_widget_destroy), NULL);
  gtk_widget_show(message);
}

static GFile *ask_for_file(GtkWidget *button)
{
  g_autoptr(GtkFileChooserNative) native =
      gtk_file_chooser_native_new(_("Save as CSV"), GTK_WINDOW(gtk_widget_get_toplevel(button)),
                                  GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER(native);
  gtk_file_chooser_set_do_overwrite_confirmation(chooser, TRUE);
  gtk_file_chooser_set_current_name(chooser, _("blur-methods.csv"));
  gboolean accepted = gtk_native_dialog_run(GTK_NATIVE_DIALOG(native)) == GTK_RESPONSE_ACCEPT;
  return accepted ? gtk_file_chooser_get_file(chooser) : NULL;
}

static void save_csv(GtkWidget *button, TgScoreboard *scoreboard)
{
  g_autoptr(GPtrArray) scores = tg_scoreboard_scores(scoreboard);
  g_autofree char *csv = tg_report_csv(scores, &tg_scoreboard_comparison(scoreboard)->conditions);
  g_autoptr(GFile) file = ask_for_file(button);
  g_autoptr(GError) error = NULL;
  if (file && !g_file_replace_contents(file, csv, strlen(csv), NULL, FALSE, G_FILE_CREATE_NONE,
                                       NULL, NULL, &error))
    show_error(button, error);
}

static void open_sheet(GtkWidget *button, TgScoreboard *scoreboard)
{
  g_autoptr(GPtrArray) scores = tg_scoreboard_scores(scoreboard);
  g_autoptr(GError) error = NULL;
  GimpImage *sheet = tg_contact_sheet_new(scores, &tg_scoreboard_comparison(scoreboard)->conditions,
                                          tg_scoreboard_region(scoreboard), &error);
  if (sheet)
    gimp_display_new(sheet);
  else
    show_error(button, error);
}

static void follow_scoreboard(TgScoreboard *scoreboard, GtkWidget *box)
{
  g_autoptr(GPtrArray) scores = tg_scoreboard_scores(scoreboard);
  gtk_widget_set_sensitive(box, scores->len == tg_scoreboard_rows(scoreboard)->len);
}

static void add_button(GtkWidget *box, const char *label, const char *tooltip, GCallback act,
                       TgScoreboard *scoreboard)
{
  GtkWidget *button = gtk_button_new_with_mnemonic(label);
  gtk_widget_set_tooltip_text(button, tooltip);
  g_signal_connect(button, "clicked", act, scoreboard);
  gtk_container_add(GTK_CONTAINER(box), button);
}

GtkWidget *tg_export_buttons_new(TgScoreboard *scoreboard)
{
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "spacing", TG_SPACING, NULL);
  add_button(box, _("Save as CS_V…"), _("Save the table, once it is full"), G_CALLBACK(save_csv),
             scoreboard);
  add_button(box, _("Co_ntact Sheet"),
             _("Open a new image of every method’s result and error, once the table is full"),
             G_CALLBACK(open_sheet), scoreboard);
  g_signal_connect_object(scoreboard, "changed", G_CALLBACK(follow_scoreboard), box, 0);
  return box;
}
