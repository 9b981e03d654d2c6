/* The Table view's plot of operator error against time. */
#include "plots/plot.h"
#include "report.h"
#include "views.h"

#include <math.h>

#define STATE_KEY "truegauss-trade-offs"
#define TIME_MARGIN 1.35
#define CLICK_DISTANCE 12
#define LABEL_GAP 9

typedef struct {
  TgCandidate candidate;
  double x, y;
  gboolean is_best, is_below;
} Point;

typedef struct {
  TgScoreboard *scoreboard;
  GimpProcedureConfig *config;
  GArray *points; /* as last drawn, from left to right */
} State;

static void free_state(gpointer state)
{
  g_array_unref(((State *)state)->points);
  g_free(state);
}

static Point point_of(const TgPlot *plot, const TgScore *score, const GPtrArray *scores)
{
  double error = score->figures[TG_FIGURE_OPERATOR_ERROR];
  return (Point){score->candidate, tg_plot_x(plot, score->figures[TG_FIGURE_MILLISECONDS]),
                 tg_plot_y(plot, fmin(fmax(error, TG_SMALLEST_ERROR), plot->y.high)),
                 tg_is_best_trade_off(score, scores), error < TG_SMALLEST_ERROR};
}

static int compare_x(gconstpointer a, gconstpointer b)
{
  double difference = ((const Point *)a)->x - ((const Point *)b)->x;
  return (difference > 0) - (difference < 0);
}

static void draw_axes(TgPlot *plot, const GPtrArray *scores)
{
  double quickest = scores->len ? INFINITY : 1, slowest = scores->len ? 0 : 10;
  for (guint i = 0; i < scores->len; i++) {
    double time = ((const TgScore *)scores->pdata[i])->figures[TG_FIGURE_MILLISECONDS];
    quickest = fmin(quickest, time);
    slowest = fmax(slowest, time);
  }
  const TgKey keys[] = {{_("Best trade-offs"), TG_MARK_DOT, TG_INK_GREEN},
                        {_(tg_sides[TG_SIDE_A].letter), TG_MARK_RING, tg_side_ink(TG_SIDE_A)},
                        {_(tg_sides[TG_SIDE_B].letter), TG_MARK_RING, tg_side_ink(TG_SIDE_B)},
                        {_("Below 10⁻⁷"), TG_MARK_TRIANGLE, plot->ink}};
  tg_plot_legend(plot, keys, G_N_ELEMENTS(keys));
  tg_plot_axes(plot,
               (TgAxis){_("Time (ms)"), quickest / TIME_MARGIN,
                        fmax(slowest, 2 * quickest) * TIME_MARGIN, TRUE},
               (TgAxis){_("Operator error"), TG_SMALLEST_ERROR / 3, 1, TRUE});
}

/* Draws the staircase of the least error to be had in each time. Its steps are taken out of
 * `free_room`, so that no label covers them. */
static void draw_front(const TgPlot *plot, const GArray *points, cairo_region_t *free_room)
{
  int right = plot->box.x + plot->box.width;
  double y = plot->box.y;
  for (guint i = 0; i < points->len; i++) {
    const Point *point = &g_array_index(points, Point, i);
    if (!point->is_best)
      continue;
    cairo_line_to(plot->cr, point->x, y);
    cairo_line_to(plot->cr, point->x, point->y);
    GdkRectangle drop = {(int)point->x, (int)y, 1, (int)(point->y - y)};
    GdkRectangle tread = {(int)point->x, (int)point->y, 2 * LABEL_GAP, 1};
    cairo_region_subtract_rectangle(free_room, &drop);
    cairo_region_subtract_rectangle(free_room, &tread);
    y = point->y;
  }
  cairo_line_to(plot->cr, right, y);
  tg_plot_stroke(plot, TG_MARK_DASHES, TG_INK_GREEN);
}

/* The label goes in the first free place around the point, and is left out if there is none. */
static void draw_label(const TgPlot *plot, const Point *point, cairo_region_t *free_room)
{
  static const double places[][2] = {{1, 0}, {-1, 0}, {1, -1}, {-1, -1},
                                     {1, 1}, {-1, 1}, {0, -1}, {0, 1}};
  g_autofree char *nick = tg_candidate_nick(&point->candidate);
  PangoRectangle text = tg_measure_text(plot->layout, nick);
  for (gsize i = 0; i < G_N_ELEMENTS(places); i++) {
    double dx = places[i][0], dy = places[i][1], gap = dx && dy ? LABEL_GAP / 2.0 : LABEL_GAP;
    GdkRectangle box = {(int)(point->x + dx * gap + (dx - 1) * text.width / 2),
                        (int)(point->y + dy * gap + (dy - 1) * text.height / 2), text.width,
                        text.height};
    if (cairo_region_contains_rectangle(free_room, &box) == CAIRO_REGION_OVERLAP_IN) {
      tg_use_ink(plot->cr, plot->ink, point->is_best ? 1 : 0.65);
      tg_draw_text(plot->cr, plot->layout, nick, box.x, box.y, 0, 0);
      cairo_region_subtract_rectangle(free_room, &box);
      return;
    }
  }
}

static void draw_points(const TgPlot *plot, const GArray *points)
{
  const Point *first = (const Point *)points->data, *end = first + points->len;
  cairo_region_t *free_room = cairo_region_create_rectangle(&plot->box);
  draw_front(plot, points, free_room);
  for (const Point *point = first; point < end; point++) {
    TgInk ink = point->is_best ? TG_INK_GREEN : tg_mix_inks(plot->ink, TG_INK_GRAY, 0.6);
    tg_plot_mark(plot, point->x, point->y, point->is_below ? TG_MARK_TRIANGLE : TG_MARK_DOT, ink);
    cairo_region_subtract_rectangle(free_room,
                                    &(GdkRectangle){(int)point->x - 3, (int)point->y - 3, 7, 7});
  }
  for (int is_best = TRUE; is_best >= FALSE; is_best--)
    for (const Point *point = first; point < end; point++)
      if (point->is_best == is_best)
        draw_label(plot, point, free_room);
  cairo_region_destroy(free_room);
}

static gboolean draw(GtkWidget *area, cairo_t *cr, State *state)
{
  g_autoptr(GPtrArray) scores = tg_scoreboard_scores(state->scoreboard);
  const TgScore *sides[TG_SIDES];
  for (TgSide side = 0; side < TG_SIDES; side++)
    sides[side] = tg_scoreboard_score(state->scoreboard,
                                      &tg_scoreboard_comparison(state->scoreboard)->sides[side]);
  TgPlot plot = tg_plot_begin(area, cr, _("Error against time"));
  draw_axes(&plot, scores);
  g_array_set_size(state->points, scores->len);
  for (guint i = 0; i < scores->len; i++)
    g_array_index(state->points, Point, i) = point_of(&plot, scores->pdata[i], scores);
  g_array_sort(state->points, compare_x);

  draw_points(&plot, state->points);
  for (TgSide side = 0; side < TG_SIDES; side++) {
    if (!sides[side])
      continue;
    /* A or B may have settings that no row of the table has, and so lie beyond the axis. */
    Point point = point_of(&plot, sides[side], scores);
    tg_plot_mark(&plot, CLAMP(point.x, plot.box.x, plot.box.x + plot.box.width), point.y,
                 TG_MARK_RING, tg_side_ink(side));
  }
  tg_plot_end(&plot);
  return FALSE;
}

static const Point *point_near(const State *state, double x, double y)
{
  const Point *nearest = NULL;
  double least = CLICK_DISTANCE;
  for (guint i = 0; i < state->points->len; i++) {
    const Point *point = &g_array_index(state->points, Point, i);
    double distance = hypot(point->x - x, point->y - y);
    if (distance < least) {
      least = distance;
      nearest = point;
    }
  }
  return nearest;
}

static gboolean load_point(State *state, const GdkEventButton *event)
{
  const Point *point = point_near(state, event->x, event->y);
  if (point && event->button == GDK_BUTTON_PRIMARY)
    tg_load_side(state->config, TG_SIDE_B, &point->candidate);
  return point != NULL;
}

static gboolean name_point(State *state, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const Point *point = by_keyboard ? NULL : point_near(state, x, y);
  if (!point)
    return FALSE;
  g_autofree char *title = tg_candidate_title(&point->candidate);
  g_autofree char *text = g_strjoin("\n", title, _("Click to load it into B"), NULL);
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

GtkWidget *tg_trade_offs_new(TgScoreboard *scoreboard, GimpProcedureConfig *config)
{
  GtkWidget *area = tg_plot_area_new(_("Error against time"));
  State *state = g_new(State, 1);
  *state = (State){scoreboard, config, g_array_new(FALSE, FALSE, sizeof(Point))};
  g_object_set_data_full(G_OBJECT(area), STATE_KEY, state, free_state);
  gtk_widget_add_events(area, GDK_BUTTON_PRESS_MASK);
  gtk_widget_set_has_tooltip(area, TRUE);
  g_signal_connect(area, "draw", G_CALLBACK(draw), state);
  g_signal_connect_swapped(area, "button-press-event", G_CALLBACK(load_point), state);
  g_signal_connect_swapped(area, "query-tooltip", G_CALLBACK(name_point), state);
  g_signal_connect_object(scoreboard, "changed", G_CALLBACK(gtk_widget_queue_draw), area,
                          G_CONNECT_SWAPPED);
  return area;
}
