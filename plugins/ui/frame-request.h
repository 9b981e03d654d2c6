/* A request to make one frame in the background. */
#pragma once

#include "frame.h"
#include "recipe.h"

typedef struct {
  TgRecipe *recipe;
  double scale;       /* of the frame */
  double draft_scale; /* 0 unless a draft is asked for */
  gboolean is_half_size;
  GeglRectangle shown;        /* the frame's area, at `scale` */
  GeglRectangle area, needed; /* at full size: what is rendered, and what that reads */
  GeglBuffer *picture;        /* rendered on the thread, unless given */

  TgPixels pixels;
  TgFrame *frame; /* the result */
} TgFrameRequest;

/* A copy of `given` that has its own references. */
TgFrameRequest *tg_frame_request_new(const TgFrameRequest *given, const TgPixels *pixels);

/* These two are for a TgWork. */
void tg_frame_request_run(gpointer request, GCancellable *cancellable, GError **error);
void tg_frame_request_free(gpointer request);
