#pragma once

#include "pixels.h"

/* Writes `area` of `filtered` to `target` as GIMP's Replace mode puts a filter's output into a
 * drawable: mixed with the original by the selection, and sparing the locked components. */
void tg_replace(const TgPixels *original, GeglBuffer *filtered, GeglBuffer *target,
                const GeglRectangle *area);

/* Whether that is more than a copy. */
gboolean tg_replace_mixes(const TgPixels *original);
