/* An image that a pass reads or writes: in memory, where it is used in place, or behind a stream,
 * where it goes through a buffer of the pass. */
#pragma once

#include "truegauss.h"

typedef struct {
  TgView view;
  const TgStream *stream; /* if set, in place of `view` */
  int width, height;
  size_t pixel_size;
  int top; /* the row at which `view` begins, where only a slab of the image is in memory */
} TgPort;

/* A stride for a buffer of this width: aligned, with a vector of slack, and spread over the
 * cache's sets. */
ptrdiff_t tg_buffer_stride(int width, size_t pixel_size);

/* Where `area` is to be found or put: in the image itself, or else in `buffer`. */
TgView tg_port_place(const TgPort *port, const TgRect *area, TgView buffer);

/* Both do nothing where `pixels` is the area's place in the image. False means cancelled. */
bool tg_port_read(const TgPort *port, const TgRect *area, TgView pixels);
bool tg_port_write(const TgPort *port, const TgRect *area, TgView pixels);

/* Reads a window of the extended image. The window's margins, the same on opposite sides, are
 * around a part of the image. */
bool tg_port_read_extended(const TgPort *port, const TgRect *window, TgBoundary boundary,
                           TgView pixels);

/* For rows that are changed once read: those of a window that have to be read, and the filling in
 * of the others from those. */
TgRect tg_port_rows_to_read(const TgPort *port, TgRect window, TgBoundary boundary);
void tg_port_extend_rows(const TgPort *port, const TgRect *window, TgBoundary boundary,
                         TgView pixels);
