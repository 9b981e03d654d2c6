/* Enlarges a draft that was filtered on a coarser grid. */
#pragma once

#include <gegl.h>

/* `area` of the small buffer as it is when enlarged by `factor`, with linear interpolation. GEGL's
 * scaling leaves dark seams between its chunks, and its samplers are too slow for a draft. */
GeglBuffer *tg_enlarged_copy(GeglBuffer *small, const GeglRectangle *area, double factor);
