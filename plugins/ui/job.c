#include "job.h"

#include <glib/gi18n-lib.h>

static GThreadPool *drafts, *pictures;
static int holds;

static void free_job(gpointer data)
{
  TgJob *job = data;
  tg_recipe_unref(job->recipe);
  tg_pixels_clear(&job->pixels);
  g_object_unref(job->cancellable);
  g_clear_object(&job->picture);
  g_clear_pointer(&job->frame, tg_frame_unref);
  g_clear_error(&job->error);
  g_free(job);
}

static gboolean finish(gpointer data)
{
  TgJob *job = data;
  if (job->finished)
    job->finished(job, job->data);
  return G_SOURCE_REMOVE;
}

static GeglBuffer *render(TgJob *job)
{
  const TgRecipe *recipe = job->recipe;
  if (job->draft_scale == 0)
    return recipe->render(recipe, &job->pixels, &job->area, job->cancellable, &job->error);
  TgPixels reduced = tg_pixels_reduce(&job->pixels, &job->needed, job->draft_scale);
  GeglRectangle area = tg_scale_inward(&job->area, job->draft_scale);
  GeglBuffer *picture = recipe->render(recipe, &reduced, &area, job->cancellable, &job->error);
  tg_pixels_clear(&reduced);
  return picture;
}

static void run(gpointer data, gpointer unused)
{
  (void)unused;
  TgJob *job = data;
  if (!job->picture && !g_cancellable_is_cancelled(job->cancellable))
    job->picture = render(job);
  if (job->picture && !g_cancellable_is_cancelled(job->cancellable)) {
    double picture_scale = job->draft_scale == 0 ? 1 : job->draft_scale;
    job->frame = tg_frame_new(job->picture, picture_scale, &job->shown, job->scale);
    if (!job->frame)
      job->error = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_FAILED, _("Not enough memory."));
  }
  g_idle_add_full(G_PRIORITY_HIGH_IDLE, finish, job, free_job);
}

TgJob *tg_job_start(const TgJob *plan, const TgPixels *pixels)
{
  TgJob *job = g_memdup2(plan, sizeof *plan);
  job->recipe = tg_recipe_ref(plan->recipe);
  job->picture = plan->picture ? g_object_ref(plan->picture) : NULL;
  job->pixels = tg_pixels_share(pixels);
  job->cancellable = g_cancellable_new();
  g_thread_pool_push(job->draft_scale == 0 ? pictures : drafts, job, NULL);
  return job;
}

void tg_jobs_hold(void)
{
  if (holds++ > 0)
    return;
  drafts = g_thread_pool_new(run, NULL, 1, FALSE, NULL);
  pictures = g_thread_pool_new(run, NULL, 1, FALSE, NULL);
}

void tg_jobs_release(void)
{
  if (--holds > 0)
    return;
  g_thread_pool_free(g_steal_pointer(&drafts), FALSE, TRUE);
  g_thread_pool_free(g_steal_pointer(&pictures), FALSE, TRUE);
}
