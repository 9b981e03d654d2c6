/* Runs a render from one GeglBuffer to another. */
#pragma once

#include "render.h"

/* What one run leaves for the next on the same input. All zeros is empty. */
typedef struct {
  TgBlurCache *coarse;
  TgOverview *overview;
  gboolean has_met_missing; /* so the coarse image is of no use */
  gboolean has_filled;      /* a result depends on pixels outside its window */
} TgIntermediates;

void tg_intermediates_clear(TgIntermediates *intermediates);

/* Where a run reads and writes. Its functions are called on the caller's thread. */
typedef struct {
  GeglBuffer *input, *aux, *output;
  /* Optional, in place of `input` and `aux`: returns a new reference to a buffer that has `area`
   * of either, in that one's own coordinates. */
  GeglBuffer *(*fetch)(void *user, gboolean aux, const GeglRectangle *area);
  /* Optional. Returning false cancels. */
  bool (*progress)(void *user, double fraction);
  void *user;
  int level; /* the mipmap level to render; rectangles are always given at level 0 */
  TgIntermediates *intermediates; /* optional */
} TgRenderIo;

/* `area` lies within the render's `filtered`. After an error it may be partly written. */
bool tg_render_run(const TgRender *render, const TgRenderIo *io, const GeglRectangle *area,
                   TgError *error);

/* A limit on memory under which every run succeeds: whatever pixels are missing, or if none are. */
size_t tg_render_memory(const TgRender *render, gboolean with_missing);

/* Whether no run can pass the limit on memory. */
gboolean tg_render_fits(const TgRender *render);

/* A buffer to render `area` into, with its pixels unset. */
GeglBuffer *tg_render_new_output(const TgRender *render, const Babl *format,
                                 const GeglRectangle *area);

/* The options for the core, with GEGL's threads and the limit on memory. */
TgRunOptions tg_run_options(void);
