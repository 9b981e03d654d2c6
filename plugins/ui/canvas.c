#include "canvas.h"

#include "paint.h"

#include <glib/gi18n-lib.h>
#include <gtk/gtk-a11y.h>
#include <math.h>

#define MIN_SIDE 200
#define DIVIDER_GRAB_DISTANCE 10
/* The share of the view by which one press of an arrow key moves it. */
#define KEY_STEP 0.1

typedef struct {
  TgRenderer *renderer;
  char *label;
  TgFrame *frame; /* the one that `surface` shows */
  cairo_surface_t *surface;
} Side;

struct _TgCanvas {
  GtkDrawingArea parent;
  TgViewport *viewport;
  GimpColorConfig *color_config;
  GimpColorProfile *profile, *srgb;
  const Babl *space; /* the one that `profile` describes */
  TgFrameConverter *convert;
  gpointer convert_data;
  Side sides[2];
  double split; /* the divider's place, as a share of the width */
  gboolean is_drawn;

  enum {
    DRAG_NONE,
    DRAG_PICTURE,
    DRAG_DIVIDER
  } drag;
  double pointer_x, pointer_y;
  double scrolled; /* what a touchpad has sent since the last step of zoom */
};

G_DEFINE_FINAL_TYPE(TgCanvas, tg_canvas, GTK_TYPE_DRAWING_AREA)

/* Tells assistive technology that the picture on the screen is not the final one. */
typedef GtkWidgetAccessible TgCanvasAccessible;
typedef GtkWidgetAccessibleClass TgCanvasAccessibleClass;
GType tg_canvas_accessible_get_type(void);
G_DEFINE_FINAL_TYPE(TgCanvasAccessible, tg_canvas_accessible, GTK_TYPE_WIDGET_ACCESSIBLE)

static AtkStateSet *ref_state_set(AtkObject *accessible)
{
  AtkStateSet *states =
      ATK_OBJECT_CLASS(tg_canvas_accessible_parent_class)->ref_state_set(accessible);
  const TgCanvas *self = TG_CANVAS(gtk_accessible_get_widget(GTK_ACCESSIBLE(accessible)));
  for (int i = 0; self && i < 2 && self->sides[i].renderer; i++)
    if (!self->is_drawn || tg_renderer_is_busy(self->sides[i].renderer))
      atk_state_set_add_state(states, ATK_STATE_BUSY);
  return states;
}

static void tg_canvas_accessible_class_init(TgCanvasAccessibleClass *klass)
{
  ATK_OBJECT_CLASS(klass)->ref_state_set = ref_state_set;
}

static void tg_canvas_accessible_init(TgCanvasAccessible *self)
{
  (void)self;
}

static int divider_x(TgCanvas *self)
{
  int width = gtk_widget_get_allocated_width(GTK_WIDGET(self));
  return self->sides[1].renderer ? (int)lround(self->split * width) : width;
}

static void forget_surface(Side *side)
{
  g_clear_pointer(&side->frame, tg_frame_unref);
  g_clear_pointer(&side->surface, cairo_surface_destroy);
}

static void update_surface(TgCanvas *self, Side *side)
{
  TgFrame *frame = tg_renderer_frame(side->renderer);
  if (frame == side->frame)
    return;
  forget_surface(side);
  if (!frame)
    return;
  gboolean is_in_image_space = babl_format_get_space(frame->format) == self->space;
  side->frame = tg_frame_ref(frame);
  side->surface = self->convert
                      ? self->convert(frame, self->convert_data)
                      : tg_frame_to_surface(frame, is_in_image_space ? self->profile : self->srgb,
                                            self->color_config, GTK_WIDGET(self));
}

/* A frame of an earlier view is moved and scaled to where it now belongs. */
static void draw_frame(TgCanvas *self, cairo_t *cr, const Side *side)
{
  const GeglRectangle *area = &side->frame->area;
  GeglRectangle view = tg_viewport_view(self->viewport);
  double device = gtk_widget_get_scale_factor(GTK_WIDGET(self));
  double enlargement = tg_viewport_zoom(self->viewport) / side->frame->scale;
  double x = round(area->x * enlargement - view.x), y = round(area->y * enlargement - view.y);

  cairo_pattern_t *checks = tg_checks_new(cr);
  cairo_set_source(cr, checks);
  cairo_pattern_destroy(checks);
  cairo_scale(cr, 1 / device, 1 / device);
  cairo_rectangle(cr, x, y, round(area->width * enlargement), round(area->height * enlargement));
  cairo_clip(cr);
  cairo_paint(cr);

  cairo_translate(cr, x, y);
  cairo_scale(cr, enlargement, enlargement);
  cairo_set_source_surface(cr, side->surface, 0, 0);
  cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
  /* A full-size frame shows its pixels as squares, and a reduced one is smoothed. */
  cairo_pattern_set_filter(cairo_get_source(cr), side->frame->scale < 1 && enlargement > 1
                                                     ? CAIRO_FILTER_BILINEAR
                                                     : CAIRO_FILTER_NEAREST);
  cairo_paint(cr);
}

static const char *failure_of(const TgCanvas *self)
{
  const char *failure = NULL;
  for (int i = 0; i < 2 && !failure && self->sides[i].renderer; i++)
    failure = tg_renderer_failure(self->sides[i].renderer);
  return failure;
}

static gboolean draw(GtkWidget *widget, cairo_t *cr)
{
  TgCanvas *self = TG_CANVAS(widget);
  int width = gtk_widget_get_allocated_width(widget);
  int height = gtk_widget_get_allocated_height(widget);
  cairo_set_source_rgba(cr, 0, 0, 0, 0.2);
  cairo_paint(cr);

  int edges[] = {0, divider_x(self), width};
  for (int i = 0; i < 2 && self->sides[i].renderer; i++) {
    Side *side = &self->sides[i];
    update_surface(self, side);
    cairo_save(cr);
    cairo_rectangle(cr, edges[i], 0, edges[i + 1] - edges[i], height);
    cairo_clip(cr);
    if (side->frame) {
      cairo_save(cr);
      draw_frame(self, cr, side);
      cairo_restore(cr);
    }
    if (side->label)
      tg_paint_plate(widget, cr, side->label, i, 0);
    cairo_restore(cr);
  }
  if (self->sides[1].renderer)
    tg_paint_divider(cr, edges[1], height);
  if (failure_of(self))
    tg_paint_plate(widget, cr, failure_of(self), 0.5, 0.4);
  if (gtk_widget_has_visible_focus(widget))
    gtk_render_focus(gtk_widget_get_style_context(widget), cr, 0, 0, width, height);
  self->is_drawn = TRUE;
  return FALSE;
}

static void refresh(TgCanvas *self)
{
  const char *description = failure_of(self);
  if (!description)
    description = _("Drag or use the arrow keys to pan. Scroll or use + and − to zoom.");
  AtkObject *accessible = gtk_widget_get_accessible(GTK_WIDGET(self));
  if (g_strcmp0(description, atk_object_get_description(accessible)) != 0)
    atk_object_set_description(accessible, description);
  self->is_drawn = FALSE;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void convert_anew(GtkWidget *widget)
{
  for (int i = 0; i < 2; i++)
    forget_surface(&TG_CANVAS(widget)->sides[i]);
  refresh(TG_CANVAS(widget));
}

void tg_canvas_set_converter(TgCanvas *canvas, TgFrameConverter *convert, gpointer data)
{
  canvas->convert = convert;
  canvas->convert_data = data;
  convert_anew(GTK_WIDGET(canvas));
}

static void resize_view(GtkWidget *widget)
{
  int device = gtk_widget_get_scale_factor(widget);
  tg_viewport_set_size(TG_CANVAS(widget)->viewport, device * gtk_widget_get_allocated_width(widget),
                       device * gtk_widget_get_allocated_height(widget));
}

static gboolean is_on_divider(TgCanvas *self, double x)
{
  return self->sides[1].renderer && fabs(x - divider_x(self)) <= DIVIDER_GRAB_DISTANCE;
}

static void move_divider(TgCanvas *self, double split)
{
  self->split = CLAMP(split, 0, 1);
  refresh(self);
}

static void update_cursor(TgCanvas *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  const char *name = self->drag == DRAG_PICTURE             ? "grabbing"
                     : is_on_divider(self, self->pointer_x) ? "col-resize"
                                                            : "grab";
  g_autoptr(GdkCursor) cursor = gdk_cursor_new_from_name(gtk_widget_get_display(widget), name);
  gdk_window_set_cursor(gtk_widget_get_window(widget), cursor);
}

static gboolean press_or_release(GtkWidget *widget, GdkEventButton *event)
{
  TgCanvas *self = TG_CANVAS(widget);
  if (event->button != GDK_BUTTON_PRIMARY && event->button != GDK_BUTTON_MIDDLE)
    return FALSE;
  gtk_widget_grab_focus(widget);
  if (event->type == GDK_BUTTON_RELEASE)
    self->drag = DRAG_NONE;
  else
    self->drag = is_on_divider(self, event->x) ? DRAG_DIVIDER : DRAG_PICTURE;
  self->pointer_x = event->x;
  self->pointer_y = event->y;
  update_cursor(self);
  return TRUE;
}

static gboolean move_pointer(GtkWidget *widget, GdkEventMotion *event)
{
  TgCanvas *self = TG_CANVAS(widget);
  int device = gtk_widget_get_scale_factor(widget);
  if (self->drag == DRAG_PICTURE)
    tg_viewport_pan(self->viewport, device * (self->pointer_x - event->x),
                    device * (self->pointer_y - event->y));
  else if (self->drag == DRAG_DIVIDER)
    move_divider(self, event->x / gtk_widget_get_allocated_width(widget));
  self->pointer_x = event->x;
  self->pointer_y = event->y;
  update_cursor(self);
  return TRUE;
}

static gboolean scroll(GtkWidget *widget, GdkEventScroll *event)
{
  TgCanvas *self = TG_CANVAS(widget);
  if (event->direction == GDK_SCROLL_SMOOTH)
    self->scrolled -= event->delta_y;
  else
    self->scrolled = (event->direction == GDK_SCROLL_UP) - (event->direction == GDK_SCROLL_DOWN);
  if (fabs(self->scrolled) < 1)
    return TRUE;
  int device = gtk_widget_get_scale_factor(widget);
  tg_viewport_step_zoom(self->viewport, self->scrolled > 0 ? 1 : -1,
                        device * (event->x - gtk_widget_get_allocated_width(widget) / 2.0),
                        device * (event->y - gtk_widget_get_allocated_height(widget) / 2.0));
  self->scrolled = 0;
  return TRUE;
}

static gboolean press_arrow(TgCanvas *self, const GdkEventKey *event)
{
  int dx = (event->keyval == GDK_KEY_Right) - (event->keyval == GDK_KEY_Left);
  int dy = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up);
  GeglRectangle view = tg_viewport_view(self->viewport);
  if (dx && event->state & GDK_SHIFT_MASK)
    move_divider(self, self->split + KEY_STEP * dx);
  else if (dx || dy)
    tg_viewport_pan(self->viewport, dx * round(KEY_STEP * view.width),
                    dy * round(KEY_STEP * view.height));
  return dx || dy;
}

static gboolean press_key(GtkWidget *widget, GdkEventKey *event)
{
  TgViewport *viewport = TG_CANVAS(widget)->viewport;
  gunichar key = gdk_keyval_to_unicode(event->keyval);
  if (key == '+' || key == '=' || key == '-')
    tg_viewport_step_zoom(viewport, key == '-' ? -1 : 1, 0, 0);
  else if (key == '0')
    tg_viewport_fit(viewport);
  else if (key >= '1' && key <= '8')
    tg_viewport_set_zoom(viewport, key - '0', 0, 0);
  else if (!press_arrow(TG_CANVAS(widget), event))
    return GTK_WIDGET_CLASS(tg_canvas_parent_class)->key_press_event(widget, event);
  return TRUE;
}

static void set_side(TgCanvas *self, Side *side, TgRenderer *renderer, const char *label)
{
  if (side->renderer)
    g_signal_handlers_disconnect_matched(side->renderer, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL,
                                         self);
  g_set_object(&side->renderer, renderer);
  g_free(side->label);
  side->label = g_strdup(label);
  forget_surface(side);
}

void tg_canvas_show(TgCanvas *canvas, TgRenderer *left, const char *left_label, TgRenderer *right,
                    const char *right_label)
{
  set_side(canvas, &canvas->sides[0], left, left_label);
  set_side(canvas, &canvas->sides[1], right, right_label);
  for (int i = 0; i < 2 && canvas->sides[i].renderer; i++)
    g_signal_connect_swapped(canvas->sides[i].renderer, "changed", G_CALLBACK(refresh), canvas);
  refresh(canvas);
}

GtkWidget *tg_canvas_new(TgSource *source, TgViewport *viewport)
{
  TgCanvas *self = g_object_new(tg_canvas_get_type(), NULL);
  GtkWidget *widget = GTK_WIDGET(self);
  self->viewport = g_object_ref(viewport);
  self->color_config = gimp_get_color_configuration();
  self->profile = tg_source_profile_new(source);
  self->srgb = gimp_color_profile_new_rgb_srgb();
  self->space = babl_format_get_space(gegl_buffer_get_format(tg_source_pixels(source)->buffer));
  g_signal_connect_object(viewport, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect(self, "size-allocate", G_CALLBACK(resize_view), NULL);
  g_signal_connect(self, "notify::scale-factor", G_CALLBACK(resize_view), NULL);
  gimp_widget_track_monitor(widget, G_CALLBACK(convert_anew), NULL, NULL);
  return widget;
}

static void dispose(GObject *object)
{
  TgCanvas *self = TG_CANVAS(object);
  for (int i = 0; i < 2; i++)
    set_side(self, &self->sides[i], NULL, NULL);
  g_clear_object(&self->viewport);
  g_clear_object(&self->color_config);
  g_clear_object(&self->profile);
  g_clear_object(&self->srgb);
  G_OBJECT_CLASS(tg_canvas_parent_class)->dispose(object);
}

static void tg_canvas_class_init(TgCanvasClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = dispose;
  widget_class->draw = draw;
  widget_class->button_press_event = press_or_release;
  widget_class->button_release_event = press_or_release;
  widget_class->motion_notify_event = move_pointer;
  widget_class->scroll_event = scroll;
  widget_class->key_press_event = press_key;
  gtk_widget_class_set_accessible_type(widget_class, tg_canvas_accessible_get_type());
}

static void tg_canvas_init(TgCanvas *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  self->split = 0.5;
  g_object_set(self, "can-focus", TRUE, "hexpand", TRUE, "vexpand", TRUE, NULL);
  gtk_widget_set_size_request(widget, MIN_SIDE, MIN_SIDE);
  gtk_widget_add_events(widget, GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK |
                                    GDK_POINTER_MOTION_MASK | GDK_SCROLL_MASK |
                                    GDK_SMOOTH_SCROLL_MASK);
  atk_object_set_name(gtk_widget_get_accessible(widget), _("Preview"));
  atk_object_set_role(gtk_widget_get_accessible(widget), ATK_ROLE_DRAWING_AREA);
}
