/* A drawable's pixels in this process, which any thread may read. */
#pragma once

#include <gegl.h>

/* All in the drawable's coordinates, times `scale`. */
typedef struct TgPixels {
  GeglBuffer *buffer;     /* in the drawable's format */
  GeglBuffer *selection;  /* NULL without one */
  GeglRectangle bounds;   /* of the drawable */
  GeglRectangle selected; /* the selection's bounds within those; empty if it misses them */
  gboolean locked[4];     /* red (or gray), green, blue and alpha: a filter leaves them alone */
  double scale;           /* 1, or for a draft at most that */
  const struct TgPixels *full; /* what a draft's pixels were reduced from; else NULL */
} TgPixels;

/* With references of its own to the same buffers. */
TgPixels tg_pixels_share(const TgPixels *pixels);
/* A copy of `area`, which is at full size, reduced by `scale`. */
TgPixels tg_pixels_reduce(const TgPixels *pixels, const GeglRectangle *area, double scale);
void tg_pixels_clear(TgPixels *pixels);

/* One of two encodings, in the space of `stored`. */
const Babl *tg_format_like(const Babl *stored, const char *if_gray, const char *if_color);

/* The whole pixels that a scaled rectangle touches, and those that it fills, but at least one. */
GeglRectangle tg_scale_outward(const GeglRectangle *area, double scale);
GeglRectangle tg_scale_inward(const GeglRectangle *area, double scale);

GeglRectangle tg_intersection(GeglRectangle a, GeglRectangle b);
GeglRectangle tg_padded(GeglRectangle area, int margin);
