#include "paint.h"

#include <math.h>

#define PLATE_MARGIN 6
#define PLATE_PADDING 4
#define HANDLE_RADIUS 11

cairo_pattern_t *tg_checks_new(cairo_t *cr)
{
  GeglColor *first = (GeglColor *)gimp_check_custom_color1();
  GeglColor *second = (GeglColor *)gimp_check_custom_color2();
  /* This call replaces both pointers by new colors, which we then own. */
  gimp_checks_get_colors(gimp_check_type(), &first, &second);
  cairo_pattern_t *checks =
      gimp_cairo_checkerboard_create(cr, GIMP_CHECK_SIZE_SM << gimp_check_size(), first, second);
  g_object_unref(first);
  g_object_unref(second);
  return checks;
}

void tg_paint_plate(GtkWidget *widget, cairo_t *cr, const char *text, double x_align,
                    double y_align)
{
  int inset = PLATE_MARGIN + PLATE_PADDING;
  int room_x = gtk_widget_get_allocated_width(widget) - 2 * inset;
  int room_y = gtk_widget_get_allocated_height(widget) - 2 * inset;
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
  pango_layout_set_width(layout, MAX(room_x, 1) * PANGO_SCALE);
  PangoRectangle extents;
  pango_layout_get_pixel_extents(layout, NULL, &extents);
  double x = inset + floor(x_align * (room_x - extents.width));
  double y = inset + floor(y_align * (room_y - extents.height));

  cairo_set_source_rgba(cr, 0, 0, 0, 0.65);
  cairo_rectangle(cr, x - PLATE_PADDING, y - PLATE_PADDING, extents.width + 2 * PLATE_PADDING,
                  extents.height + 2 * PLATE_PADDING);
  cairo_fill(cr);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_move_to(cr, x - extents.x, y);
  pango_cairo_show_layout(cr, layout);
  cairo_new_path(cr);
}

void tg_paint_divider(cairo_t *cr, int x, int height)
{
  double center = x + 0.5, middle = height / 2.0;
  cairo_set_source_rgba(cr, 0, 0, 0, 0.45);
  cairo_rectangle(cr, x - 1, 0, 3, height);
  cairo_new_sub_path(cr);
  cairo_arc(cr, center, middle, HANDLE_RADIUS + 1, 0, 2 * G_PI);
  cairo_fill(cr);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_rectangle(cr, x, 0, 1, height);
  cairo_new_sub_path(cr);
  cairo_arc(cr, center, middle, HANDLE_RADIUS, 0, 2 * G_PI);
  cairo_fill(cr);

  cairo_set_source_rgb(cr, 0.2, 0.2, 0.2);
  for (int side = -1; side <= 1; side += 2) {
    cairo_move_to(cr, center + side * 7, middle);
    cairo_rel_line_to(cr, -side * 5, -4);
    cairo_rel_line_to(cr, 0, 8);
  }
  cairo_fill(cr);
}
