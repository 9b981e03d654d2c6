#include "method-note.h"

#define WIDTH_IN_CHARACTERS 44

typedef enum {
  NO_BLUR,
  DIRECT,
  COARSE,
  COARSE_ACROSS,
  COARSE_DOWN,
} Route;

static const struct {
  const char *page, *text;
} routes[] = {
    [NO_BLUR] = {"auto/none", N_("At this size nothing changes.")},
    [DIRECT] = {"auto/direct", N_("At this size it sums the pixels directly.")},
    [COARSE] = {"auto/coarse", N_("At this size it saves time on a coarser grid.")},
    [COARSE_ACROSS] = {"auto/across", N_("At this size it uses a coarser grid across only.")},
    [COARSE_DOWN] = {"auto/down", N_("At this size it uses a coarser grid down only.")},
};

static Route route_of(const TgBlurParams *blur)
{
  TgRoute x, y;
  tg_blur_route(blur, &x, &y);
  if (x == TG_ROUTE_MULTIRATE)
    return y == TG_ROUTE_DIRECT ? COARSE_ACROSS : COARSE;
  if (y == TG_ROUTE_MULTIRATE)
    return x == TG_ROUTE_DIRECT ? COARSE_DOWN : COARSE;
  return x == TG_ROUTE_NONE && y == TG_ROUTE_NONE ? NO_BLUR : DIRECT;
}

void tg_method_note_add(GtkWidget *note, const char *nick, const char *text)
{
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "xalign", 0.0,
                                  "yalign", 0.0, "width-chars", WIDTH_IN_CHARACTERS,
                                  "max-width-chars", WIDTH_IN_CHARACTERS, "visible", TRUE, NULL);
  gimp_label_set_attributes(GTK_LABEL(label), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
  gtk_stack_add_named(GTK_STACK(note), label, nick);
}

GtkWidget *tg_method_note_new(const TgParameter *method)
{
  GtkWidget *note = gtk_stack_new();
  for (const TgChoice *choice = method->choices(); choice->nick; choice++) {
    const TgMethodInfo *info = tg_method_find(choice->nick);
    if (info)
      tg_method_note_add(note, choice->nick, _(info->summary));
  }
  for (size_t i = 0; i < G_N_ELEMENTS(routes); i++) {
    g_autofree char *text =
        g_strjoin(" ", _(tg_method_info(TG_METHOD_AUTO)->summary), _(routes[i].text), NULL);
    tg_method_note_add(note, routes[i].page, text);
  }
  return note;
}

void tg_method_note_show(GtkWidget *note, const char *nick, const TgBlurParams *blur)
{
  gboolean tells_route = blur && tg_method_find(nick) == tg_method_info(TG_METHOD_AUTO);
  GtkWidget *page = gtk_stack_get_child_by_name(GTK_STACK(note),
                                                tells_route ? routes[route_of(blur)].page : nick);
  gtk_widget_set_opacity(note, page != NULL);
  if (page)
    gtk_stack_set_visible_child(GTK_STACK(note), page);
}
