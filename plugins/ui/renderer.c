#include "renderer.h"

#include "background.h"
#include "frame-request.h"

#include <math.h>

/* Fewer pixels than this are rendered about as quickly as a draft would be. */
#define MIN_PIXELS_FOR_DRAFT 0.6e6
/* An outdated request may run on for this long. While a slider is dragged every request is soon
 * outdated, and if each were cancelled at once the preview would never move. */
#define GRACE_MILLISECONDS 250
/* The final picture waits this long after a draft, in case the slider is still moving. */
#define REST_MILLISECONDS 80
/* GEGL's downscaling reads this many of the frame's pixels beyond the area that it is asked for. */
#define FILTER_MARGIN 2

struct _TgRenderer {
  GObject parent;
  TgSource *source;
  TgViewport *viewport;
  TgRecipe *recipe;
  GeglBuffer *picture; /* what was last made of the recipe at full size */
  TgFrame *frame;
  char *failure;

  GCancellable *work;
  TgFrameRequest *request; /* the data of that work */
  gboolean is_stale;       /* the recipe or view has changed since the last request began */
  /* Whether the frame is a draft of the present recipe and view, and whether it is the last draft
   * before the final picture. */
  gboolean has_any_draft, has_last_draft;
  guint start_timeout, grace_timeout;
};

G_DEFINE_FINAL_TYPE(TgRenderer, tg_renderer, G_TYPE_OBJECT)

static guint changed_signal;

static gboolean start_request(gpointer data);

/* Even 0 ms goes through the main loop, so that several changes together make one request. */
static void schedule(TgRenderer *self, guint milliseconds)
{
  g_clear_handle_id(&self->start_timeout, g_source_remove);
  if (!self->request)
    self->start_timeout =
        g_timeout_add_full(G_PRIORITY_HIGH_IDLE, milliseconds, start_request, self, NULL);
}

static void show(TgRenderer *self, TgFrame *frame, const char *failure)
{
  g_clear_pointer(&self->frame, tg_frame_unref);
  self->frame = frame;
  g_free(self->failure);
  self->failure = g_strdup(failure);
}

static void finish_request(gpointer renderer, gpointer data, const GError *error)
{
  TgRenderer *self = renderer;
  TgFrameRequest *request = data;
  self->request = NULL;
  g_clear_handle_id(&self->grace_timeout, g_source_remove);

  gboolean is_draft = request->draft_scale > 0;
  if (!is_draft && request->frame && request->recipe == self->recipe)
    g_set_object(&self->picture, request->picture);
  if (request->frame && self->recipe)
    show(self, g_steal_pointer(&request->frame), NULL);
  else if (error && !self->is_stale)
    show(self, NULL, error->message);
  self->has_any_draft = is_draft && !self->is_stale;
  self->has_last_draft = self->has_any_draft && !request->is_half_size;
  if (is_draft || self->is_stale)
    schedule(self, self->is_stale ? 0 : REST_MILLISECONDS);
  g_signal_emit(self, changed_signal, 0);
}

static void abandon_request(TgRenderer *self)
{
  g_clear_handle_id(&self->grace_timeout, g_source_remove);
  tg_cancel_work(&self->work);
  self->request = NULL;
}

/* Leaves `needed` and `draft_scale` unset. `shown` is empty if nothing is in view. */
static TgFrameRequest request_for_view(TgRenderer *self)
{
  double zoom = tg_viewport_zoom(self->viewport);
  GeglRectangle view = tg_viewport_view(self->viewport);
  const GeglRectangle *bounds = &self->recipe->bounds;
  TgFrameRequest request = {self->recipe, .scale = fmin(zoom, 1)};
  request.shown = tg_intersection(tg_scale_outward(&view, request.scale / zoom),
                                  tg_scale_inward(bounds, request.scale));
  GeglRectangle read = tg_padded(request.shown, request.scale < 1 ? FILTER_MARGIN : 0);
  request.area = tg_intersection(tg_scale_outward(&read, 1 / request.scale), *bounds);
  return request;
}

static gboolean is_large(const TgFrameRequest *request)
{
  return (double)request->needed.width * request->needed.height >= MIN_PIXELS_FOR_DRAFT;
}

/* Asks for a draft at half the zoom, which the canvas enlarges. The area grows by one of the
 * draft's pixels, so that they cover the view. */
static void make_half_size(TgFrameRequest *request)
{
  request->is_half_size = TRUE;
  request->scale = request->draft_scale = exp2(round(log2(request->scale))) / 2;
  const TgRecipe *recipe = request->recipe;
  request->area =
      tg_intersection(tg_padded(request->area, (int)(1 / request->scale)), recipe->bounds);
  request->needed = recipe->needs(recipe, &request->area);
  request->shown = tg_scale_inward(&request->area, request->scale);
}

/* Returns a power of two, since GEGL caches those reductions, or 0 if a draft saves no time. */
static double draft_scale(const TgFrameRequest *request)
{
  double scale = exp2(round(log2(request->scale)));
  double needed = (double)request->needed.width * request->needed.height;
  gboolean saves =
      scale < 1 || tg_recipe_coarsest_scale(request->recipe) < 1 ||
      (request->recipe->drafts_nearby && needed > 2.0 * request->area.width * request->area.height);
  return request->recipe->can_draft && is_large(request) && saves ? scale : 0;
}

/* Returns FALSE if the source has yet to load the pixels. */
static gboolean prepare_request(TgRenderer *self, TgFrameRequest *request)
{
  if (self->picture &&
      gegl_rectangle_contains(gegl_buffer_get_extent(self->picture), &request->area)) {
    request->picture = self->picture;
    return TRUE;
  }
  request->needed = self->recipe->needs(self->recipe, &request->area);
  if (!self->has_any_draft && self->recipe->drafts_twice && is_large(request))
    make_half_size(request);
  else
    request->draft_scale = self->has_last_draft ? 0 : draft_scale(request);
  return tg_source_request(self->source, &request->needed);
}

static void send_request(TgRenderer *self, const TgFrameRequest *request)
{
  static const TgWork work = {tg_frame_request_run, finish_request, tg_frame_request_free};
  self->request = tg_frame_request_new(request, tg_source_pixels(self->source));
  tg_start_work(&work, self->request, self, &self->work);
}

static gboolean start_request(gpointer data)
{
  TgRenderer *self = data;
  self->start_timeout = 0;
  TgFrameRequest request = self->recipe ? request_for_view(self) : (TgFrameRequest){0};
  self->is_stale = FALSE;
  if (!self->recipe || gegl_rectangle_is_empty(&request.shown))
    show(self, NULL, NULL);
  else if (prepare_request(self, &request))
    send_request(self, &request);
  else if (tg_source_failure(self->source))
    show(self, NULL, tg_source_failure(self->source));
  else
    self->is_stale = TRUE;
  if (!self->request)
    g_signal_emit(self, changed_signal, 0);
  return G_SOURCE_REMOVE;
}

static void resume(TgRenderer *self)
{
  if (self->is_stale)
    schedule(self, 0);
}

static gboolean end_grace(gpointer data)
{
  TgRenderer *self = data;
  self->grace_timeout = 0;
  abandon_request(self);
  schedule(self, 0);
  return G_SOURCE_REMOVE;
}

static gboolean is_still_useful(TgRenderer *self, const TgFrameRequest *request)
{
  if (!self->recipe || request->recipe != self->recipe)
    return FALSE;
  TgFrameRequest next = request_for_view(self);
  return gegl_rectangle_contains(&request->area, &next.area);
}

static void invalidate(TgRenderer *self)
{
  if (self->request && !self->grace_timeout && !is_still_useful(self, self->request)) {
    if (self->has_any_draft)
      abandon_request(self);
    else
      self->grace_timeout = g_timeout_add(GRACE_MILLISECONDS, end_grace, self);
  }
  gboolean was_stale = self->is_stale;
  self->is_stale = TRUE;
  self->has_last_draft = self->has_any_draft = FALSE;
  schedule(self, 0);
  if (!was_stale)
    g_signal_emit(self, changed_signal, 0);
}

void tg_renderer_set_recipe(TgRenderer *renderer, TgRecipe *recipe)
{
  TgRecipe *old = renderer->recipe;
  renderer->recipe = recipe ? tg_recipe_ref(recipe) : NULL;
  g_clear_pointer(&old, tg_recipe_unref);
  g_clear_object(&renderer->picture);
  invalidate(renderer);
}

TgFrame *tg_renderer_frame(TgRenderer *renderer)
{
  return renderer->frame;
}

const char *tg_renderer_failure(TgRenderer *renderer)
{
  return renderer->failure;
}

gboolean tg_renderer_is_busy(TgRenderer *renderer)
{
  return renderer->request || renderer->start_timeout || renderer->is_stale;
}

TgRenderer *tg_renderer_new(TgSource *source, TgViewport *viewport)
{
  TgRenderer *self = g_object_new(tg_renderer_get_type(), NULL);
  self->source = g_object_ref(source);
  self->viewport = g_object_ref(viewport);
  g_signal_connect_object(source, "loaded", G_CALLBACK(resume), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(viewport, "changed", G_CALLBACK(invalidate), self, G_CONNECT_SWAPPED);
  return self;
}

static void finalize(GObject *object)
{
  TgRenderer *self = TG_RENDERER(object);
  abandon_request(self);
  g_clear_handle_id(&self->start_timeout, g_source_remove);
  show(self, NULL, NULL);
  g_clear_object(&self->picture);
  g_clear_pointer(&self->recipe, tg_recipe_unref);
  g_object_unref(self->source);
  g_object_unref(self->viewport);
  G_OBJECT_CLASS(tg_renderer_parent_class)->finalize(object);
}

static void tg_renderer_class_init(TgRendererClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
  changed_signal = g_signal_new("changed", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
}

static void tg_renderer_init(TgRenderer *self)
{
  (void)self;
}
