/* Builds the group of layers in the image. */
#pragma once

#include "settings.h"

#include <libgimp/gimp.h>

/* Whether the new layers, and the work on them, are within the limit on memory. */
gboolean tg_layers_fit(const TgLayersSettings *settings, GimpLayer *source, GError **error);

/* Adds the group just above the source, in one undo step, with a progress bar. The image is not
 * touched until all the layers are ready and the bar is gone. So it is as it was after an error, or
 * if the user cancels. */
GimpGroupLayer *tg_layers_build(const TgLayersSettings *settings, GimpLayer *source,
                                GError **error);
