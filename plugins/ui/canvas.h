/* Draws renderers' frames over a checkerboard, in the monitor's colors. The user pans and zooms its
 * viewport with the pointer, the wheel and the keys. Connect after "draw" to paint on top. */
#pragma once

#include "renderer.h"

G_DECLARE_FINAL_TYPE(TgCanvas, tg_canvas, TG, CANVAS, GtkDrawingArea)

GtkWidget *tg_canvas_new(TgSource *source, TgViewport *viewport);

/* Shows `left`, or with a `right` too, each on its side of a line that the user can drag. The
 * labels, which may be NULL, are written in the upper corners. */
void tg_canvas_show(TgCanvas *canvas, TgRenderer *left, const char *left_label, TgRenderer *right,
                    const char *right_label);

/* Sets how frames that hold numbers, not colors, are shown. NULL restores tg_frame_to_surface().
 * Each call has the frames converted anew. */
typedef cairo_surface_t *TgFrameConverter(const TgFrame *frame, gpointer data);
void tg_canvas_set_converter(TgCanvas *canvas, TgFrameConverter *convert, gpointer data);
