/* All that an operation keeps from chunk to chunk: its render, the core's intermediate images, and
 * the result if the render says so.
 *
 * GEGL reports a change on the thread that has made it, and GIMP writes on several. So any thread
 * may invalidate the cache, even during a run. That only notes what has changed, and the one thread
 * that renders drops the data before its next run. */
#pragma once

#include "render-run.h"

typedef struct {
  GMutex lock;

  /* Under the lock. */
  TgRender *render;             /* NULL until there is one */
  GArray *stale;                /* the region in which `result` is not valid */
  GeglRectangle changed;        /* bounds the changes of the input since the last run began */
  gboolean has_changed_all;     /* since then, too */
  GeglRectangle running;        /* what is being rendered just now */
  int fill_reach;               /* how much further results have read to fill narrow holes */
  GeglRectangle from_all;       /* bounds the results in which a wide hole was filled */
  gboolean is_request_outdated; /* a change has come since tg_cache_request() */
  gboolean has_missing;         /* a run has met a missing pixel in this input */
  gboolean has_failed;          /* rendering everything at once has failed for this input */

  /* For the rendering thread alone. */
  TgIntermediates intermediates;
  GeglBuffer *result;
  int level;
} TgCache;

void tg_cache_init(TgCache *cache);
void tg_cache_clear(TgCache *cache);

/* Decides on a new render, and keeps what is still valid for it. */
void tg_cache_configure(TgCache *cache, const TgRenderSpec *spec);

/* A new reference to the render, or NULL. */
TgRender *tg_cache_render(TgCache *cache);

/* Notes that the input has changed in `area`, or with NULL that anything may have. Returns the part
 * of the output that changes. */
GeglRectangle tg_cache_invalidate(TgCache *cache, const GeglRectangle *area);

/* The part of the input that tg_cache_run() will read for `area`. It may be empty. */
GeglRectangle tg_cache_request(TgCache *cache, const GeglRectangle *area);

/* Whether the input has changed since that call. A run takes what it reads to be up to date, so it
 * must then not be given pixels that were fetched before it began. */
gboolean tg_cache_is_request_outdated(TgCache *cache);

/* Returns a new reference to a buffer that has the result in `area`, which lies in the render's
 * `filtered`. It is not to be written to. `io` needs no output.
 *
 * After an error it returns NULL. If everything was to be rendered at once, so do later calls until
 * the next change, with the status TG_OK. A result is thus never filtered only in part. */
GeglBuffer *tg_cache_run(TgCache *cache, const TgRenderIo *io, const Babl *format,
                         const GeglRectangle *area, TgError *error);
