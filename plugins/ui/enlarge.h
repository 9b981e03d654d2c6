#pragma once

#include <gegl.h>

/* `area` of the small buffer as it is when enlarged by `factor`, with linear interpolation. GEGL's
 * own leaves dark seams between its chunks, and its samplers are too slow for a draft. */
GeglBuffer *tg_enlarged_copy(GeglBuffer *small, const GeglRectangle *area, double factor);
