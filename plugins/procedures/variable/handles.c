#include "handles.h"

#include "../arguments.h"
#include "guides.h"
#include "map-row.h"

#include <math.h>

#define KEY "truegauss-handles"
/* A press that moves further than this pans the picture, and is no click. */
#define CLICK_DISTANCE 3
/* The share of the view by which an arrow key moves the center or the focus. */
#define KEY_STEP 0.01
/* The smallest such move, as a share of the layer. The sliders would round a smaller one away. */
#define LEAST_STEP 0.001
/* With Ctrl, a drag turns the shape in steps of this many degrees. */
#define ANGLE_STEP 15

typedef struct {
  TgFilterDialog *dialog;
  GtkWidget *canvas;
  GtkToggleButton *is_shown;
  TgGuide dragged;
  double pressed_x, pressed_y;
  gboolean may_click;
  /* Where the focus was last picked, as shares of the layer, and the depth there; else NaN. */
  double picked_x, picked_y, picked_depth;
} Handles;

static TgGuides guides_of(const Handles *self)
{
  g_autofree TgVariableSettings *settings =
      tg_settings_from_config(&tg_variable_filter.list, self->dialog->config);
  TgViewport *viewport = tg_preview_viewport(self->dialog->preview);
  GeglRectangle view = tg_viewport_view(viewport),
                layer = tg_source_pixels(self->dialog->source)->bounds;
  double device = gtk_widget_get_scale_factor(self->canvas),
         zoom = tg_viewport_zoom(viewport) / device;
  return (TgGuides){*settings, -view.x / device, -view.y / device, layer.width * zoom,
                    layer.height * zoom};
}

static gboolean has_guides(const Handles *self, const TgGuides *guides)
{
  return gtk_toggle_button_get_active(self->is_shown) && guides->settings.shape != TG_SHAPE_MAP;
}

static gboolean draw(Handles *self, cairo_t *cr)
{
  TgGuides guides = guides_of(self);
  if (has_guides(self, &guides))
    tg_draw_guides(&guides, cr);
  else if (gtk_toggle_button_get_active(self->is_shown) &&
           guides.settings.focus == self->picked_depth)
    tg_draw_crosshair(cr, guides.x + self->picked_x * guides.width,
                      guides.y + self->picked_y * guides.height);
  return GDK_EVENT_PROPAGATE;
}

/* Only what has changed is set, rounded as its slider shows it, since each setting costs an
 * update. */
static void move(Handles *self, const TgGuides *before, TgGuide guide, double x, double y,
                 gboolean snaps)
{
  TgGuides after = *before;
  tg_move_guide(&after, guide, x, y);
  if (snaps && guide == TG_GUIDE_ANGLE)
    after.settings.angle = ANGLE_STEP * round(after.settings.angle / ANGLE_STEP);
  for (const TgParameter *const *p = tg_variable_filter.list.parameters; *p; p++) {
    double value = tg_parameter_get(*p, &after.settings), unit = pow(10, (*p)->digits);
    if (value != tg_parameter_get(*p, &before->settings))
      g_object_set(self->dialog->config, (*p)->name,
                   CLAMP(round(value * unit) / unit, (*p)->minimum, (*p)->maximum), NULL);
  }
}

static void focus_at(Handles *self, const TgGuides *guides, double x, double y)
{
  TgMap map = tg_map_row_settle(g_hash_table_lookup(self->dialog->rows, "map"));
  if (!map.buffer)
    return;
  const GeglRectangle *layer = &tg_source_pixels(self->dialog->source)->bounds;
  self->picked_x = CLAMP((x - guides->x) / guides->width, 0, 1);
  self->picked_y = CLAMP((y - guides->y) / guides->height, 0, 1);
  TgRect pixel = {MIN((int)(self->picked_x * layer->width), layer->width - 1),
                  MIN((int)(self->picked_y * layer->height), layer->height - 1), 1, 1};
  TgMapReader reader = tg_map_reader(&map, 1, 0, 0);
  float depth;
  tg_read_map(&reader, &pixel, &depth, sizeof depth);
  self->picked_depth = depth > 0 ? MIN(depth, 1) : 0;
  g_object_set(self->dialog->config, "focus", self->picked_depth, NULL);
}

static gboolean press(Handles *self, const GdkEventButton *event)
{
  if (event->button != GDK_BUTTON_PRIMARY)
    return GDK_EVENT_PROPAGATE;
  TgGuides guides = guides_of(self);
  self->dragged =
      has_guides(self, &guides) ? tg_guide_at(&guides, event->x, event->y) : TG_GUIDE_NONE;
  self->may_click = guides.settings.shape == TG_SHAPE_MAP;
  self->pressed_x = event->x;
  self->pressed_y = event->y;
  gtk_widget_grab_focus(self->canvas);
  return self->dragged != TG_GUIDE_NONE;
}

static gboolean release(Handles *self, const GdkEventButton *event)
{
  if (event->button != GDK_BUTTON_PRIMARY)
    return GDK_EVENT_PROPAGATE;
  TgGuides guides = guides_of(self);
  if (self->may_click)
    focus_at(self, &guides, event->x, event->y);
  self->dragged = TG_GUIDE_NONE;
  self->may_click = FALSE;
  return GDK_EVENT_PROPAGATE;
}

static gboolean follow_pointer(Handles *self, const GdkEventMotion *event)
{
  TgGuides guides = guides_of(self);
  if (hypot(event->x - self->pressed_x, event->y - self->pressed_y) > CLICK_DISTANCE)
    self->may_click = FALSE;
  if (self->dragged != TG_GUIDE_NONE) {
    move(self, &guides, self->dragged, event->x, event->y, event->state & GDK_CONTROL_MASK);
    return GDK_EVENT_STOP;
  }
  gboolean is_panning = event->state & (GDK_BUTTON1_MASK | GDK_BUTTON2_MASK);
  TgGuide guide =
      has_guides(self, &guides) ? tg_guide_at(&guides, event->x, event->y) : TG_GUIDE_NONE;
  if (is_panning || (guide == TG_GUIDE_NONE && guides.settings.shape != TG_SHAPE_MAP))
    return GDK_EVENT_PROPAGATE;
  g_autoptr(GdkCursor) cursor = gdk_cursor_new_from_name(
      gtk_widget_get_display(self->canvas), guide == TG_GUIDE_NONE ? "crosshair" : "move");
  gdk_window_set_cursor(gtk_widget_get_window(self->canvas), cursor);
  return GDK_EVENT_STOP;
}

static gboolean press_key(Handles *self, const GdkEventKey *event)
{
  int dx = (event->keyval == GDK_KEY_Right) - (event->keyval == GDK_KEY_Left);
  int dy = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up);
  if (!(event->state & GDK_CONTROL_MASK) || (dx == 0 && dy == 0))
    return GDK_EVENT_PROPAGATE;
  TgGuides guides = guides_of(self);
  gboolean has_map = guides.settings.shape == TG_SHAPE_MAP;
  double step = MAX(KEY_STEP * gtk_widget_get_allocated_width(self->canvas),
                    LEAST_STEP * MAX(guides.width, guides.height));
  double x = guides.x + (has_map ? self->picked_x : guides.settings.x) * guides.width + dx * step;
  double y = guides.y + (has_map ? self->picked_y : guides.settings.y) * guides.height + dy * step;
  if (has_map)
    focus_at(self, &guides, x, y);
  else
    move(self, &guides, TG_GUIDE_CENTER, x, y, FALSE);
  return GDK_EVENT_STOP;
}

void tg_add_handles(TgFilterDialog *dialog, GtkToggleButton *is_shown)
{
  GtkWidget *canvas = tg_preview_canvas(dialog->preview);
  Handles *self = g_new(Handles, 1);
  *self =
      (Handles){dialog, canvas, is_shown, .picked_x = 0.5, .picked_y = 0.5, .picked_depth = NAN};
  g_object_set_data_full(G_OBJECT(canvas), KEY, self, g_free);
  g_signal_connect_data(canvas, "draw", G_CALLBACK(draw), self, NULL,
                        G_CONNECT_AFTER | G_CONNECT_SWAPPED);
  g_signal_connect_swapped(canvas, "button-press-event", G_CALLBACK(press), self);
  g_signal_connect_swapped(canvas, "button-release-event", G_CALLBACK(release), self);
  g_signal_connect_swapped(canvas, "motion-notify-event", G_CALLBACK(follow_pointer), self);
  g_signal_connect_swapped(canvas, "key-press-event", G_CALLBACK(press_key), self);
  g_signal_connect_object(dialog->config, "notify", G_CALLBACK(gtk_widget_queue_draw), canvas,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(is_shown, "toggled", G_CALLBACK(gtk_widget_queue_draw), canvas,
                          G_CONNECT_SWAPPED);
}
