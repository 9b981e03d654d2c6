/* Which part of a picture is in view, and how large. Canvases of one size may share a viewport.
 * The view is measured in the screen's own pixels, so 100 % is sharp at any scale factor.
 *
 * The signal "changed" is emitted when the zoom, the position or the size may have changed. */
#pragma once

#include "pixels.h"

#define TG_MAX_ZOOM 8.0

G_DECLARE_FINAL_TYPE(TgViewport, tg_viewport, TG, VIEWPORT, GObject)

/* It starts at 100 %, centered on the selection. */
TgViewport *tg_viewport_new(const TgPixels *pixels);

void tg_viewport_set_bounds(TgViewport *viewport, const GeglRectangle *bounds);
void tg_viewport_set_size(TgViewport *viewport, int width, int height);

double tg_viewport_zoom(TgViewport *viewport);
/* The zoom that fits the picture, or 100 % if that is less. */
double tg_viewport_min_zoom(TgViewport *viewport);

/* The view's rectangle on the zoomed picture. It is empty until the view has a size. */
GeglRectangle tg_viewport_view(TgViewport *viewport);

/* The point at (x, y) from the view's center stays in its place. */
void tg_viewport_set_zoom(TgViewport *viewport, double zoom, double x, double y);
/* Goes to the next of a fixed list of zooms: in if `direction` is positive, else out. */
void tg_viewport_step_zoom(TgViewport *viewport, int direction, double x, double y);
/* Fits the whole picture in the view, and keeps it fitted until the zoom is next set. */
void tg_viewport_fit(TgViewport *viewport);
/* The same, but it enlarges nothing. */
void tg_viewport_show_all(TgViewport *viewport);
void tg_viewport_pan(TgViewport *viewport, double dx, double dy);
