#include "diverging.h"

#include <math.h>

#define BAR_HEIGHT 9
#define TICK_HEIGHT 3
/* The number of colors on each side of 0. */
#define SHADES 255
/* This share of the visible values may lie beyond the range. */
#define OUTLIER_SHARE 0.005
/* A value below this share of the largest one is not visible. */
#define INVISIBLE_SHARE 0.01

static TgInk ink_at(double position)
{
  TgInk full = position < 0 ? TG_INK_BLUE : TG_INK_ORANGE;
  double size = fabs(position), knee = 0.65;
  return size < knee ? tg_mix_inks(TG_INK_DARK, full, size / knee)
                     : tg_mix_inks(full, TG_INK_WHITE, 0.75 * (size - knee) / (1 - knee));
}

double tg_diverging_range(const float *values, gsize count)
{
  static const float ranges[] = {0.01F, 0.02F, 0.03F, 0.05F, 0.1F, 0.2F, 0.3F, 0.5F, 1,  2,
                                 3,     5,     8,     12,    20,   30,   50,   100,  255};
  enum {
    LAST = G_N_ELEMENTS(ranges) - 1
  };
  float largest = 0;
  for (gsize i = 0; i < count; i++)
    largest = fabsf(values[i]) > largest ? fabsf(values[i]) : largest;

  gsize counts[LAST + 1] = {0}, visible = 0;
  for (gsize i = 0; i < count; i++) {
    if (!(fabsf(values[i]) > INVISIBLE_SHARE * MIN(largest, 1)))
      continue;
    int step = 0;
    while (step < LAST && 255 * fabsf(values[i]) > ranges[step])
      step++;
    counts[step]++;
    visible++;
  }
  int step = LAST;
  for (gsize beyond = counts[step]; step > 0 && (double)beyond <= OUTLIER_SHARE * (double)visible;)
    beyond += counts[--step];
  return ranges[step];
}

cairo_surface_t *tg_diverging_surface_new(const float *values, int width, int height, double range)
{
  guint32 shades[2 * SHADES + 1], gray = tg_ink_pixel(TG_INK_GRAY);
  for (int i = 0; i <= 2 * SHADES; i++)
    shades[i] = tg_ink_pixel(ink_at((double)(i - SHADES) / SHADES));

  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  guint32 *pixels = (guint32 *)cairo_image_surface_get_data(surface);
  for (gsize i = 0; pixels && i < (gsize)width * height; i++) {
    double position = CLAMP(values[i] * 255 / range, -1, 1);
    pixels[i] = isnan(position) ? gray : shades[(int)(SHADES * position + SHADES + 0.5)];
  }
  cairo_surface_mark_dirty(surface);
  return surface;
}

void tg_draw_diverging_legend(cairo_t *cr, PangoLayout *layout, double range, double x, double y,
                              double width)
{
  cairo_pattern_t *bar = cairo_pattern_create_linear(x, 0, x + width, 0);
  for (int i = -20; i <= 20; i++) {
    TgInk ink = ink_at(i / 20.0);
    cairo_pattern_add_color_stop_rgb(bar, (i + 20) / 40.0, ink.red, ink.green, ink.blue);
  }
  cairo_set_source(cr, bar);
  cairo_pattern_destroy(bar);
  cairo_rectangle(cr, x, y, width, BAR_HEIGHT);
  cairo_fill(cr);

  tg_use_ink(cr, TG_INK_WHITE, 0.9);
  for (int side = -1; side <= 1; side++) {
    double share = (side + 1) / 2.0;
    g_autofree char *number = tg_short_number(side * range);
    g_autofree char *text = g_strconcat(side > 0 ? "+" : "", number, NULL);
    cairo_rectangle(cr, round(x + share * (width - 1)), y + BAR_HEIGHT, 1, TICK_HEIGHT);
    cairo_fill(cr);
    tg_draw_text(cr, layout, text, x + share * width, y + BAR_HEIGHT + TICK_HEIGHT, share, 0);
  }
}

int tg_diverging_legend_height(PangoLayout *layout)
{
  return BAR_HEIGHT + TICK_HEIGHT + tg_measure_text(layout, "0").height;
}
