/* The column beside the views: the settings, and both sides' figures. */
#include "report.h"
#include "ui/method-rows.h"
#include "views.h"

#include <math.h>

#define WIDGETS_KEY "truegauss-controls"
#define FIGURE_CHARACTERS 9

typedef struct {
  GtkWidget *details[TG_SIDES], *summaries[TG_SIDES];
  GtkWidget *figures[TG_SIDES][TG_FIGURE_COUNT];
} Widgets;

static void follow_scoreboard(TgScoreboard *scoreboard, GObject *controls)
{
  const Widgets *widgets = g_object_get_data(controls, WIDGETS_KEY);
  for (TgSide side = 0; side < TG_SIDES; side++) {
    const TgCandidate *candidate = &tg_scoreboard_comparison(scoreboard)->sides[side];
    const TgScore *score = tg_scoreboard_score(scoreboard, candidate);
    const TgMethodInfo *method = tg_candidate_info(candidate->method);
    gtk_label_set_text(GTK_LABEL(widgets->summaries[side]), _(method->summary));
    gtk_stack_set_visible_child_name(GTK_STACK(widgets->details[side]), candidate->k ? "k"
                                                                        : method->uses_gamma
                                                                            ? "gamma"
                                                                            : "summary");
    for (TgFigure figure = 0; figure < TG_FIGURE_COUNT; figure++) {
      g_autofree char *text = tg_format_figure(figure, score ? score->figures[figure] : NAN);
      GtkLabel *label = GTK_LABEL(widgets->figures[side][figure]);
      if (!g_str_equal(text, gtk_label_get_text(label)))
        gtk_label_set_text(label, text);
    }
  }
}

/* Shows the side's letter on the color that the side has in the plots. */
static void show_badge(GtkWidget *label, TgSide side)
{
  g_autofree char *markup = g_markup_printf_escaped(
      "<span background='#%06x' foreground='black' weight='bold'> %s </span>",
      tg_ink_pixel(tg_side_ink(side)), _(tg_sides[side].letter));
  gtk_label_set_markup(GTK_LABEL(label), markup);
}

static GtkWidget *side_new(GimpProcedureConfig *config, TgSide side, Widgets *widgets)
{
  const TgSideInfo *names = &tg_sides[side];
  GtkWidget *method =
      tg_method_row_new(tg_compare_parameter(names->method), config, NULL, names->k);
  g_autoptr(GList) parts = gtk_container_get_children(GTK_CONTAINER(method));
  show_badge(parts->data, side);

  /* No method has both a K and a γ, so their sliders share one place. */
  GtkStack *details = GTK_STACK(widgets->details[side] = gtk_stack_new());
  widgets->summaries[side] =
      g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "yalign", 0.0, "wrap", TRUE, "lines", 2,
                   "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
  gimp_label_set_attributes(GTK_LABEL(widgets->summaries[side]), PANGO_ATTR_STYLE,
                            PANGO_STYLE_ITALIC, PANGO_ATTR_SCALE, 0.9, -1);
  gtk_stack_add_named(details, tg_k_row_new(config, names->k, names->method), "k");
  gtk_stack_add_named(details, tg_row_new(tg_compare_parameter(names->gamma), config, NULL),
                      "gamma");
  gtk_stack_add_named(details, widgets->summaries[side], "summary");

  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, TG_SPACING / 2);
  gtk_container_add(GTK_CONTAINER(box), method);
  gtk_container_add(GTK_CONTAINER(box), widgets->details[side]);
  return box;
}

static GtkWidget *figures_new(TgScoreboard *scoreboard, Widgets *widgets)
{
  GtkGrid *grid = GTK_GRID(gtk_grid_new());
  gtk_widget_set_tooltip_text(GTK_WIDGET(grid), tg_scoreboard_region(scoreboard));
  for (TgSide side = 0; side < TG_SIDES; side++) {
    GtkWidget *badge = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, NULL);
    show_badge(badge, side);
    gtk_grid_attach(grid, badge, 1 + (int)side, 0, 1, 1);
  }
  for (int figure = 0; figure < TG_FIGURE_COUNT; figure++) {
    const TgFigureInfo *info = &tg_figures[figure];
    g_autofree char *text = info->unit ? g_strdup_printf("%s (%s)", _(info->label), _(info->unit))
                                       : g_strdup(_(info->label));
    gtk_grid_attach(grid,
                    g_object_new(GTK_TYPE_LABEL, "label", text, "tooltip-text", _(info->blurb),
                                 "xalign", 0.0, "hexpand", TRUE, NULL),
                    0, 1 + figure, 1, 1);
    for (int side = 0; side < TG_SIDES; side++) {
      widgets->figures[side][figure] =
          g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", FIGURE_CHARACTERS, NULL);
      gtk_grid_attach(grid, widgets->figures[side][figure], 1 + side, 1 + figure, 1, 1);
    }
  }
  return GTK_WIDGET(grid);
}

static GtkWidget *conditions_new(GimpProcedureConfig *config, gboolean is_layer)
{
  static const char *const names[] = {"boundary", "space", "published"};
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, TG_SPACING / 2);
  g_autoptr(GtkSizeGroup) labels = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    GtkWidget *row = tg_row_new(tg_compare_parameter(names[i]), config, NULL);
    gtk_widget_set_sensitive(row, is_layer || !g_str_equal(names[i], "space"));
    tg_row_align(row, labels);
    gtk_container_add(GTK_CONTAINER(box), row);
  }
  return box;
}

GtkWidget *tg_controls_new(TgScoreboard *scoreboard, GimpProcedureConfig *config, gboolean is_layer)
{
  GtkContainer *box = GTK_CONTAINER(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2 * TG_SPACING));
  Widgets *widgets = g_new(Widgets, 1);
  g_object_set_data_full(G_OBJECT(box), WIDGETS_KEY, widgets, g_free);
  gtk_container_add(box, tg_row_new(tg_compare_parameter("sigma"), config, NULL));
  gtk_container_add(box, side_new(config, TG_SIDE_A, widgets));
  gtk_container_add(box, side_new(config, TG_SIDE_B, widgets));
  gtk_container_add(box, figures_new(scoreboard, widgets));
  gtk_container_add(box, conditions_new(config, is_layer));
  gtk_box_pack_end(GTK_BOX(box), tg_export_buttons_new(scoreboard), FALSE, FALSE, 0);
  g_signal_connect_object(scoreboard, "changed", G_CALLBACK(follow_scoreboard), box, 0);
  return GTK_WIDGET(box);
}
