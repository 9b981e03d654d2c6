/* How an operation answers GEGL: its formats, its regions and its pixels. */
#pragma once

#include "coarse-cache.h"
#include "filter.h"
#include "hole-cache.h"
#include "scope.h"
#include "twin.h"

typedef struct {
  GeglOperationAreaFilter parent;
  const TgFilter *filter;
  void *settings;
  TgScope scope;
  TgTwin twin;
  int aux_x, aux_y; /* where the input's origin lies on the aux pad */
  gboolean aux_is_mask;
  TgHoleCache holes;
  TgCoarseCache coarse;
  /* Set when rendering all of the result at once has failed, so that later chunks do not try again.
   * If one of them succeeded, GIMP would keep a result that is half filtered. */
  gboolean gave_up;
} TgOperation;

void tg_install_processing(GeglOperationClass *klass);
