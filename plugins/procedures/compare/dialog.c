#include "dialog.h"

#include "procedures/drawables.h"
#include "report.h"
#include "ui/dialog.h"
#include "views.h"

#define VIEW_KEY "truegauss-view"
#define RESPONSE_APPLY_A GTK_RESPONSE_APPLY

typedef struct {
  GimpProcedureConfig *config;
  gboolean is_layer;
  TgScoreboard *scoreboard;
  GtkWidget *stack, *pictures, *kernel, *table;
  GtkWidget *view_buttons[TG_VIEW_TABLE + 1];
  int response;
} Dialog;

static void update(Dialog *self)
{
  TgComparison comparison = tg_comparison_from_config(self->config, self->is_layer);
  tg_scoreboard_set(self->scoreboard, &comparison);
  gtk_stack_set_visible_child(GTK_STACK(self->stack),
                              comparison.view == TG_VIEW_KERNEL  ? self->kernel
                              : comparison.view == TG_VIEW_TABLE ? self->table
                                                                 : self->pictures);
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->view_buttons[comparison.view]), TRUE);
}

static gboolean is_busy(gpointer data)
{
  const Dialog *self = data;
  return tg_picture_view_is_busy(self->pictures);
}

static void choose_view(GtkToggleButton *button, GimpProcedureConfig *config)
{
  if (gtk_toggle_button_get_active(button))
    g_object_set(config, "view", g_object_get_data(G_OBJECT(button), VIEW_KEY), NULL);
}

static GtkWidget *switcher_new(Dialog *self)
{
  static const char *const tooltips[] = {
      [TG_VIEW_SIDE_BY_SIDE] = N_("Both results"),
      [TG_VIEW_SPLIT] = N_("Both results, on either side of a line that you can drag"),
      [TG_VIEW_DIFFERENCE] = N_("B less A, in the channel where they differ most"),
      [TG_VIEW_LEVEL_LINES] = N_("Lines of equal brightness in both results"),
      [TG_VIEW_KERNEL] = N_("What each side makes of a single pixel"),
      [TG_VIEW_SEMIGROUP] = N_("Ten small blurs less the one large blur that they should equal"),
      [TG_VIEW_TABLE] = N_("The errors and the time of every method"),
  };
  GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL), *button = NULL;
  gtk_style_context_add_class(gtk_widget_get_style_context(bar), GTK_STYLE_CLASS_LINKED);
  for (const TgChoice *view = tg_compare_parameter("view")->choices(); view->nick; view++) {
    button = gtk_radio_button_new_with_label_from_widget(GTK_RADIO_BUTTON(button), _(view->label));
    g_object_set(button, "draw-indicator", FALSE, "tooltip-text", _(tooltips[view->value]), NULL);
    g_object_set_data(G_OBJECT(button), VIEW_KEY, (gpointer)view->nick);
    g_signal_connect(button, "toggled", G_CALLBACK(choose_view), self->config);
    gtk_container_add(GTK_CONTAINER(bar), button);
    self->view_buttons[view->value] = button;
  }
  return bar;
}

static GtkWidget *views_new(Dialog *self, TgSource *source)
{
  self->pictures = tg_picture_view_new(self->scoreboard, source);
  self->kernel = tg_kernel_view_new(self->scoreboard);
  self->table = tg_table_view_new(self->scoreboard, self->config);
  self->stack = g_object_new(GTK_TYPE_STACK, "child", self->pictures, "child", self->kernel,
                             "child", self->table, NULL);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, TG_SPACING);
  gtk_box_pack_start(GTK_BOX(box), switcher_new(self), FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(box), self->stack, TRUE, TRUE, 0);
  return box;
}

/* OK becomes Apply B. */
static void add_apply_buttons(GtkDialog *window, GimpDrawable *drawable)
{
  GtkWidget *buttons[TG_SIDES] = {gtk_dialog_add_button(window, _("Apply _A"), RESPONSE_APPLY_A),
                                  gtk_dialog_get_widget_for_response(window, GTK_RESPONSE_OK)};
  gtk_button_set_label(GTK_BUTTON(buttons[TG_SIDE_B]), _("Apply _B"));
  GtkWidget *bar = gtk_widget_get_parent(buttons[TG_SIDE_B]);
  int position;
  gtk_container_child_get(GTK_CONTAINER(bar), buttons[TG_SIDE_B], "position", &position, NULL);
  gtk_container_child_set(GTK_CONTAINER(bar), buttons[TG_SIDE_A], "position", position, NULL);
  /* A stray Enter should give the accurate blur that A starts with, and not GIMP's. */
  gtk_dialog_set_default_response(window, RESPONSE_APPLY_A);
  gtk_widget_grab_focus(buttons[TG_SIDE_A]);

  g_autoptr(GError) refusal = NULL;
  tg_check_writable((GimpDrawable *[]){drawable, NULL}, FALSE, &refusal);
  for (int side = 0; side < TG_SIDES; side++)
    g_object_set(buttons[side], "sensitive", refusal == NULL, "tooltip-text",
                 refusal ? refusal->message : _("Blur the image with this side’s method"), NULL);
}

static void note_response(Dialog *self, int response)
{
  self->response = response;
}

gboolean tg_run_compare_dialog(GimpProcedure *procedure, GimpProcedureConfig *config,
                               GimpDrawable *drawable, char **report)
{
  GtkWidget *window = tg_dialog_new(procedure, config, _("Compare Blur Methods"));
  g_autoptr(TgSource) source = tg_source_new(drawable);
  Dialog self = {config, .is_layer = gimp_item_is_layer(GIMP_ITEM(drawable))};
  g_autoptr(TgScoreboard) scoreboard = self.scoreboard = tg_scoreboard_new(source, is_busy, &self);
  add_apply_buttons(GTK_DIALOG(window), drawable);
  GtkWidget *views = views_new(&self, source);
  tg_dialog_fill(window, views, tg_controls_new(scoreboard, config, self.is_layer));
  tg_dialog_set_size(window, TG_DIALOG_LARGE);

  g_signal_connect_swapped(window, "response", G_CALLBACK(note_response), &self);
  gulong handler = g_signal_connect_swapped(config, "notify", G_CALLBACK(update), &self);
  update(&self);
  gimp_procedure_dialog_run(GIMP_PROCEDURE_DIALOG(window));
  g_signal_handler_disconnect(config, handler);
  tg_dialog_close(window);

  if (self.response != RESPONSE_APPLY_A && self.response != GTK_RESPONSE_OK)
    return FALSE;
  g_object_set(config, "applied", self.response == RESPONSE_APPLY_A ? TG_SIDE_A : TG_SIDE_B, NULL);
  g_autoptr(GPtrArray) scores = tg_scoreboard_scores(scoreboard);
  *report = tg_report_csv(scores, &tg_scoreboard_comparison(scoreboard)->conditions);
  return TRUE;
}
