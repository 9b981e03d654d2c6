#include "viewport.h"

#include <math.h>

struct _TgViewport {
  GObject parent;
  GeglRectangle bounds;
  int width, height;
  double zoom, center_x, center_y;
  double fitting_limit; /* the picture is kept fitted up to this zoom; 0 if it is not */
};

G_DEFINE_FINAL_TYPE(TgViewport, tg_viewport, G_TYPE_OBJECT)

static guint changed_signal;

static double fitting_zoom(const TgViewport *self)
{
  if (self->width == 0 || self->height == 0)
    return 1;
  double zoom =
      fmin((double)self->width / self->bounds.width, (double)self->height / self->bounds.height);
  return fmin(zoom, TG_MAX_ZOOM);
}

static double constrained_center(double center, double in_view, int start, int length)
{
  if (in_view >= length)
    return start + length / 2.0;
  return CLAMP(center, start + in_view / 2, start + length - in_view / 2);
}

static void constrain_and_notify(TgViewport *self)
{
  const GeglRectangle *bounds = &self->bounds;
  self->zoom = self->fitting_limit > 0 ? fmin(fitting_zoom(self), self->fitting_limit)
                                       : CLAMP(self->zoom, tg_viewport_min_zoom(self), TG_MAX_ZOOM);
  self->center_x =
      constrained_center(self->center_x, self->width / self->zoom, bounds->x, bounds->width);
  self->center_y =
      constrained_center(self->center_y, self->height / self->zoom, bounds->y, bounds->height);
  g_signal_emit(self, changed_signal, 0);
}

TgViewport *tg_viewport_new(const TgPixels *pixels)
{
  TgViewport *self = g_object_new(tg_viewport_get_type(), NULL);
  const GeglRectangle *focus =
      gegl_rectangle_is_empty(&pixels->selected) ? &pixels->bounds : &pixels->selected;
  self->bounds = pixels->bounds;
  self->center_x = focus->x + focus->width / 2.0;
  self->center_y = focus->y + focus->height / 2.0;
  return self;
}

void tg_viewport_set_bounds(TgViewport *viewport, const GeglRectangle *bounds)
{
  if (gegl_rectangle_equal(bounds, &viewport->bounds))
    return;
  viewport->bounds = *bounds;
  constrain_and_notify(viewport);
}

void tg_viewport_set_size(TgViewport *viewport, int width, int height)
{
  if (width == viewport->width && height == viewport->height)
    return;
  viewport->width = width;
  viewport->height = height;
  constrain_and_notify(viewport);
}

double tg_viewport_zoom(TgViewport *viewport)
{
  return viewport->zoom;
}

double tg_viewport_min_zoom(TgViewport *viewport)
{
  return fmin(fitting_zoom(viewport), 1);
}

GeglRectangle tg_viewport_view(TgViewport *viewport)
{
  return (GeglRectangle){
      (int)floor(viewport->center_x * viewport->zoom - viewport->width / 2.0 + 0.5),
      (int)floor(viewport->center_y * viewport->zoom - viewport->height / 2.0 + 0.5),
      viewport->width, viewport->height};
}

void tg_viewport_set_zoom(TgViewport *viewport, double zoom, double x, double y)
{
  zoom = CLAMP(zoom, tg_viewport_min_zoom(viewport), TG_MAX_ZOOM);
  viewport->center_x += x / viewport->zoom - x / zoom;
  viewport->center_y += y / viewport->zoom - y / zoom;
  viewport->zoom = zoom;
  viewport->fitting_limit = zoom < 1 && zoom == fitting_zoom(viewport) ? TG_MAX_ZOOM : 0;
  constrain_and_notify(viewport);
}

void tg_viewport_step_zoom(TgViewport *viewport, int direction, double x, double y)
{
  /* The steps above 100 % are whole numbers, so that all pixels are drawn at one size. */
  static const double steps[] = {1.0 / 256, 1.0 / 128, 1.0 / 64, 1.0 / 32, 1.0 / 16,   1.0 / 8,
                                 1.0 / 6,   1.0 / 4,   1.0 / 3,  1.0 / 2,  2.0 / 3,    1,
                                 2,         3,         4,        6,        TG_MAX_ZOOM};
  double next = direction > 0 ? TG_MAX_ZOOM : 0;
  for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
    if (direction > 0 && steps[i] > viewport->zoom)
      next = fmin(next, steps[i]);
    if (direction <= 0 && steps[i] < viewport->zoom)
      next = fmax(next, steps[i]);
  }
  tg_viewport_set_zoom(viewport, next, x, y);
}

void tg_viewport_fit(TgViewport *viewport)
{
  viewport->fitting_limit = TG_MAX_ZOOM;
  constrain_and_notify(viewport);
}

void tg_viewport_show_all(TgViewport *viewport)
{
  viewport->fitting_limit = 1;
  constrain_and_notify(viewport);
}

void tg_viewport_pan(TgViewport *viewport, double dx, double dy)
{
  viewport->center_x += dx / viewport->zoom;
  viewport->center_y += dy / viewport->zoom;
  constrain_and_notify(viewport);
}

static void tg_viewport_class_init(TgViewportClass *klass)
{
  changed_signal = g_signal_new("changed", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
}

static void tg_viewport_init(TgViewport *self)
{
  self->zoom = 1;
}
