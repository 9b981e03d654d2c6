/* The Table view: a row of figures for each method, beside the plot of trade-offs. */
#include "report.h"
#include "ui/rows.h"
#include "views.h"

#include <math.h>

/* The store's first columns are the figures, numbered by TgFigure. */
enum {
  COLUMN_ROW = TG_FIGURE_COUNT, /* the index in the scoreboard's rows */
  COLUMN_METHOD,
  COLUMN_TOOLTIP,
  COLUMN_K,
  COLUMN_IS_READY,
  COLUMN_IS_BEST,
  COLUMN_COUNT
};

G_DECLARE_FINAL_TYPE(TgTableView, tg_table_view, TG, TABLE_VIEW, GtkBox)

struct _TgTableView {
  GtkBox parent;
  TgScoreboard *scoreboard;
  GimpProcedureConfig *config;
  GtkListStore *store;
  GArray *iters; /* one for each of the scoreboard's rows, in their order */
  GtkWidget *tree, *status, *progress;
};

G_DEFINE_FINAL_TYPE(TgTableView, tg_table_view, GTK_TYPE_BOX)

static const TgCandidate *candidate_at(TgTableView *self, guint row)
{
  return &g_array_index(tg_scoreboard_rows(self->scoreboard), TgCandidate, row);
}

/* Sets only the cells that have changed, since each one makes the table sort and redraw. */
static void fill_row(TgTableView *self, guint row, const GPtrArray *scores)
{
  GtkTreeIter *iter = &g_array_index(self->iters, GtkTreeIter, row);
  const TgScore *score = tg_scoreboard_score(self->scoreboard, candidate_at(self, row));
  gboolean is_best = score && tg_is_best_trade_off(score, scores), was_ready, was_best;
  gtk_tree_model_get(GTK_TREE_MODEL(self->store), iter, COLUMN_IS_READY, &was_ready, COLUMN_IS_BEST,
                     &was_best, -1);
  if (was_best != is_best)
    gtk_list_store_set(self->store, iter, COLUMN_IS_BEST, is_best, -1);
  if (was_ready != (score != NULL))
    gtk_list_store_set(self->store, iter, COLUMN_IS_READY, score != NULL, -1);
  for (int figure = 0; figure < TG_FIGURE_COUNT; figure++) {
    /* G_MAXDOUBLE sorts a row without a score after the others. */
    double old, value = score ? score->figures[figure] : G_MAXDOUBLE;
    gtk_tree_model_get(GTK_TREE_MODEL(self->store), iter, figure, &old, -1);
    if (old != value)
      gtk_list_store_set(self->store, iter, figure, value, -1);
  }
}

static void follow_scoreboard(TgTableView *self)
{
  g_autoptr(GPtrArray) scores = tg_scoreboard_scores(self->scoreboard);
  GtkTreeSelection *selection = gtk_tree_view_get_selection(GTK_TREE_VIEW(self->tree));
  const TgCandidate *b = &tg_scoreboard_comparison(self->scoreboard)->sides[TG_SIDE_B];
  for (guint row = 0; row < self->iters->len; row++) {
    GtkTreeIter *iter = &g_array_index(self->iters, GtkTreeIter, row);
    fill_row(self, row, scores);
    if (tg_candidate_equal(candidate_at(self, row), b))
      gtk_tree_selection_select_iter(selection, iter);
    else
      gtk_tree_selection_unselect_iter(selection, iter);
  }

  const char *failure = tg_scoreboard_failure(self->scoreboard);
  gtk_label_set_text(GTK_LABEL(self->status),
                     failure ? failure : tg_scoreboard_region(self->scoreboard));
  gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress),
                                (double)scores->len / self->iters->len);
  gtk_widget_set_visible(self->progress, !failure && scores->len < self->iters->len);
}

static void load_row(TgTableView *self, GtkTreePath *path)
{
  GtkTreeIter iter;
  guint row;
  gtk_tree_model_get_iter(GTK_TREE_MODEL(self->store), &iter, path);
  gtk_tree_model_get(GTK_TREE_MODEL(self->store), &iter, COLUMN_ROW, &row, -1);
  tg_load_side(self->config, TG_SIDE_B, candidate_at(self, row));
}

static void format_cell(GtkTreeViewColumn *column, GtkCellRenderer *cell, GtkTreeModel *model,
                        GtkTreeIter *iter, gpointer data)
{
  (void)data;
  int id = gtk_tree_view_column_get_sort_column_id(column), k;
  gboolean is_ready, is_best;
  gtk_tree_model_get(model, iter, COLUMN_K, &k, COLUMN_IS_READY, &is_ready, COLUMN_IS_BEST,
                     &is_best, -1);
  g_autofree char *text = NULL;
  if (id == COLUMN_METHOD) {
    gtk_tree_model_get(model, iter, COLUMN_METHOD, &text, -1);
  } else if (id == COLUMN_IS_BEST) {
    text = g_strdup(is_best ? "★" : "");
  } else if (id == COLUMN_K) {
    text = k ? g_strdup_printf("%d", k) : g_strdup("");
  } else {
    double value;
    gtk_tree_model_get(model, iter, id, &value, -1);
    text = tg_format_figure(id, is_ready ? value : NAN);
  }
  g_object_set(cell, "text", text, NULL);
}

/* Used to make the table compact, so that it leaves room for its plot on a small screen. */
static void add_style(GtkWidget *widget, const char *css)
{
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  gtk_css_provider_load_from_data(provider, css, -1, NULL);
  gtk_style_context_add_provider(gtk_widget_get_style_context(widget), GTK_STYLE_PROVIDER(provider),
                                 GTK_STYLE_PROVIDER_PRIORITY_USER);
}

static GtkCellRenderer *add_column(TgTableView *self, int id, const char *title, const char *blurb)
{
  gboolean is_method = id == COLUMN_METHOD;
  GtkCellRenderer *cell = gtk_cell_renderer_text_new();
  g_object_set(cell, "xalign", is_method ? 0.0 : 1.0, "ypad", 1, NULL);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "visible", TRUE, "valign",
                                  GTK_ALIGN_START, "justify", GTK_JUSTIFY_RIGHT, NULL);
  GtkTreeViewColumn *column =
      g_object_new(GTK_TYPE_TREE_VIEW_COLUMN, "title", title, "widget", label, "alignment",
                   is_method ? 0.0 : 1.0, "expand", is_method, "sort-column-id", id, NULL);
  gtk_tree_view_column_pack_start(column, cell, TRUE);
  gtk_tree_view_column_set_cell_data_func(column, cell, format_cell, NULL, NULL);
  gtk_tree_view_append_column(GTK_TREE_VIEW(self->tree), column);
  gtk_widget_set_tooltip_text(gtk_tree_view_column_get_button(column), blurb);
  add_style(gtk_tree_view_column_get_button(column),
            "* { padding: 2px 1px; font-weight: normal; }");
  return cell;
}

/* Each word gets a line, so that the columns stay narrow. */
static char *heading_of(const TgFigureInfo *figure)
{
  g_autofree char *words = g_strdelimit(g_strdup(_(figure->label)), " ", '\n');
  return figure->unit ? g_strdup_printf("%s\n(%s)", words, _(figure->unit))
                      : g_steal_pointer(&words);
}

static void add_columns(TgTableView *self)
{
  TgInk green = TG_INK_GREEN;
  g_object_set(add_column(self, COLUMN_IS_BEST, "★",
                          _("The best trade-offs: no quicker method is as exact")),
               "foreground-rgba", &(GdkRGBA){green.red, green.green, green.blue, 1}, NULL);
  add_column(self, COLUMN_METHOD, _("Method"), _("Click a row to load it into B"));
  add_column(self, COLUMN_K, _("K"), _("The number of passes, order, boxes or radius"));
  for (int figure = 0; figure < TG_FIGURE_COUNT; figure++) {
    g_autofree char *heading = heading_of(&tg_figures[figure]);
    add_column(self, figure, heading, _(tg_figures[figure].blurb));
  }
}

static void add_rows(TgTableView *self)
{
  GType types[COLUMN_COUNT] = {
      [COLUMN_ROW] = G_TYPE_UINT,         [COLUMN_METHOD] = G_TYPE_STRING,
      [COLUMN_TOOLTIP] = G_TYPE_STRING,   [COLUMN_K] = G_TYPE_INT,
      [COLUMN_IS_READY] = G_TYPE_BOOLEAN, [COLUMN_IS_BEST] = G_TYPE_BOOLEAN};
  for (int figure = 0; figure < TG_FIGURE_COUNT; figure++)
    types[figure] = G_TYPE_DOUBLE;
  self->store = gtk_list_store_newv(COLUMN_COUNT, types);
  self->iters = g_array_new(FALSE, FALSE, sizeof(GtkTreeIter));
  for (guint row = 0; row < tg_scoreboard_rows(self->scoreboard)->len; row++) {
    const TgCandidate *candidate = candidate_at(self, row);
    const TgMethodInfo *method = tg_candidate_info(candidate->method);
    g_autofree char *tooltip =
        g_markup_printf_escaped("<b>%s</b>\n%s", _(method->label), _(method->summary));
    GtkTreeIter iter;
    gtk_list_store_insert_with_values(self->store, &iter, -1, COLUMN_ROW, row, COLUMN_METHOD,
                                      method->name, COLUMN_TOOLTIP, tooltip, COLUMN_K, candidate->k,
                                      -1);
    g_array_append_val(self->iters, iter);
  }
}

static GtkWidget *table_new(TgTableView *self)
{
  add_rows(self);
  self->tree = g_object_new(GTK_TYPE_TREE_VIEW, "model", self->store, "activate-on-single-click",
                            TRUE, "enable-search", FALSE, "tooltip-column", COLUMN_TOOLTIP, NULL);
  atk_object_set_name(gtk_widget_get_accessible(self->tree), _("Methods"));
  g_signal_connect_swapped(self->tree, "row-activated", G_CALLBACK(load_row), self);
  add_style(self->tree, "* { font-size: 90%; }");
  add_columns(self);
  GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "propagate-natural-width", TRUE,
                                     "overlay-scrolling", FALSE, "vscrollbar-policy",
                                     GTK_POLICY_ALWAYS, "shadow-type", GTK_SHADOW_IN, NULL);
  gtk_container_add(GTK_CONTAINER(scroller), self->tree);
  return scroller;
}

GtkWidget *tg_table_view_new(TgScoreboard *scoreboard, GimpProcedureConfig *config)
{
  TgTableView *self = g_object_new(tg_table_view_get_type(), "orientation",
                                   GTK_ORIENTATION_VERTICAL, "spacing", TG_SPACING, NULL);
  self->scoreboard = scoreboard;
  self->config = config;
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2 * TG_SPACING);
  gtk_container_add(GTK_CONTAINER(row), table_new(self));
  gtk_container_add(GTK_CONTAINER(row), tg_trade_offs_new(scoreboard, config));

  self->status = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                              PANGO_ELLIPSIZE_END, NULL);
  self->progress =
      g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, "no-show-all", TRUE, NULL);
  GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  gtk_container_add(GTK_CONTAINER(bar), self->status);
  gtk_container_add(GTK_CONTAINER(bar), self->progress);
  gtk_container_add(GTK_CONTAINER(self), row);
  gtk_container_add(GTK_CONTAINER(self), bar);
  g_signal_connect_object(scoreboard, "changed", G_CALLBACK(follow_scoreboard), self,
                          G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void finalize(GObject *object)
{
  g_object_unref(TG_TABLE_VIEW(object)->store);
  g_array_unref(TG_TABLE_VIEW(object)->iters);
  G_OBJECT_CLASS(tg_table_view_parent_class)->finalize(object);
}

static void tg_table_view_class_init(TgTableViewClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
}

static void tg_table_view_init(TgTableView *self)
{
  (void)self;
}
