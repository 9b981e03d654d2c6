/* A chart that fills a widget, in the colors and the font of its theme. */
#pragma once

#include "ink.h"

#include <gtk/gtk.h>

typedef struct {
  const char *label; /* with the unit */
  double low, high;
  gboolean is_log;
} TgAxis;

typedef enum {
  TG_MARK_LINE,
  TG_MARK_DASHES,
  TG_MARK_DOT,
  TG_MARK_RING,
  TG_MARK_TRIANGLE,
} TgMark;

typedef struct {
  const char *label;
  TgMark mark;
  TgInk ink;
} TgKey;

typedef struct {
  cairo_t *cr;
  PangoLayout *layout;
  TgInk ink; /* the theme's, for text */
  int width, height, line_height;
  int top;            /* the first row under the title and the legend */
  gboolean is_square; /* to be set before tg_plot_axes() */
  TgAxis x, y;
  GdkRectangle box; /* inside the axes */
} TgPlot;

/* Draws the title. Then come the legend, the axes and the data, in that order. */
TgPlot tg_plot_begin(GtkWidget *widget, cairo_t *cr, const char *title);
void tg_plot_legend(TgPlot *plot, const TgKey *keys, int count);
void tg_plot_axes(TgPlot *plot, TgAxis x, TgAxis y);
void tg_plot_end(TgPlot *plot);

/* Convert a value on an axis to the widget's coordinates. */
double tg_plot_x(const TgPlot *plot, double x);
double tg_plot_y(const TgPlot *plot, double y);

/* Draws values at even steps over the whole x axis. TG_MARK_DOT is a line with a dot at each. */
void tg_plot_curve(const TgPlot *plot, const double *values, int count, TgMark mark, TgInk ink);

/* Strokes cairo's current path, as TG_MARK_LINE or TG_MARK_DASHES. */
void tg_plot_stroke(const TgPlot *plot, TgMark mark, TgInk ink);

/* Draws one mark, at a point in the widget's coordinates. */
void tg_plot_mark(const TgPlot *plot, double x, double y, TgMark mark, TgInk ink);

/* A drawing area for a plot, which assistive technology knows by this name. */
GtkWidget *tg_plot_area_new(const char *name);
