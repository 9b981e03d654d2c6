/* A request to make one frame on a worker thread. Drafts have a thread of their own, so that they
 * never wait for a full-size picture to finish or to be cancelled. */
#pragma once

#include "frame.h"
#include "recipe.h"

typedef struct TgFrameRequest TgFrameRequest;

struct TgFrameRequest {
  TgRecipe *recipe;
  double scale;       /* of the frame */
  double draft_scale; /* 0 unless a draft is asked for */
  gboolean is_sketch;
  GeglRectangle shown;        /* the frame's area, at `scale` */
  GeglRectangle area, needed; /* at full size: what is rendered, and what that reads */
  GeglBuffer *picture;        /* rendered on the thread, unless given */

  /* Called on the main thread, with a frame or an error, or with neither if cancelled. Setting
   * it to NULL abandons the request. The request is freed afterwards. */
  void (*finished)(TgFrameRequest *request, gpointer data);
  gpointer data;

  TgPixels pixels;
  GCancellable *cancellable;
  TgFrame *frame;
  GError *error;
};

/* Starts and returns a copy of `given`, which takes its own references. */
TgFrameRequest *tg_frame_request_start(const TgFrameRequest *given, const TgPixels *pixels);

/* The threads exist while someone holds them. The last release waits for all requests, since the
 * plug-in must not exit while one is running. */
void tg_frame_threads_hold(void);
void tg_frame_threads_release(void);
