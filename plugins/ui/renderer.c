#include "renderer.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Less than this is rendered as soon as a draft would be. */
#define MIN_PIXELS_FOR_DRAFT 1.5e6
/* While a slider is dragged every job is soon out of date. Were each cancelled at once, none would
 * ever be seen. */
#define GRACE_MILLISECONDS 250
/* In frame pixels: GEGL's downscaling reads around each. */
#define FILTER_MARGIN 2

typedef struct {
  TgRenderer *renderer; /* NULL once that is gone; for the main thread only */
  TgRecipe *recipe;
  TgPixels pixels;
  GCancellable *cancellable;
  double scale, draft_scale;  /* the latter is 1 for the real picture */
  GeglRectangle shown;        /* at `scale` */
  GeglRectangle area, needed; /* of the picture and of the source, at full size */
  gboolean follows_draft;

  GeglBuffer *picture;
  TgFrame *frame;
  GError *error;
} Job;

struct _TgRenderer {
  GObject parent;
  TgSource *source;
  TgViewport *viewport;
  TgRecipe *recipe;
  GeglBuffer *picture; /* what was last made of the recipe at full size */
  TgFrame *frame;
  char *failure;

  Job *job;
  gboolean is_stale;    /* the recipe or view has changed since the last job began */
  gboolean has_drafted; /* the last job was a draft, and neither has changed since */
  guint idle, grace;
};

G_DEFINE_FINAL_TYPE(TgRenderer, tg_renderer, G_TYPE_OBJECT)

static guint changed_signal;
static GThreadPool *worker;
static int renderer_count;

static void schedule(TgRenderer *self);

static void free_job(gpointer data)
{
  Job *job = data;
  tg_recipe_unref(job->recipe);
  tg_pixels_clear(&job->pixels);
  g_object_unref(job->cancellable);
  g_clear_object(&job->picture);
  g_clear_pointer(&job->frame, tg_frame_unref);
  g_clear_error(&job->error);
  g_free(job);
}

static void show(TgRenderer *self, TgFrame *frame, const char *failure)
{
  g_clear_pointer(&self->frame, tg_frame_unref);
  self->frame = frame;
  g_free(self->failure);
  self->failure = g_strdup(failure);
}

static gboolean finish_job(gpointer data)
{
  Job *job = data;
  TgRenderer *self = job->renderer;
  if (!self)
    return G_SOURCE_REMOVE;
  self->job = NULL;
  g_clear_handle_id(&self->grace, g_source_remove);

  gboolean is_draft = job->draft_scale < 1;
  if (!is_draft && job->frame && job->recipe == self->recipe)
    g_set_object(&self->picture, job->picture);
  if (job->frame && self->recipe)
    show(self, g_steal_pointer(&job->frame), NULL);
  else if (job->error && !self->is_stale)
    show(self, NULL, job->error->message);
  self->has_drafted = is_draft && !self->is_stale;
  if (is_draft || self->is_stale)
    schedule(self);
  g_signal_emit(self, changed_signal, 0);
  return G_SOURCE_REMOVE;
}

static GeglBuffer *render_picture(Job *job)
{
  const TgRecipe *recipe = job->recipe;
  if (job->draft_scale == 1)
    return recipe->render(recipe, &job->pixels, &job->area, job->cancellable, &job->error);
  TgPixels reduced = tg_pixels_reduce(&job->pixels, &job->needed, job->draft_scale);
  GeglRectangle area = tg_scale_inward(&job->area, job->draft_scale);
  GeglBuffer *picture = recipe->render(recipe, &reduced, &area, job->cancellable, &job->error);
  tg_pixels_clear(&reduced);
  return picture;
}

static void run_job(gpointer data, gpointer unused)
{
  (void)unused;
  Job *job = data;
  if (!job->picture && !g_cancellable_is_cancelled(job->cancellable))
    job->picture = render_picture(job);
  if (job->picture && !g_cancellable_is_cancelled(job->cancellable)) {
    job->frame = tg_frame_new(job->picture, job->draft_scale, &job->shown, job->scale);
    if (!job->frame)
      job->error = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_FAILED, _("Not enough memory."));
  }
  g_idle_add_full(G_PRIORITY_HIGH_IDLE, finish_job, job, free_job);
}

/* Only the geometry. `shown` is empty if nothing is in view. */
static Job job_for_view(TgRenderer *self)
{
  double zoom = tg_viewport_zoom(self->viewport);
  GeglRectangle view = tg_viewport_view(self->viewport);
  const GeglRectangle *bounds = &self->recipe->bounds;
  Job job = {.scale = fmin(zoom, 1), .draft_scale = 1};
  job.shown = tg_intersection(tg_scale_outward(&view, job.scale / zoom),
                              tg_scale_inward(bounds, job.scale));
  GeglRectangle read = tg_padded(job.shown, job.scale < 1 ? FILTER_MARGIN : 0);
  job.area = tg_intersection(tg_scale_outward(&read, 1 / job.scale), *bounds);
  return job;
}

/* Returns FALSE if the job has to wait for the source. */
static gboolean prepare_job(TgRenderer *self, Job *job)
{
  if (self->picture && gegl_rectangle_contains(gegl_buffer_get_extent(self->picture), &job->area)) {
    job->picture = g_object_ref(self->picture);
    return TRUE;
  }
  job->needed = self->recipe->needs(self->recipe, &job->area);
  job->follows_draft = self->has_drafted;
  if (self->recipe->can_draft && !self->has_drafted &&
      (double)job->needed.width * job->needed.height >= MIN_PIXELS_FOR_DRAFT)
    job->draft_scale = exp2(ceil(log2(job->scale)));
  return tg_source_request(self->source, &job->needed);
}

static void submit(TgRenderer *self, Job *job)
{
  job->renderer = self;
  job->recipe = tg_recipe_ref(self->recipe);
  job->cancellable = g_cancellable_new();
  job->pixels = *tg_source_pixels(self->source);
  g_object_ref(job->pixels.buffer);
  if (job->pixels.selection)
    g_object_ref(job->pixels.selection);
  self->job = g_memdup2(job, sizeof *job);
  g_thread_pool_push(worker, self->job, NULL);
}

static gboolean start_job(gpointer data)
{
  TgRenderer *self = data;
  self->idle = 0;
  Job job = self->recipe ? job_for_view(self) : (Job){0};
  self->is_stale = FALSE;
  if (gegl_rectangle_is_empty(&job.shown))
    show(self, NULL, NULL);
  else if (prepare_job(self, &job))
    submit(self, &job);
  else if (tg_source_is_lost(self->source))
    show(self, NULL, _("The layer or channel no longer exists."));
  else
    self->is_stale = TRUE;
  g_signal_emit(self, changed_signal, 0);
  return G_SOURCE_REMOVE;
}

/* In an idle, so that several changes at once make one job. */
static void schedule(TgRenderer *self)
{
  if (!self->idle && !self->job)
    self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, start_job, self, NULL);
}

static void resume(TgRenderer *self)
{
  if (self->is_stale)
    schedule(self);
}

static gboolean end_grace(gpointer data)
{
  TgRenderer *self = data;
  self->grace = 0;
  g_cancellable_cancel(self->job->cancellable);
  return G_SOURCE_REMOVE;
}

static gboolean is_still_useful(TgRenderer *self, const Job *job)
{
  if (job->recipe != self->recipe)
    return FALSE;
  Job next = job_for_view(self);
  return gegl_rectangle_contains(&job->area, &next.area);
}

static void invalidate(TgRenderer *self)
{
  self->is_stale = TRUE;
  self->has_drafted = FALSE;
  if (!self->job)
    schedule(self);
  else if (!self->grace && !is_still_useful(self, self->job))
    self->grace = g_timeout_add(self->job->follows_draft ? 0 : GRACE_MILLISECONDS, end_grace, self);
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
  return renderer->job || renderer->idle || renderer->is_stale;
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
  if (self->job) {
    self->job->renderer = NULL;
    g_cancellable_cancel(self->job->cancellable);
  }
  /* The plug-in must not exit under a running job. */
  if (--renderer_count == 0)
    g_thread_pool_free(g_steal_pointer(&worker), FALSE, TRUE);
  g_clear_handle_id(&self->idle, g_source_remove);
  g_clear_handle_id(&self->grace, g_source_remove);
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
  if (renderer_count++ == 0)
    worker = g_thread_pool_new(run_job, NULL, 1, FALSE, NULL);
}
