/* A set of pixels, as a GArray of disjoint GeglRectangles. GEGL keeps its own region private. */
#pragma once

#include <gegl.h>

GArray *tg_region_new(void);

/* A region of very many rectangles becomes their bounding box, so it may gain more than `area`. */
void tg_region_add(GArray *region, const GeglRectangle *area);
void tg_region_remove(GArray *region, const GeglRectangle *area);

/* A new region with the part that lies in `area`. */
GArray *tg_region_within(const GArray *region, const GeglRectangle *area);

GeglRectangle tg_region_bounds(const GArray *region);
