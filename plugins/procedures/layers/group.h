/* Builds the group of layers in the image. */
#pragma once

#include "settings.h"

#include <libgimp/gimp.h>

/* Whether the new layers, and the work on them, are within the limit on memory. */
gboolean tg_layers_fit(const TgLayersSettings *settings, GimpLayer *source, GError **error);

/* Adds the group just above the source, in one undo step, with a progress bar. After an error the
 * image is as it was. */
GimpGroupLayer *tg_layers_build(const TgLayersSettings *settings, GimpLayer *source,
                                GError **error);
