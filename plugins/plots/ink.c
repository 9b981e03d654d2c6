#include "ink.h"

#include <math.h>

void tg_use_ink(cairo_t *cr, TgInk ink, double opacity)
{
  cairo_set_source_rgba(cr, ink.red, ink.green, ink.blue, opacity);
}

TgInk tg_mix_inks(TgInk from, TgInk to, double share)
{
  return (TgInk){from.red + share * (to.red - from.red),
                 from.green + share * (to.green - from.green),
                 from.blue + share * (to.blue - from.blue)};
}

guint32 tg_ink_pixel(TgInk ink)
{
  return (guint32)(255.99 * ink.red) << 16 | (guint32)(255.99 * ink.green) << 8 |
         (guint32)(255.99 * ink.blue);
}

PangoRectangle tg_measure_text(PangoLayout *layout, const char *text)
{
  PangoRectangle extents;
  pango_layout_set_text(layout, text, -1);
  pango_layout_get_pixel_extents(layout, NULL, &extents);
  return extents;
}

void tg_draw_text(cairo_t *cr, PangoLayout *layout, const char *text, double x, double y,
                  double x_align, double y_align)
{
  PangoRectangle extents = tg_measure_text(layout, text);
  cairo_move_to(cr, round(x - x_align * extents.width) - extents.x,
                round(y - y_align * extents.height));
  pango_cairo_show_layout(cr, layout);
  cairo_new_path(cr);
}

char *tg_short_number(double value)
{
  return g_strdup_printf("%s%.*g", value < 0 ? "−" : "", fabs(value) < 1000 ? 3 : 6, fabs(value));
}
