/* The Kernel view: five charts of impulse responses, measured in the background. */
#include "background.h"
#include "kernel-plots.h"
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
  TgSurvey *survey;
  TgImpulses *shown;
  GError *failure;

  TgBackground background;
  /* Only the thread writes these while it runs. Afterwards `comparison` is that of `shown`. */
  struct {
    TgComparison comparison;
    TgImpulses *impulses;
    GError *error;
  } pending;
};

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
  const TgComparison *had = &self->pending.comparison;
  return (self->shown || self->failure) &&
         tg_conditions_equal(&had->conditions, &wanted->conditions) &&
         tg_candidate_equal(&had->sides[TG_SIDE_A], &wanted->sides[TG_SIDE_A]) &&
         tg_candidate_equal(&had->sides[TG_SIDE_B], &wanted->sides[TG_SIDE_B]);
}

/* A measurement is short and is never cancelled, so the charts move while a slider is dragged. */
static void follow_survey(TgKernelView *self)
{
  const TgComparison *wanted = tg_survey_comparison(self->survey);
  if (wanted->view != TG_VIEW_KERNEL || self->background.thread || is_current(self, wanted))
    return;
  self->pending.comparison = *wanted;
  tg_background_start(&self->background);
}

static void work(gpointer data, GCancellable *cancellable)
{
  TgKernelView *self = data;
  self->pending.impulses =
      tg_impulses_new(&self->pending.comparison, cancellable, &self->pending.error);
}

static void take_result(TgKernelView *self)
{
  g_clear_pointer(&self->shown, tg_impulses_free);
  g_clear_error(&self->failure);
  self->shown = g_steal_pointer(&self->pending.impulses);
  self->failure = g_steal_pointer(&self->pending.error);
}

static void finish(gpointer data)
{
  take_result(data);
  gtk_widget_queue_draw(data);
  follow_survey(data);
}

gboolean tg_kernel_view_is_busy(GtkWidget *view)
{
  return TG_KERNEL_VIEW(view)->background.thread != NULL;
}

GtkWidget *tg_kernel_view_new(TgSurvey *survey)
{
  TgKernelView *self =
      g_object_new(tg_kernel_view_get_type(), "column-homogeneous", TRUE, "row-homogeneous", TRUE,
                   "column-spacing", 2 * TG_SPACING, "row-spacing", 2 * TG_SPACING, NULL);
  self->survey = survey;
  for (const Chart *chart = charts; chart < charts + G_N_ELEMENTS(charts); chart++) {
    GtkWidget *area = tg_plot_area_new(_(chart->title));
    g_object_set_data(G_OBJECT(area), CHART_KEY, (gpointer)chart);
    g_signal_connect(area, "draw", G_CALLBACK(draw), self);
    gtk_grid_attach(GTK_GRID(self), area, chart->column, chart->row, chart->span, 1);
  }
  g_signal_connect_object(survey, "changed", G_CALLBACK(follow_survey), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void dispose(GObject *object)
{
  TgKernelView *self = TG_KERNEL_VIEW(object);
  tg_background_stop(&self->background);
  g_clear_pointer(&self->pending.impulses, tg_impulses_free);
  g_clear_error(&self->pending.error);
  take_result(self);
  G_OBJECT_CLASS(tg_kernel_view_parent_class)->dispose(object);
}

static void tg_kernel_view_class_init(TgKernelViewClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = dispose;
}

static void tg_kernel_view_init(TgKernelView *self)
{
  self->background = (TgBackground){work, finish, .owner = self};
}
