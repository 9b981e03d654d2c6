/* Has GIMP run a filter's operation on drawables. */
#pragma once

#include "application.h"

/* One undo step, with a progress bar. What can be foreseen to fail does so before any drawable has
 * changed. Drawables that the selection misses are left out. New layers become the selected ones.
 */
gboolean tg_apply(const TgApplication *application, GimpImage *image, GimpDrawable **drawables,
                  GError **error);
