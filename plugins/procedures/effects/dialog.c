#include "dialog.h"

#include "procedures/module-files.h"
#include "procedures/module.h"
#include "ui/rows.h"

#define DRAWABLE "truegauss-drawable"

enum {
  RESPONSE_TURN_ON = 1,
  RESPONSE_TURN_OFF,
};

/* A filter's dialog has the button only while effects are not on. */
static const struct {
  const char *headline, *button;
} words[] = {
    [TG_EFFECTS_ON] = {N_("Editable effects are on"), NULL},
    [TG_EFFECTS_OFF] = {N_("Editable effects are off"), N_("Turn On…")},
    [TG_EFFECTS_OUTDATED] = {N_("Editable effects need an update"), N_("Update…")},
    [TG_EFFECTS_RESTART] = {N_("GIMP has to be restarted"), N_("Restart Needed…")},
    [TG_EFFECTS_UNAVAILABLE] = {N_("Editable effects are unavailable"), N_("Why Not?")},
};

/* The state, and what each button would do. */
static char *text_for(const TgEffects *effects, const GError *failure)
{
  g_autofree char *path = tg_module_copy_path();
  g_autofree char *shown_path = g_filename_display_name(path);
  GString *text = g_string_new(failure ? failure->message : effects->explanation);
  if (effects->state != TG_EFFECTS_ON && effects->state != TG_EFFECTS_RESTART)
    g_string_append_printf(text, "\n\n%s",
                           _("The filters work without it. With it they are faster, and can stay "
                             "on a layer as effects that you change later."));
  if (effects->can_turn_on) {
    g_string_append(text, "\n\n");
    g_string_append_printf(text,
                           _("If you agree, the module is copied to “%s”. You can undo that at "
                             "Filters > Blur > TrueGauss Effects."),
                           shown_path);
  }
  if (effects->can_turn_off) {
    g_string_append(text, "\n\n");
    g_string_append_printf(text,
                           _("Turning effects off deletes “%s”. GIMP then drops TrueGauss’s "
                             "effects from any XCF file that it opens."),
                           shown_path);
  }
  return g_string_free(text, FALSE);
}

static int ask(GtkWindow *parent, const TgEffects *effects, const GError *failure)
{
  g_autofree char *text = text_for(effects, failure);
  GtkDialog *dialog =
      g_object_new(GTK_TYPE_MESSAGE_DIALOG, "title", _("TrueGauss Effects"), "message-type",
                   failure ? GTK_MESSAGE_ERROR : GTK_MESSAGE_INFO, "text",
                   _(words[effects->state].headline), "secondary-text", text, "transient-for",
                   parent, "resizable", FALSE, "border-width", TG_SPACING, NULL);
  atk_object_set_name(gtk_widget_get_accessible(GTK_WIDGET(dialog)), _("TrueGauss Effects"));
  if (!parent)
    gimp_window_set_transient(GTK_WINDOW(dialog));
  if (effects->can_turn_off)
    gtk_dialog_add_button(dialog, _("Turn O_ff"), RESPONSE_TURN_OFF);
  GtkWidget *close = gtk_dialog_add_button(dialog, _("_Close"), GTK_RESPONSE_CLOSE);
  if (effects->can_turn_on)
    gtk_dialog_add_button(dialog,
                          effects->state == TG_EFFECTS_OUTDATED ? _("_Update") : _("Turn O_n"),
                          RESPONSE_TURN_ON);
  /* A stray Enter must change no file. */
  gtk_widget_grab_focus(close);
  int response = gtk_dialog_run(dialog);
  gtk_widget_destroy(GTK_WIDGET(dialog));
  return response;
}

void tg_run_effects_dialog(GtkWindow *parent, GimpDrawable *any)
{
  g_autoptr(GError) failure = NULL;
  for (;;) {
    g_auto(TgEffects) effects = tg_examine_effects(any);
    int response = ask(parent, &effects, failure);
    if (response != RESPONSE_TURN_ON && response != RESPONSE_TURN_OFF)
      return;
    g_clear_error(&failure);
    tg_turn_effects(any, response == RESPONSE_TURN_ON, &failure);
  }
}

static void label_button(GtkButton *button)
{
  g_auto(TgEffects) effects = tg_examine_effects(g_object_get_data(G_OBJECT(button), DRAWABLE));
  gtk_button_set_label(button, _(words[effects.state].button));
}

static gboolean open_dialog(gpointer button)
{
  tg_run_effects_dialog(GTK_WINDOW(gtk_widget_get_toplevel(button)),
                        g_object_get_data(button, DRAWABLE));
  label_button(button);
  return G_SOURCE_REMOVE;
}

/* A screen reader that has pressed the button gets no answers until this returns. */
static void open_dialog_soon(GtkButton *button)
{
  g_idle_add_full(G_PRIORITY_HIGH, open_dialog, button, NULL);
}

GtkWidget *tg_effects_button_new(GimpDrawable *any)
{
  GtkWidget *button = gtk_button_new();
  g_object_set_data(G_OBJECT(button), DRAWABLE, any);
  label_button(GTK_BUTTON(button));
  g_signal_connect(button, "clicked", G_CALLBACK(open_dialog_soon), NULL);
  return button;
}
