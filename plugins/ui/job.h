/* The making of one frame, off the main thread. Drafts have a thread of their own, so that they
 * never wait for a large job to stop. */
#pragma once

#include "frame.h"
#include "recipe.h"

typedef struct TgJob TgJob;

struct TgJob {
  TgRecipe *recipe;
  double scale;               /* of the frame */
  double draft_scale;         /* 0 for the real picture */
  GeglRectangle shown;        /* at `scale` */
  GeglRectangle area, needed; /* of the picture and of the source, at full size */
  GeglBuffer *picture;        /* made by the job, unless given */

  /* Called on the main thread, with a frame or an error, or with neither if cancelled. NULL
   * abandons the job. The job is freed afterwards. */
  void (*finished)(TgJob *job, gpointer data);
  gpointer data;

  TgPixels pixels;
  GCancellable *cancellable;
  TgFrame *frame;
  GError *error;
};

/* Starts a copy of `plan`, which takes its own references. */
TgJob *tg_job_start(const TgJob *plan, const TgPixels *pixels);

/* Jobs need a hold on the threads. The last release waits for them, since the plug-in must not exit
 * under a running job. */
void tg_jobs_hold(void);
void tg_jobs_release(void);
