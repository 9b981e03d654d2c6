/* The Kernel view: five charts of impulse responses, measured in the background. */
#include "kernel-plots.h"
#include "ui/background.h"
#include "ui/rows.h"
#include "views.h"

#define CHART_KEY "truegauss-chart"

typedef struct {
  const char *title;
  void (*draw)(TgPlot *plot, const TgImpulses *impulses);
  int column, row, span;
} Chart;

static const Chart charts[] = {
    {N_("Impulse response"), tg_plot_impulses, 0, 0, 2},
    {N_("Error of the impulse response"), tg_plot_errors, 2, 0, 2},
    {N_("Frequency response"), tg_plot_gains, 0, 1, 2},
    {N_("A in two dimensions"), tg_plot_contours_a, 2, 1, 1},
    {N_("B in two dimensions"), tg_plot_contours_b, 3, 1, 1},
};

G_DECLARE_FINAL_TYPE(TgKernelView, tg_kernel_view, TG, KERNEL_VIEW, GtkGrid)

struct _TgKernelView {
  GtkGrid parent;
  TgScoreboard *scoreboard;
  TgImpulses *shown;
  GError *failure;
  TgComparison comparison; /* for which those two were found */
  GCancellable *work;
};

typedef struct {
  TgComparison comparison;
  TgImpulses *impulses;
} Request;

G_DEFINE_FINAL_TYPE(TgKernelView, tg_kernel_view, GTK_TYPE_GRID)

static gboolean draw(GtkWidget *area, cairo_t *cr, TgKernelView *self)
{
  const Chart *chart = g_object_get_data(G_OBJECT(area), CHART_KEY);
  TgPlot plot = tg_plot_begin(area, cr, _(chart->title));
  if (self->shown)
    chart->draw(&plot, self->shown);
  else if (self->failure && chart == charts)
    tg_draw_text(cr, plot.layout, self->failure->message, 0, plot.top, 0, 0);
  tg_plot_end(&plot);
  return FALSE;
}

static gboolean is_current(TgKernelView *self, const TgComparison *wanted)
{
  const TgComparison *had = &self->comparison;
  return (self->shown || self->failure) &&
         tg_conditions_equal(&had->conditions, &wanted->conditions) &&
         tg_candidate_equal(&had->sides[TG_SIDE_A], &wanted->sides[TG_SIDE_A]) &&
         tg_candidate_equal(&had->sides[TG_SIDE_B], &wanted->sides[TG_SIDE_B]);
}

static void measure(gpointer data, GCancellable *cancellable, GError **error)
{
  Request *request = data;
  request->impulses = tg_impulses_new(&request->comparison, cancellable, error);
}

static void free_request(gpointer data)
{
  g_clear_pointer(&((Request *)data)->impulses, tg_impulses_free);
  g_free(data);
}

static void finish(gpointer view, gpointer data, const GError *error);

/* A measurement is short and is never cancelled, so the charts move while a slider is dragged. */
static void follow_scoreboard(TgKernelView *self)
{
  static const TgWork work = {measure, finish, free_request};
  Request request = {.comparison = *tg_scoreboard_comparison(self->scoreboard)};
  if (request.comparison.view == TG_VIEW_KERNEL && !self->work &&
      !is_current(self, &request.comparison))
    tg_start_work(&work, g_memdup2(&request, sizeof request), self, &self->work);
}

static void clear_result(TgKernelView *self)
{
  g_clear_pointer(&self->shown, tg_impulses_free);
  g_clear_error(&self->failure);
}

static void finish(gpointer view, gpointer data, const GError *error)
{
  TgKernelView *self = view;
  Request *request = data;
  clear_result(self);
  self->comparison = request->comparison;
  self->shown = g_steal_pointer(&request->impulses);
  self->failure = error ? g_error_copy(error) : NULL;
  gtk_widget_queue_draw(view);
  follow_scoreboard(self);
}

GtkWidget *tg_kernel_view_new(TgScoreboard *scoreboard)
{
  TgKernelView *self =
      g_object_new(tg_kernel_view_get_type(), "column-homogeneous", TRUE, "row-homogeneous", TRUE,
                   "column-spacing", 2 * TG_SPACING, "row-spacing", 2 * TG_SPACING, NULL);
  self->scoreboard = scoreboard;
  for (const Chart *chart = charts; chart < charts + G_N_ELEMENTS(charts); chart++) {
    GtkWidget *area = tg_plot_area_new(_(chart->title));
    g_object_set_data(G_OBJECT(area), CHART_KEY, (gpointer)chart);
    g_signal_connect(area, "draw", G_CALLBACK(draw), self);
    gtk_grid_attach(GTK_GRID(self), area, chart->column, chart->row, chart->span, 1);
  }
  g_signal_connect_object(scoreboard, "changed", G_CALLBACK(follow_scoreboard), self,
                          G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void dispose(GObject *object)
{
  TgKernelView *self = TG_KERNEL_VIEW(object);
  tg_cancel_work(&self->work);
  clear_result(self);
  G_OBJECT_CLASS(tg_kernel_view_parent_class)->dispose(object);
}

static void tg_kernel_view_class_init(TgKernelViewClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = dispose;
}

static void tg_kernel_view_init(TgKernelView *self)
{
  (void)self;
}
