/* Reads a map: a drawable whose gray values steer a filter, pixel by pixel. */
#pragma once

#include "conversion.h"

typedef struct {
  GeglBuffer *buffer; /* of any format, or NULL. Beyond its abyss its edge is repeated */
  int x, y;           /* where the input's origin lies on it */
} TgMap;

typedef struct {
  GeglBuffer *buffer;
  int x, y;
  double scale;
  TgConversion decoding;
} TgMapReader;

/* For a picture that is reduced by `scale`, and whose corner is then at (x, y) of the input. The
 * reader borrows the buffer. */
TgMapReader tg_map_reader(const TgMap *map, double scale, int x, int y);

/* A TgTransferFunc. It gives one float a pixel: the stored gray value, times the opacity. */
bool tg_read_map(void *reader, const TgRect *area, void *values, ptrdiff_t stride);
