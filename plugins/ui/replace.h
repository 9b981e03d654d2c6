/* Mixes a filter's output into the original pixels for a preview, as GIMP will. */
#pragma once

#include "pixels.h"

/* Writes `area` of `filtered` to `target` as GIMP's Replace mode puts a filter's output into a
 * drawable: mixed with the original by the selection, and sparing the locked components. With
 * `on_top` it is laid over the original, as a layer in Normal mode is. */
void tg_replace(const TgPixels *original, GeglBuffer *filtered, gboolean on_top, GeglBuffer *target,
                const GeglRectangle *area);

/* Whether tg_replace() has anything to mix. If not, it only copies. */
gboolean tg_replace_mixes(const TgPixels *original, gboolean on_top);
