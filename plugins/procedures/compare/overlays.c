#include "overlays.h"

#include "plots/diverging.h"
#include "plots/level-lines.h"
#include "views.h"

#include <math.h>

#define PADDING 8
#define BAR_WIDTH 260
#define KEY_WIDTH 22
#define BACKDROP_BRIGHTNESS 0.22
/* Moves the levels off the 8-bit values, where a flat area would be speckled with lines. */
#define LEVEL_STRETCH 1.0003

static gsize pixel_count(const TgFrame *frame)
{
  return (gsize)frame->area.width * frame->area.height;
}

static float *differences_of(const TgFrame *frame)
{
  float *values = g_new(float, pixel_count(frame));
  babl_process(babl_fish(frame->format, babl_format("Y float")), frame->samples, values,
               (long)pixel_count(frame));
  return values;
}

double tg_difference_range(const TgFrame *frame)
{
  g_autofree float *values = differences_of(frame);
  return tg_diverging_range(values, pixel_count(frame));
}

cairo_surface_t *tg_difference_surface_new(const TgFrame *frame, double range)
{
  g_autofree float *values = differences_of(frame);
  return tg_diverging_surface_new(values, frame->area.width, frame->area.height, range);
}

/* Draws the background for a legend of this size, and returns the legend's upper left corner. */
static GdkPoint draw_plate(GtkWidget *canvas, cairo_t *cr, int width, int height)
{
  GdkPoint corner = {2 * PADDING, gtk_widget_get_allocated_height(canvas) - height - 2 * PADDING};
  cairo_rectangle(cr, corner.x - PADDING, corner.y - PADDING, width + 2 * PADDING,
                  height + 2 * PADDING);
  cairo_set_source_rgba(cr, 0.2, 0.2, 0.21, 0.92);
  cairo_fill(cr);
  return corner;
}

void tg_draw_difference_legend(GtkWidget *canvas, cairo_t *cr, const char *title, double range)
{
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(canvas, NULL);
  PangoRectangle text = tg_measure_text(layout, title);
  int width = MAX(BAR_WIDTH, text.width), bar_top = text.height + PADDING / 2;
  GdkPoint corner = draw_plate(canvas, cr, width, bar_top + tg_diverging_legend_height(layout));
  tg_use_ink(cr, TG_INK_WHITE, 1);
  tg_draw_text(cr, layout, title, corner.x + width / 2.0, corner.y, 0.5, 0);
  tg_draw_diverging_legend(cr, layout, range, corner.x, corner.y + bar_top, width);
}

/* Lines that coincide fade to gray, so that the eye goes to where they part. */
static guint32 level_pixel(float brightness, float a, float b)
{
  double gray = brightness > 0 ? BACKDROP_BRIGHTNESS * MIN(brightness, 1) : 0;
  TgInk ink = {gray, gray, gray};
  if (a > 0 || b > 0) {
    TgInk line =
        tg_mix_inks(tg_side_ink(a > b ? TG_SIDE_A : TG_SIDE_B), TG_INK_GRAY, MIN(a, b) / MAX(a, b));
    ink = tg_mix_inks(ink, line, MAX(a, b));
  }
  return tg_ink_pixel(ink);
}

cairo_surface_t *tg_level_surface_new(const TgFrame *frame, int factor, int levels,
                                      double line_width)
{
  TgHeightMap maps[TG_SIDES];
  float *lines[TG_SIDES];
  for (TgSide side = 0; side < TG_SIDES; side++) {
    TgHeightMap coarse = {frame->area.width, frame->area.height, frame->samples + side};
    maps[side] =
        tg_height_map_enlarge(&coarse, babl_format_get_n_components(frame->format), factor);
    lines[side] = tg_level_lines_new(&maps[side], LEVEL_STRETCH / (levels + 1), levels, line_width);
  }
  cairo_surface_t *surface =
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, maps->width, maps->height);
  guint32 *pixels = (guint32 *)cairo_image_surface_get_data(surface);
  for (gsize i = 0; pixels && i < (gsize)maps->width * maps->height; i++)
    pixels[i] = level_pixel(maps->values[i], lines[TG_SIDE_A][i], lines[TG_SIDE_B][i]);
  cairo_surface_mark_dirty(surface);
  cairo_surface_set_device_scale(surface, factor, factor);
  for (TgSide side = 0; side < TG_SIDES; side++) {
    g_free(maps[side].values);
    g_free(lines[side]);
  }
  return surface;
}

void tg_draw_level_legend(GtkWidget *canvas, cairo_t *cr, const TgComparison *comparison)
{
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(canvas, NULL);
  g_autofree char *a = tg_side_title(comparison, TG_SIDE_A);
  g_autofree char *b = tg_side_title(comparison, TG_SIDE_B);
  g_autofree char *lines = g_strjoin("\n", a, b, _("Where they agree"), NULL);
  const TgInk inks[] = {tg_side_ink(TG_SIDE_A), tg_side_ink(TG_SIDE_B), TG_INK_GRAY};
  PangoRectangle text = tg_measure_text(layout, lines);
  GdkPoint corner = draw_plate(canvas, cr, KEY_WIDTH + PADDING + text.width, text.height);
  for (int i = 0; i < 3; i++) {
    tg_use_ink(cr, inks[i], 1);
    cairo_rectangle(cr, corner.x, round(corner.y + (i + 0.5) * text.height / 3) - 1, KEY_WIDTH, 2);
    cairo_fill(cr);
  }
  tg_use_ink(cr, TG_INK_WHITE, 1);
  tg_draw_text(cr, layout, lines, corner.x + KEY_WIDTH + PADDING, corner.y, 0, 0);
}
