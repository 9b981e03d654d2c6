/* Side by side, split, difference, level lines and semigroup: two canvases on one viewport. */
#include "overlays.h"
#include "plots/diverging.h"
#include "recipes.h"
#include "report.h"
#include "ui/canvas.h"
#include "ui/rows.h"
#include "ui/zoom-bar.h"
#include "views.h"

#include <math.h>

#define LINE_WIDTH 1.4
/* As many lines as in Getreuer's figure 12. */
#define DEFAULT_LEVELS 9
#define MAX_LEVELS 49

G_DECLARE_FINAL_TYPE(TgPictureView, tg_picture_view, TG, PICTURE_VIEW, GtkBox)

typedef struct {
  GtkWidget *canvas;
  TgRenderer *renderer;
  TgPictureSpec spec;
  char *label;
  TgFrame *frame; /* the frame of differences from which `range` was found */
  double range;
} Pane;

struct _TgPictureView {
  GtkBox parent;
  TgScoreboard *scoreboard;
  TgSource *source;
  TgViewport *viewport;
  TgCompareView view;
  gboolean is_arranged;
  Pane panes[TG_SIDES];
  GtkWidget *spinner, *automatic, *gain, *levels;
};

G_DEFINE_FINAL_TYPE(TgPictureView, tg_picture_view, GTK_TYPE_BOX)

static gboolean shows_differences(const TgPictureView *self)
{
  return self->view == TG_VIEW_DIFFERENCE || self->view == TG_VIEW_SEMIGROUP;
}

static double range_of(const TgPictureView *self)
{
  return TG_LARGEST_RANGE / gtk_spin_button_get_value(GTK_SPIN_BUTTON(self->gain));
}

static cairo_surface_t *convert(const TgFrame *frame, gpointer data)
{
  TgPictureView *self = data;
  if (shows_differences(self))
    return tg_difference_surface_new(frame, range_of(self));
  /* A frame of an earlier view may be far larger than the screen. */
  GeglRectangle view = tg_viewport_view(self->viewport);
  double room =
      fmin((double)view.width / frame->area.width, (double)view.height / frame->area.height);
  int factor = (int)ceil(fmin(tg_viewport_zoom(self->viewport), room));
  return tg_level_surface_new(frame, MAX(factor, 1),
                              gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(self->levels)),
                              LINE_WIDTH * gtk_widget_get_scale_factor(GTK_WIDGET(self)));
}

static void convert_anew(TgPictureView *self)
{
  gboolean has_numbers = shows_differences(self) || self->view == TG_VIEW_LEVEL_LINES;
  for (int i = 0; i < TG_SIDES; i++)
    tg_canvas_set_converter(TG_CANVAS(self->panes[i].canvas), has_numbers ? convert : NULL, self);
}

static gboolean draw_legend(GtkWidget *canvas, cairo_t *cr, TgPictureView *self)
{
  if (self->view == TG_VIEW_LEVEL_LINES)
    tg_draw_level_legend(canvas, cr, tg_scoreboard_comparison(self->scoreboard));
  else if (self->view == TG_VIEW_DIFFERENCE)
    tg_draw_difference_legend(canvas, cr, _("B − A, in 8-bit levels"), range_of(self));
  else if (self->view == TG_VIEW_SEMIGROUP)
    tg_draw_difference_legend(canvas, cr, _("Ten blurs − one, in 8-bit levels"), range_of(self));
  return FALSE;
}

/* Both panes share the gain, or a small error would look like a large one. */
static void follow_frames(TgPictureView *self)
{
  g_object_set(self->spinner, "active", tg_picture_view_is_busy(GTK_WIDGET(self)), NULL);
  double range = 0;
  for (Pane *pane = self->panes; shows_differences(self) && pane < self->panes + TG_SIDES; pane++) {
    TgFrame *frame = tg_renderer_frame(pane->renderer);
    if (frame && frame != pane->frame) {
      g_clear_pointer(&pane->frame, tg_frame_unref);
      pane->frame = tg_frame_ref(frame);
      pane->range = tg_difference_range(frame);
    }
    range = fmax(range, frame ? pane->range : 0);
  }
  if (range > 0 && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->automatic)))
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->gain), TG_LARGEST_RANGE / range);
}

static TgPictureSpec spec_for(const TgComparison *comparison, TgSide side)
{
  const TgCandidate *sides = comparison->sides;
  TgCompareView view = comparison->view;
  if (view == TG_VIEW_SIDE_BY_SIDE || view == TG_VIEW_SPLIT)
    return (TgPictureSpec){TG_CONTENT_RESULT, {sides[side]}, comparison->conditions};
  if (view == TG_VIEW_SEMIGROUP)
    return (TgPictureSpec){TG_CONTENT_SEMIGROUP, {sides[side]}, comparison->conditions};
  if (side == TG_SIDE_A && (view == TG_VIEW_DIFFERENCE || view == TG_VIEW_LEVEL_LINES))
    return (TgPictureSpec){view == TG_VIEW_DIFFERENCE ? TG_CONTENT_DIFFERENCE
                                                      : TG_CONTENT_BRIGHTNESS,
                           {sides[TG_SIDE_A], sides[TG_SIDE_B]},
                           comparison->conditions};
  return (TgPictureSpec){.content = TG_CONTENT_NONE};
}

static void replace_renderer(TgPictureView *self, Pane *pane)
{
  g_autoptr(TgRenderer) old = pane->renderer;
  pane->renderer = tg_renderer_new(self->source, self->viewport);
  g_signal_connect_object(pane->renderer, "changed", G_CALLBACK(follow_frames), self,
                          G_CONNECT_SWAPPED);
}

static void show_spec(TgPictureView *self, Pane *pane, const TgPictureSpec *spec)
{
  /* A renderer keeps its last frame, which would be misread as another kind of content. */
  if (spec->content != pane->spec.content)
    replace_renderer(self, pane);
  else if (tg_picture_spec_equal(spec, &pane->spec))
    return;
  pane->spec = *spec;
  g_autoptr(TgRecipe) recipe = tg_spec_recipe_new(spec, tg_source_pixels(self->source));
  tg_renderer_set_recipe(pane->renderer, recipe);
}

static char *semigroup_label(TgScoreboard *scoreboard, TgSide side)
{
  const TgComparison *comparison = tg_scoreboard_comparison(scoreboard);
  const TgScore *score = tg_scoreboard_score(scoreboard, &comparison->sides[side]);
  double sigma = fmin(comparison->conditions.sigma, TG_MAX_SEMIGROUP_SIGMA);
  g_autofree char *title = tg_side_title(comparison, side);
  g_autofree char *rmse = tg_format_figure(TG_FIGURE_SEMIGROUP_RMSE,
                                           score ? score->figures[TG_FIGURE_SEMIGROUP_RMSE] : NAN);
  return g_strdup_printf(_("%s\nTen of σ = %.4g against one of %.4g\nRMSE %s levels"), title, sigma,
                         sigma * sqrt(TG_SEMIGROUP_STEPS), rmse);
}

static char *label_for(TgScoreboard *scoreboard, TgSide side)
{
  const TgComparison *comparison = tg_scoreboard_comparison(scoreboard);
  if (comparison->view == TG_VIEW_SEMIGROUP)
    return semigroup_label(scoreboard, side);
  if (comparison->view != TG_VIEW_DIFFERENCE)
    return comparison->view == TG_VIEW_LEVEL_LINES ? NULL : tg_side_title(comparison, side);
  g_autofree char *a = tg_side_title(comparison, TG_SIDE_A);
  g_autofree char *b = tg_side_title(comparison, TG_SIDE_B);
  return g_strjoin("\n", a, b, NULL);
}

static void arrange(TgPictureView *self)
{
  const Pane *a = &self->panes[TG_SIDE_A], *b = &self->panes[TG_SIDE_B];
  gboolean is_split = self->view == TG_VIEW_SPLIT;
  tg_canvas_show(TG_CANVAS(a->canvas), a->renderer, a->label, is_split ? b->renderer : NULL,
                 b->label);
  tg_canvas_show(TG_CANVAS(b->canvas), b->renderer, b->label, NULL, NULL);
  convert_anew(self);
  gtk_widget_set_visible(b->canvas, !is_split && b->spec.content != TG_CONTENT_NONE);
  gtk_widget_set_visible(self->automatic, shows_differences(self));
  gtk_widget_set_visible(self->gain, shows_differences(self));
  gtk_widget_set_visible(self->levels, self->view == TG_VIEW_LEVEL_LINES);
  self->is_arranged = TRUE;
}

static void follow_scoreboard(TgPictureView *self)
{
  const TgComparison *comparison = tg_scoreboard_comparison(self->scoreboard);
  gboolean has_changed = comparison->view != self->view || !self->is_arranged;
  self->view = comparison->view;
  for (TgSide side = 0; side < TG_SIDES; side++) {
    Pane *pane = &self->panes[side];
    TgPictureSpec spec = spec_for(comparison, side);
    show_spec(self, pane, &spec);
    g_autofree char *old_label = pane->label;
    pane->label = label_for(self->scoreboard, side);
    has_changed |= g_strcmp0(old_label, pane->label) != 0;
  }
  if (has_changed)
    arrange(self);
}

gboolean tg_picture_view_is_busy(GtkWidget *view)
{
  const Pane *panes = TG_PICTURE_VIEW(view)->panes;
  return tg_renderer_is_busy(panes[TG_SIDE_A].renderer) ||
         tg_renderer_is_busy(panes[TG_SIDE_B].renderer);
}

static GtkWidget *slider_new(TgPictureView *self, const char *label, const char *tooltip,
                             double value, double maximum, double gamma)
{
  GtkWidget *slider = tg_spin_scale_new(gtk_adjustment_new(value, 1, maximum, 1, 10, 0), label, 0);
  gimp_spin_scale_set_gamma(GIMP_SPIN_SCALE(slider), gamma);
  g_object_set(slider, "tooltip-text", tooltip, "no-show-all", TRUE, "width-request", 220, NULL);
  atk_object_set_name(gtk_widget_get_accessible(slider), label);
  g_signal_connect_swapped(slider, "value-changed", G_CALLBACK(convert_anew), self);
  return slider;
}

static GtkWidget *toolbar_new(TgPictureView *self)
{
  self->spinner = gtk_spinner_new();
  self->levels = slider_new(self, _("Levels"), _("How many even steps of brightness get a line"),
                            DEFAULT_LEVELS, MAX_LEVELS, 1);
  self->gain = slider_new(self, _("Gain"), _("Full color stands for 255 levels divided by this"), 1,
                          TG_LARGEST_RANGE / TG_SMALLEST_RANGE, 6);
  gtk_spin_button_set_digits(GTK_SPIN_BUTTON(self->gain), 2);
  self->automatic = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Au_tomatic gain"),
                                 "use-underline", TRUE, "active", TRUE, "no-show-all", TRUE, NULL);
  g_object_bind_property(self->automatic, "active", self->gain, "sensitive",
                         G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
  g_signal_connect_swapped(self->automatic, "toggled", G_CALLBACK(follow_frames), self);

  GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  gtk_container_add(GTK_CONTAINER(bar), tg_zoom_bar_new(self->viewport));
  gtk_container_add(GTK_CONTAINER(bar), self->spinner);
  gtk_box_pack_end(GTK_BOX(bar), self->levels, FALSE, FALSE, 0);
  gtk_box_pack_end(GTK_BOX(bar), self->gain, FALSE, FALSE, 0);
  gtk_box_pack_end(GTK_BOX(bar), self->automatic, FALSE, FALSE, 0);
  return bar;
}

GtkWidget *tg_picture_view_new(TgScoreboard *scoreboard, TgSource *source)
{
  TgPictureView *self = g_object_new(tg_picture_view_get_type(), "orientation",
                                     GTK_ORIENTATION_VERTICAL, "spacing", TG_SPACING / 2, NULL);
  self->scoreboard = scoreboard;
  self->source = source;
  self->viewport = tg_viewport_new(tg_source_pixels(source));
  GtkWidget *row = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "spacing", TG_SPACING, NULL);
  for (Pane *pane = self->panes; pane < self->panes + TG_SIDES; pane++) {
    replace_renderer(self, pane);
    pane->canvas = tg_canvas_new(source, self->viewport);
    g_signal_connect_after(pane->canvas, "draw", G_CALLBACK(draw_legend), self);
    gtk_container_add(GTK_CONTAINER(row), pane->canvas);
  }
  gtk_widget_set_no_show_all(self->panes[TG_SIDE_B].canvas, TRUE);
  gtk_box_pack_start(GTK_BOX(self), row, TRUE, TRUE, 0);
  gtk_box_pack_start(GTK_BOX(self), toolbar_new(self), FALSE, FALSE, 0);
  g_signal_connect_object(scoreboard, "changed", G_CALLBACK(follow_scoreboard), self,
                          G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

static void finalize(GObject *object)
{
  TgPictureView *self = TG_PICTURE_VIEW(object);
  for (Pane *pane = self->panes; pane < self->panes + TG_SIDES; pane++) {
    g_clear_object(&pane->renderer);
    g_clear_pointer(&pane->frame, tg_frame_unref);
    g_free(pane->label);
  }
  g_object_unref(self->viewport);
  G_OBJECT_CLASS(tg_picture_view_parent_class)->finalize(object);
}

static void tg_picture_view_class_init(TgPictureViewClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
}

static void tg_picture_view_init(TgPictureView *self)
{
  (void)self;
}
