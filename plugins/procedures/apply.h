/* Has GIMP run a filter's operation on drawables. */
#pragma once

#include "application.h"

/* Applies the filter in one undo step, with a progress bar. A failure that can be foreseen comes
 * before any drawable has changed. Drawables that the selection misses are left out. New layers
 * become the selected ones, unless there is a selection. */
gboolean tg_apply(const TgApplication *application, GimpImage *image, GimpDrawable **drawables,
                  GError **error);
