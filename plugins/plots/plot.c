#include "plot.h"

#include <math.h>

#define MIN_SIDE 160
#define GAP 5
#define FONT_SCALE 0.9
#define KEY_WIDTH 18
#define DOT_RADIUS 3.2
#define RING_RADIUS 7
#define MAX_TICKS 40
/* The room for a tick, in lines of text. */
#define X_TICK_LINES 4.0
#define Y_TICK_LINES 1.7

TgPlot tg_plot_begin(GtkWidget *widget, cairo_t *cr, const char *title)
{
  GtkStyleContext *style = gtk_widget_get_style_context(widget);
  GdkRGBA color;
  gtk_style_context_get_color(style, gtk_style_context_get_state(style), &color);
  TgPlot plot = {.cr = cr,
                 .layout = gtk_widget_create_pango_layout(widget, NULL),
                 .ink = {color.red, color.green, color.blue},
                 .width = gtk_widget_get_allocated_width(widget),
                 .height = gtk_widget_get_allocated_height(widget)};

  g_autoptr(PangoAttrList) bold = pango_attr_list_new(), small = pango_attr_list_new();
  pango_attr_list_insert(bold, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
  pango_attr_list_insert(small, pango_attr_scale_new(FONT_SCALE));
  pango_layout_set_attributes(plot.layout, bold);
  tg_use_ink(cr, plot.ink, 1);
  tg_draw_text(cr, plot.layout, title, 0, 0, 0, 0);
  plot.top = tg_measure_text(plot.layout, title).height;
  pango_layout_set_attributes(plot.layout, small);
  plot.line_height = tg_measure_text(plot.layout, "0").height;
  return plot;
}

void tg_plot_end(TgPlot *plot)
{
  g_clear_object(&plot->layout);
}

void tg_plot_stroke(const TgPlot *plot, TgMark mark, TgInk ink)
{
  static const double dashes[] = {4, 3};
  cairo_t *cr = plot->cr;
  cairo_save(cr);
  tg_use_ink(cr, ink, 1);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(cr, mark == TG_MARK_DASHES ? 1.2 : 2);
  cairo_set_dash(cr, dashes, mark == TG_MARK_DASHES ? G_N_ELEMENTS(dashes) : 0, 0);
  cairo_stroke(cr);
  cairo_restore(cr);
}

void tg_plot_mark(const TgPlot *plot, double x, double y, TgMark mark, TgInk ink)
{
  cairo_t *cr = plot->cr;
  if (mark == TG_MARK_DOT || mark == TG_MARK_RING) {
    cairo_arc(cr, x, y, mark == TG_MARK_DOT ? DOT_RADIUS : RING_RADIUS, 0, 2 * G_PI);
  } else if (mark == TG_MARK_TRIANGLE) {
    cairo_move_to(cr, x, y + 1.4 * DOT_RADIUS);
    cairo_line_to(cr, x - 1.3 * DOT_RADIUS, y - DOT_RADIUS);
    cairo_line_to(cr, x + 1.3 * DOT_RADIUS, y - DOT_RADIUS);
  } else {
    cairo_move_to(cr, x - KEY_WIDTH / 2.0, y);
    cairo_rel_line_to(cr, KEY_WIDTH, 0);
  }
  tg_use_ink(cr, ink, 1);
  if (mark == TG_MARK_DOT || mark == TG_MARK_TRIANGLE)
    cairo_fill(cr);
  else
    tg_plot_stroke(plot, mark, ink);
}

void tg_plot_legend(TgPlot *plot, const TgKey *keys, int count)
{
  int x = 0, row_height = plot->line_height + GAP;
  for (const TgKey *key = keys; key < keys + count; key++) {
    int width = KEY_WIDTH + GAP + tg_measure_text(plot->layout, key->label).width;
    if (x == 0 || x + width > plot->width) {
      x = 0;
      plot->top += row_height;
    }
    double y = plot->top - plot->line_height / 2.0;
    tg_plot_mark(plot, x + KEY_WIDTH / 2.0, round(y), key->mark, key->ink);
    tg_use_ink(plot->cr, plot->ink, 0.9);
    tg_draw_text(plot->cr, plot->layout, key->label, x + KEY_WIDTH + GAP, y, 0, 0.5);
    x += width + 3 * GAP;
  }
}

/* The value's place along the axis, from 0 to 1. It is clamped to −1…2, and NaN becomes −1, so that
 * cairo gets coordinates that it can draw. */
static double share_of(const TgAxis *axis, double value)
{
  double share = axis->is_log ? log(value / axis->low) / log(axis->high / axis->low)
                              : (value - axis->low) / (axis->high - axis->low);
  return share > -1 ? MIN(share, 2) : -1;
}

double tg_plot_x(const TgPlot *plot, double x)
{
  return plot->box.x + share_of(&plot->x, x) * plot->box.width;
}

double tg_plot_y(const TgPlot *plot, double y)
{
  return plot->box.y + (1 - share_of(&plot->y, y)) * plot->box.height;
}

typedef struct {
  int count;
  double values[MAX_TICKS];
} Ticks;

static void add_tick(Ticks *ticks, const TgAxis *axis, double value)
{
  if (ticks->count < MAX_TICKS && fabs(share_of(axis, value) - 0.5) < 0.5001)
    ticks->values[ticks->count++] = value;
}

/* Picks round values for the ticks, at most about `room` of them. */
static Ticks ticks_of(const TgAxis *axis, double room)
{
  Ticks ticks = {0};
  room = CLAMP(room, 2, MAX_TICKS / 2.0);
  if (axis->is_log) {
    double decades = log10(axis->high / axis->low);
    int step = (int)ceil(decades / room);
    for (int power = (int)floor(log10(axis->low)); power <= log10(axis->high); power++) {
      if (power % step == 0)
        add_tick(&ticks, axis, pow(10, power));
      for (int digit = 2; digit <= 5 && 2 * decades <= room && decades < 3; digit += 3)
        add_tick(&ticks, axis, digit * pow(10, power));
    }
    return ticks;
  }
  double least = (axis->high - axis->low) / room, unit = pow(10, floor(log10(least)));
  double step = unit * (least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
  for (int i = 0; i < MAX_TICKS; i++)
    add_tick(&ticks, axis, (ceil(axis->low / step) + i) * step);
  return ticks;
}

static char *tick_label(const TgAxis *axis, double value)
{
  static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  gboolean is_small = axis->is_log ? axis->low < 1e-3 && value < 1 : axis->high < 1e-3;
  if (value == 0 || !is_small)
    return tg_short_number(value);

  int power = (int)-floor(log10(fabs(value)) + 1e-9);
  g_autofree char *factor = tg_short_number(value * pow(10, power));
  return g_strconcat(axis->is_log && g_str_equal(factor, "1") ? "" : factor,
                     axis->is_log && g_str_equal(factor, "1") ? "10⁻" : "×10⁻",
                     power > 9 ? raised[power / 10 % 10] : "", raised[power % 10], NULL);
}

static void draw_tick(const TgPlot *plot, const TgAxis *axis, double value)
{
  const GdkRectangle *box = &plot->box;
  gboolean is_x = axis == &plot->x;
  double at = floor(is_x ? tg_plot_x(plot, value) : tg_plot_y(plot, value));
  tg_use_ink(plot->cr, plot->ink, value == 0 ? 0.3 : 0.1);
  if (is_x)
    cairo_rectangle(plot->cr, at, box->y, 1, box->height);
  else
    cairo_rectangle(plot->cr, box->x, at, box->width, 1);
  cairo_fill(plot->cr);

  g_autofree char *label = tick_label(axis, value);
  tg_use_ink(plot->cr, plot->ink, 0.85);
  if (is_x)
    tg_draw_text(plot->cr, plot->layout, label, at, box->y + box->height + GAP / 2.0, 0.5, 0);
  else
    tg_draw_text(plot->cr, plot->layout, label, box->x - GAP, at, 1, 0.5);
}

static void draw_frame(const TgPlot *plot)
{
  cairo_t *cr = plot->cr;
  const GdkRectangle *box = &plot->box;
  cairo_rectangle(cr, box->x + 0.5, box->y + 0.5, box->width, box->height);
  tg_use_ink(cr, plot->ink, 0.03);
  cairo_fill_preserve(cr);
  tg_use_ink(cr, plot->ink, 0.4);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);

  tg_use_ink(cr, plot->ink, 0.9);
  tg_draw_text(cr, plot->layout, plot->x.label, box->x + box->width / 2.0,
               box->y + box->height + plot->line_height + GAP, 0.5, 0);
  cairo_save(cr);
  cairo_rotate(cr, -G_PI / 2);
  tg_draw_text(cr, plot->layout, plot->y.label, -(box->y + box->height / 2.0), 0, 0.5, 0);
  cairo_restore(cr);
}

void tg_plot_axes(TgPlot *plot, TgAxis x, TgAxis y)
{
  GdkRectangle *box = &plot->box;
  plot->x = x;
  plot->y = y;
  box->y = plot->top + 2 * GAP;
  box->height = MAX(1, plot->height - box->y - 2 * plot->line_height - GAP);
  Ticks y_ticks = ticks_of(&y, box->height / (Y_TICK_LINES * plot->line_height));
  int widest = 0;
  for (int i = 0; i < y_ticks.count; i++) {
    g_autofree char *label = tick_label(&y, y_ticks.values[i]);
    widest = MAX(widest, tg_measure_text(plot->layout, label).width);
  }
  box->x = plot->line_height + widest + 2 * GAP;
  box->width = MAX(1, plot->width - box->x - (plot->is_square ? 1 : 3) * plot->line_height / 2);
  if (plot->is_square)
    box->width = box->height = MIN(box->width, box->height);
  Ticks x_ticks = ticks_of(
      &x, box->width / ((plot->is_square ? Y_TICK_LINES : X_TICK_LINES) * plot->line_height));

  draw_frame(plot);
  for (int i = 0; i < x_ticks.count; i++)
    draw_tick(plot, &plot->x, x_ticks.values[i]);
  for (int i = 0; i < y_ticks.count; i++)
    draw_tick(plot, &plot->y, y_ticks.values[i]);
}

void tg_plot_curve(const TgPlot *plot, const double *values, int count, TgMark mark, TgInk ink)
{
  cairo_t *cr = plot->cr;
  double step = plot->box.width / (count - 1.0);
  cairo_save(cr);
  gdk_cairo_rectangle(cr, &plot->box);
  cairo_clip(cr);
  for (int i = 0; i < count; i++)
    cairo_line_to(cr, plot->box.x + i * step, tg_plot_y(plot, values[i]));
  tg_plot_stroke(plot, mark, ink);
  for (int i = 0; mark == TG_MARK_DOT && i < count; i++)
    tg_plot_mark(plot, plot->box.x + i * step, tg_plot_y(plot, values[i]), mark, ink);
  cairo_restore(cr);
}

GtkWidget *tg_plot_area_new(const char *name)
{
  GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "expand", TRUE, "width-request", MIN_SIDE,
                                 "height-request", MIN_SIDE, NULL);
  atk_object_set_name(gtk_widget_get_accessible(area), name);
  atk_object_set_role(gtk_widget_get_accessible(area), ATK_ROLE_CHART);
  return area;
}
