/* A drawable's pixels in this process, which any thread may read. */
#pragma once

#include <gegl.h>

/* Rectangles are in the drawable's coordinates, times `scale`. */
typedef struct TgPixels {
  GeglBuffer *buffer;          /* in the drawable's format */
  GeglBuffer *selection;       /* NULL without one */
  GeglRectangle bounds;        /* of the drawable */
  GeglRectangle selected;      /* the selection's bounds within those; empty if it misses them */
  gboolean locked[4];          /* whether filters spare red (or gray), green, blue, alpha */
  double scale;                /* 1, unless reduced for a draft */
  const struct TgPixels *full; /* what a draft's pixels were reduced from; else NULL */
} TgPixels;

/* A copy with references of its own to the same buffers. */
TgPixels tg_pixels_share(const TgPixels *pixels);
/* A copy of `area`, which is at full size, reduced by `scale`. `pixels` has to outlive it. */
TgPixels tg_pixels_reduce(const TgPixels *pixels, const GeglRectangle *area, double scale);
void tg_pixels_clear(TgPixels *pixels);

/* The encoding that has the model of `stored`, gray or color, in the space of `stored`. */
const Babl *tg_format_like(const Babl *stored, const char *if_gray, const char *if_color);

/* Scale a rectangle to whole pixels: outward to all that it touches, or inward to those that it
 * fills. Neither makes a rectangle empty. */
GeglRectangle tg_scale_outward(const GeglRectangle *area, double scale);
GeglRectangle tg_scale_inward(const GeglRectangle *area, double scale);

GeglRectangle tg_intersection(GeglRectangle a, GeglRectangle b);
GeglRectangle tg_padded(GeglRectangle area, int margin);
