/* Puts a filter on drawables. */
#pragma once

#include "application.h"

/* Applies the filter in one undo step, whole or not at all: what is slow or may fail comes before
 * the image is touched. Drawables that the selection misses are left out. New layers become the
 * selected ones, unless there is a selection. */
gboolean tg_apply(const TgApplication *application, GimpImage *image, GimpDrawable **drawables,
                  GError **error);
