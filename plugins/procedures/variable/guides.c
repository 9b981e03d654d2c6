#include "guides.h"

#include <math.h>

#define KNOB_RADIUS 5
#define GRAB_DISTANCE 9
/* The knob for the angle is this far from a band's center, and half as far beyond an ellipse's
 * end. */
#define LEVER 70
#define CROSSHAIR_RADIUS 11

typedef struct {
  double along, across; /* the shape's axes, from its center */
} Point;

static double side_of(const TgGuides *guides)
{
  return MIN(guides->width, guides->height);
}

static gboolean is_ellipse(const TgGuides *guides)
{
  return guides->settings.shape == TG_SHAPE_ELLIPSE;
}

/* The transform from the shape's coordinates to the widget's. */
static cairo_matrix_t axes_of(const TgGuides *guides)
{
  cairo_matrix_t axes;
  cairo_matrix_init_translate(&axes, guides->x + guides->settings.x * guides->width,
                              guides->y + guides->settings.y * guides->height);
  cairo_matrix_rotate(&axes, -guides->settings.angle * G_PI / 180);
  return axes;
}

static Point point_at(const TgGuides *guides, double x, double y)
{
  cairo_matrix_t inverse = axes_of(guides);
  cairo_matrix_invert(&inverse);
  cairo_matrix_transform_point(&inverse, &x, &y);
  return (Point){x, y};
}

/* Half the width of the band or ellipse whose outline passes through this point. */
static double radius_at(const TgGuides *guides, Point point)
{
  return hypot(is_ellipse(guides) ? point.along / guides->settings.aspect : 0, point.across);
}

static double radius_of(const TgGuides *guides, TgGuide outline)
{
  const TgVariableSettings *settings = &guides->settings;
  return side_of(guides) * (settings->size / 2 + (outline == TG_GUIDE_END) * settings->transition);
}

static Point knob_of(const TgGuides *guides, TgGuide guide)
{
  double end = radius_of(guides, TG_GUIDE_EDGE) * guides->settings.aspect;
  switch (guide) {
  case TG_GUIDE_ANGLE:
    return (Point){is_ellipse(guides) ? end + LEVER / 2.0 : LEVER, 0};
  case TG_GUIDE_LENGTH:
    return (Point){-end, 0};
  case TG_GUIDE_EDGE:
  case TG_GUIDE_END:
    /* The two knobs lie on opposite sides, so that each can be grabbed however small the transition
     * is. */
    return (Point){0, (guide == TG_GUIDE_END ? 1 : -1) * radius_of(guides, guide)};
  default:
    return (Point){0, 0};
  }
}

static gboolean has_knob(const TgGuides *guides, TgGuide guide)
{
  return guide != TG_GUIDE_LENGTH || is_ellipse(guides);
}

/* White on a dark rim, which shows on any picture. */
static void stroke(cairo_t *cr)
{
  cairo_set_source_rgba(cr, 0, 0, 0, 0.5);
  cairo_set_line_width(cr, 3);
  cairo_stroke_preserve(cr);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

static void trace_outline(const TgGuides *guides, TgGuide outline, cairo_t *cr)
{
  double radius = radius_of(guides, outline), left, top, right, bottom;
  if (is_ellipse(guides)) {
    cairo_save(cr);
    cairo_scale(cr, guides->settings.aspect, 1);
    cairo_arc(cr, 0, 0, radius, 0, 2 * G_PI);
    cairo_restore(cr);
    return;
  }
  cairo_clip_extents(cr, &left, &top, &right, &bottom);
  for (int side = -1; side <= 1; side += 2) {
    cairo_move_to(cr, left, side * radius);
    cairo_line_to(cr, right, side * radius);
  }
}

void tg_draw_guides(const TgGuides *guides, cairo_t *cr)
{
  static const double dashes[] = {6, 6};
  cairo_matrix_t axes = axes_of(guides);
  cairo_save(cr);
  cairo_transform(cr, &axes);
  trace_outline(guides, TG_GUIDE_EDGE, cr);
  cairo_move_to(cr, is_ellipse(guides) ? -knob_of(guides, TG_GUIDE_LENGTH).along : 0, 0);
  cairo_line_to(cr, knob_of(guides, TG_GUIDE_ANGLE).along, 0);
  stroke(cr);
  trace_outline(guides, TG_GUIDE_END, cr);
  cairo_set_dash(cr, dashes, G_N_ELEMENTS(dashes), 0);
  stroke(cr);
  cairo_set_dash(cr, NULL, 0, 0);
  for (TgGuide guide = TG_GUIDE_CENTER; guide <= TG_GUIDE_END; guide++) {
    if (!has_knob(guides, guide))
      continue;
    Point knob = knob_of(guides, guide);
    cairo_arc(cr, knob.along, knob.across, KNOB_RADIUS, 0, 2 * G_PI);
    cairo_fill_preserve(cr);
    stroke(cr);
  }
  cairo_restore(cr);
}

void tg_draw_crosshair(cairo_t *cr, double x, double y)
{
  cairo_arc(cr, x, y, KNOB_RADIUS, 0, 2 * G_PI);
  for (int quarter = 0; quarter < 4; quarter++) {
    double dx = cos(quarter * G_PI / 2), dy = sin(quarter * G_PI / 2);
    cairo_move_to(cr, x + KNOB_RADIUS * dx, y + KNOB_RADIUS * dy);
    cairo_line_to(cr, x + CROSSHAIR_RADIUS * dx, y + CROSSHAIR_RADIUS * dy);
  }
  stroke(cr);
}

/* The distance from a point to an outline: along the ray from an ellipse's center, or straight
 * across a band. */
static double distance_to(const TgGuides *guides, TgGuide outline, Point point)
{
  double radius = radius_at(guides, point);
  double stretch = is_ellipse(guides) && radius > 0 ? hypot(point.along, point.across) / radius : 1;
  return stretch * fabs(radius - radius_of(guides, outline));
}

TgGuide tg_guide_at(const TgGuides *guides, double x, double y)
{
  Point point = point_at(guides, x, y);
  TgGuide nearest = TG_GUIDE_NONE;
  double least = GRAB_DISTANCE;
  for (TgGuide guide = TG_GUIDE_CENTER; guide <= TG_GUIDE_END; guide++) {
    Point knob = knob_of(guides, guide);
    double distance = hypot(knob.along - point.along, knob.across - point.across);
    if (has_knob(guides, guide) && distance < least) {
      nearest = guide;
      least = distance;
    }
  }
  if (nearest != TG_GUIDE_NONE)
    return nearest;
  double edge = distance_to(guides, TG_GUIDE_EDGE, point),
         end = distance_to(guides, TG_GUIDE_END, point);
  return MIN(edge, end) >= GRAB_DISTANCE ? TG_GUIDE_NONE
         : edge <= end                   ? TG_GUIDE_EDGE
                                         : TG_GUIDE_END;
}

void tg_move_guide(TgGuides *guides, TgGuide guide, double x, double y)
{
  TgVariableSettings *settings = &guides->settings;
  Point point = point_at(guides, x, y);
  double radius = radius_at(guides, point) / side_of(guides);
  if (guide == TG_GUIDE_CENTER) {
    settings->x = (x - guides->x) / guides->width;
    settings->y = (y - guides->y) / guides->height;
  } else if (guide == TG_GUIDE_ANGLE) {
    settings->angle =
        remainder(settings->angle - atan2(point.across, point.along) * 180 / G_PI, 360);
  } else if (guide == TG_GUIDE_LENGTH) {
    settings->aspect = fabs(point.along) / MAX(radius_of(guides, TG_GUIDE_EDGE), 1);
  } else if (guide == TG_GUIDE_EDGE) {
    settings->size = 2 * radius;
  } else if (guide == TG_GUIDE_END) {
    settings->transition = radius - settings->size / 2;
  }
}
