#include "renderer.h"

#include "job.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Less than this is rendered about as soon as a draft would be. */
#define MIN_PIXELS_FOR_DRAFT 0.6e6
/* While a slider is dragged every job is soon out of date. Were each cancelled at once, none would
 * ever be seen. */
#define GRACE_MILLISECONDS 250
/* For the same reason the real picture does not follow a draft until the slider has come to rest.
 */
#define REST_MILLISECONDS 80
/* In frame pixels: GEGL's downscaling reads around each. */
#define FILTER_MARGIN 2

struct _TgRenderer {
  GObject parent;
  TgSource *source;
  TgViewport *viewport;
  TgRecipe *recipe;
  GeglBuffer *picture; /* what was last made of the recipe at full size */
  TgFrame *frame;
  char *failure;

  TgJob *job;
  gboolean is_stale;    /* the recipe or view has changed since the last job began */
  gboolean has_drafted; /* the frame is a draft, and neither has changed since */
  guint start, grace;
};

G_DEFINE_FINAL_TYPE(TgRenderer, tg_renderer, G_TYPE_OBJECT)

static guint changed_signal;

static gboolean start_job(gpointer data);

/* Never at once, so that several changes together make one job. */
static void schedule(TgRenderer *self, guint milliseconds)
{
  g_clear_handle_id(&self->start, g_source_remove);
  if (!self->job)
    self->start = g_timeout_add_full(G_PRIORITY_HIGH_IDLE, milliseconds, start_job, self, NULL);
}

static void show(TgRenderer *self, TgFrame *frame, const char *failure)
{
  g_clear_pointer(&self->frame, tg_frame_unref);
  self->frame = frame;
  g_free(self->failure);
  self->failure = g_strdup(failure);
}

static void finish_job(TgJob *job, gpointer data)
{
  TgRenderer *self = data;
  self->job = NULL;
  g_clear_handle_id(&self->grace, g_source_remove);

  gboolean is_draft = job->draft_scale > 0;
  if (!is_draft && job->frame && job->recipe == self->recipe)
    g_set_object(&self->picture, job->picture);
  if (job->frame && self->recipe)
    show(self, g_steal_pointer(&job->frame), NULL);
  else if (job->error && !self->is_stale)
    show(self, NULL, job->error->message);
  self->has_drafted = is_draft && !self->is_stale;
  if (is_draft || self->is_stale)
    schedule(self, self->is_stale ? 0 : REST_MILLISECONDS);
  g_signal_emit(self, changed_signal, 0);
}

static void abandon_job(TgRenderer *self)
{
  g_clear_handle_id(&self->grace, g_source_remove);
  if (!self->job)
    return;
  self->job->finished = NULL;
  g_cancellable_cancel(self->job->cancellable);
  self->job = NULL;
}

/* Only the geometry. `shown` is empty if nothing is in view. */
static TgJob job_for_view(TgRenderer *self)
{
  double zoom = tg_viewport_zoom(self->viewport);
  GeglRectangle view = tg_viewport_view(self->viewport);
  const GeglRectangle *bounds = &self->recipe->bounds;
  TgJob job = {self->recipe, fmin(zoom, 1), .finished = finish_job, .data = self};
  job.shown = tg_intersection(tg_scale_outward(&view, job.scale / zoom),
                              tg_scale_inward(bounds, job.scale));
  GeglRectangle read = tg_padded(job.shown, job.scale < 1 ? FILTER_MARGIN : 0);
  job.area = tg_intersection(tg_scale_outward(&read, 1 / job.scale), *bounds);
  return job;
}

/* A power of two, for which GEGL keeps the source's reductions; 0 if a draft would save nothing. */
static double draft_scale(const TgJob *job)
{
  double scale = exp2(round(log2(job->scale)));
  double needed = (double)job->needed.width * job->needed.height;
  gboolean is_large = needed >= MIN_PIXELS_FOR_DRAFT;
  gboolean saves =
      scale < 1 || tg_recipe_coarsest_scale(job->recipe) < 1 ||
      (job->recipe->drafts_nearby && needed > 2.0 * job->area.width * job->area.height);
  return job->recipe->can_draft && is_large && saves ? scale : 0;
}

/* Returns FALSE if the job has to wait for the source. */
static gboolean prepare_job(TgRenderer *self, TgJob *job)
{
  if (self->picture && gegl_rectangle_contains(gegl_buffer_get_extent(self->picture), &job->area)) {
    job->picture = self->picture;
    return TRUE;
  }
  job->needed = self->recipe->needs(self->recipe, &job->area);
  job->draft_scale = self->has_drafted ? 0 : draft_scale(job);
  return tg_source_request(self->source, &job->needed);
}

static gboolean start_job(gpointer data)
{
  TgRenderer *self = data;
  self->start = 0;
  TgJob job = self->recipe ? job_for_view(self) : (TgJob){0};
  self->is_stale = FALSE;
  if (!self->recipe || gegl_rectangle_is_empty(&job.shown))
    show(self, NULL, NULL);
  else if (prepare_job(self, &job))
    self->job = tg_job_start(&job, tg_source_pixels(self->source));
  else if (tg_source_is_lost(self->source))
    show(self, NULL, _("The layer or channel no longer exists."));
  else
    self->is_stale = TRUE;
  if (!self->job)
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
  self->grace = 0;
  abandon_job(self);
  schedule(self, 0);
  return G_SOURCE_REMOVE;
}

static gboolean is_still_useful(TgRenderer *self, const TgJob *job)
{
  if (!self->recipe || job->recipe != self->recipe)
    return FALSE;
  TgJob next = job_for_view(self);
  return gegl_rectangle_contains(&job->area, &next.area);
}

static void invalidate(TgRenderer *self)
{
  if (self->job && !self->grace && !is_still_useful(self, self->job)) {
    if (self->has_drafted)
      abandon_job(self);
    else
      self->grace = g_timeout_add(GRACE_MILLISECONDS, end_grace, self);
  }
  gboolean was_stale = self->is_stale;
  self->is_stale = TRUE;
  self->has_drafted = FALSE;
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
  return renderer->job || renderer->start || renderer->is_stale;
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
  abandon_job(self);
  tg_jobs_release();
  g_clear_handle_id(&self->start, g_source_remove);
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
  tg_jobs_hold();
}
