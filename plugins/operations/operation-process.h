/* How an operation answers GEGL: its formats, its regions and its pixels. */
#pragma once

#include "cache.h"
#include "scope.h"
#include "twin.h"

/* The values of an operation's properties, besides the filter's settings. */
typedef struct {
  TgScope scope;
  int aux_x, aux_y; /* where the input's origin lies on the aux pad */
  gboolean aux_is_mask;
  int run; /* not 0 in a procedure's merge; see status.h */
} TgOperationOptions;

typedef struct {
  GeglOperationAreaFilter parent;
  const TgFilter *filter;
  TgCache cache;

  /* Under the cache's lock. */
  void *settings;
  TgOperationOptions options;
  TgTwin twin;
  TgExtents extents; /* as of the last prepare() */

  /* For the rendering thread alone. */
  gboolean has_later_effect;
  GeglRectangle requested[2]; /* what GEGL was last asked to put on the input and the aux pad */
} TgOperation;

void tg_install_processing(GeglOperationClass *klass);
