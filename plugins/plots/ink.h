/* Text and colors on any cairo surface. */
#pragma once

#include <pango/pangocairo.h>

typedef struct {
  double red, green, blue;
} TgInk;

/* These stay distinct with every common kind of color blindness, on light and on dark. */
#define TG_INK_BLUE ((TgInk){0.20, 0.58, 0.92})
#define TG_INK_ORANGE ((TgInk){0.93, 0.52, 0.10})
#define TG_INK_GREEN ((TgInk){0.10, 0.68, 0.52})
#define TG_INK_DARK ((TgInk){0.07, 0.07, 0.08})
#define TG_INK_GRAY ((TgInk){0.55, 0.55, 0.55})
#define TG_INK_WHITE ((TgInk){1, 1, 1})

void tg_use_ink(cairo_t *cr, TgInk ink, double opacity);
TgInk tg_mix_inks(TgInk from, TgInk to, double share);
/* A pixel of CAIRO_FORMAT_RGB24. */
guint32 tg_ink_pixel(TgInk ink);

/* Returns the size of the text, which stays in the layout. */
PangoRectangle tg_measure_text(PangoLayout *layout, const char *text);

/* An alignment says which point of the text lies at (x, y): from 0, its left or top, to 1. */
void tg_draw_text(cairo_t *cr, PangoLayout *layout, const char *text, double x, double y,
                  double x_align, double y_align);

/* The text has a true minus sign, and three digits below 1000. To be freed with g_free(). */
char *tg_short_number(double value);
