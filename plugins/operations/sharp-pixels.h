/* Gives back their stored bits to the pixels that a filter leaves as they are. The way to the
 * working format and back changes the last ones, if floats have a tone curve. */
#pragma once

#include "render.h"

/* Call it once `area` is rendered. `place` is that of the picture in `window`. */
void tg_restore_sharp_pixels(const TgRender *render, const TgPlace *place,
                             const GeglRectangle *window, const GeglRectangle *area);
