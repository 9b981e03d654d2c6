/* Has GIMP run a filter's operation on drawables. */
#pragma once

#include "operations/filter.h"

#include <libgimp/gimp.h>

typedef struct {
  const TgFilter *filter;
  const void *settings;
  gboolean editable;         /* append a layer effect, and leave the pixels alone */
  gboolean within_selection; /* unselected pixels contribute nothing */
} TgApplication;

/* One undo step, with a progress bar. What can be foreseen to fail does so before any drawable has
 * changed. Drawables that the selection misses are left out. */
gboolean tg_apply(const TgApplication *application, GimpImage *image, GimpDrawable **drawables,
                  GError **error);

/* The settings with which the operation runs on this drawable, to be freed with g_free(): a mask
 * or channel is filtered as stored, and only a layer that is free to grow does. */
void *tg_settings_for_drawable(const TgApplication *application, GimpDrawable *drawable);
