#include "frame-request.h"

#include <glib/gi18n-lib.h>

static GThreadPool *draft_pool, *picture_pool;
static int holds;

static void free_request(gpointer data)
{
  TgFrameRequest *request = data;
  tg_recipe_unref(request->recipe);
  tg_pixels_clear(&request->pixels);
  g_object_unref(request->cancellable);
  g_clear_object(&request->picture);
  g_clear_pointer(&request->frame, tg_frame_unref);
  g_clear_error(&request->error);
  g_free(request);
}

static gboolean finish(gpointer data)
{
  TgFrameRequest *request = data;
  if (request->finished)
    request->finished(request, request->data);
  return G_SOURCE_REMOVE;
}

static GeglBuffer *render(TgFrameRequest *request)
{
  const TgRecipe *recipe = request->recipe;
  if (request->draft_scale == 0)
    return recipe->render(recipe, &request->pixels, &request->area, request->cancellable,
                          &request->error);
  TgPixels reduced = tg_pixels_reduce(&request->pixels, &request->needed, request->draft_scale);
  GeglRectangle area = tg_scale_inward(&request->area, request->draft_scale);
  GeglBuffer *picture =
      recipe->render(recipe, &reduced, &area, request->cancellable, &request->error);
  tg_pixels_clear(&reduced);
  return picture;
}

static void run(gpointer data, gpointer unused)
{
  (void)unused;
  TgFrameRequest *request = data;
  if (!request->picture && !g_cancellable_is_cancelled(request->cancellable))
    request->picture = render(request);
  if (request->picture && !g_cancellable_is_cancelled(request->cancellable)) {
    double picture_scale = request->draft_scale == 0 ? 1 : request->draft_scale;
    request->frame = tg_frame_new(request->picture, picture_scale, &request->shown, request->scale);
    if (!request->frame)
      request->error = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_FAILED, _("Not enough memory."));
  }
  g_idle_add_full(G_PRIORITY_HIGH_IDLE, finish, request, free_request);
}

TgFrameRequest *tg_frame_request_start(const TgFrameRequest *given, const TgPixels *pixels)
{
  TgFrameRequest *request = g_memdup2(given, sizeof *given);
  request->recipe = tg_recipe_ref(given->recipe);
  request->picture = given->picture ? g_object_ref(given->picture) : NULL;
  request->pixels = tg_pixels_share(pixels);
  request->cancellable = g_cancellable_new();
  g_thread_pool_push(request->draft_scale == 0 ? picture_pool : draft_pool, request, NULL);
  return request;
}

void tg_frame_threads_hold(void)
{
  if (holds++ > 0)
    return;
  draft_pool = g_thread_pool_new(run, NULL, 1, FALSE, NULL);
  picture_pool = g_thread_pool_new(run, NULL, 1, FALSE, NULL);
}

void tg_frame_threads_release(void)
{
  if (--holds > 0)
    return;
  g_thread_pool_free(g_steal_pointer(&draft_pool), FALSE, TRUE);
  g_thread_pool_free(g_steal_pointer(&picture_pool), FALSE, TRUE);
}
