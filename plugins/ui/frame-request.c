#include "frame-request.h"

#include <glib/gi18n-lib.h>

TgFrameRequest *tg_frame_request_new(const TgFrameRequest *given, const TgPixels *pixels)
{
  TgFrameRequest *request = g_memdup2(given, sizeof *given);
  request->recipe = tg_recipe_ref(given->recipe);
  request->picture = given->picture ? g_object_ref(given->picture) : NULL;
  request->pixels = tg_pixels_share(pixels);
  return request;
}

static GeglBuffer *render(const TgFrameRequest *self, GCancellable *cancellable, GError **error)
{
  const TgRecipe *recipe = self->recipe;
  if (self->draft_scale == 0)
    return recipe->render(recipe, &self->pixels, &self->area, cancellable, error);
  TgPixels reduced = tg_pixels_reduce(&self->pixels, &self->needed, self->draft_scale);
  GeglRectangle area = tg_scale_inward(&self->area, self->draft_scale);
  GeglBuffer *picture = recipe->render(recipe, &reduced, &area, cancellable, error);
  tg_pixels_clear(&reduced);
  return picture;
}

void tg_frame_request_run(gpointer request, GCancellable *cancellable, GError **error)
{
  /* Each request may take all the memory that is allowed, so they run one at a time. Drafts are
   * small, and have their own lock so that they never wait for a full-size picture. */
  static GMutex picture_lock, draft_lock;
  TgFrameRequest *self = request;
  gboolean is_draft = self->draft_scale > 0;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(is_draft ? &draft_lock : &picture_lock);
  if (!self->picture && !g_cancellable_is_cancelled(cancellable))
    self->picture = render(self, cancellable, error);
  if (!self->picture || g_cancellable_is_cancelled(cancellable))
    return;
  self->frame =
      tg_frame_new(self->picture, is_draft ? self->draft_scale : 1, &self->shown, self->scale);
  if (!self->frame)
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("Not enough memory."));
}

void tg_frame_request_free(gpointer request)
{
  TgFrameRequest *self = request;
  tg_recipe_unref(self->recipe);
  tg_pixels_clear(&self->pixels);
  g_clear_object(&self->picture);
  g_clear_pointer(&self->frame, tg_frame_unref);
  g_free(self);
}
