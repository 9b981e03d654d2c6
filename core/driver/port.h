/* An image that a pass reads or writes: in memory, where it is used in place, or behind a stream,
 * where it goes through a buffer of the pass. */
#pragma once

#include "truegauss.h"

typedef struct {
  TgView view;
  const TgStream *stream; /* if set, in place of `view` */
  int width, height;
  size_t pixel_size;
  int top; /* the row at which `view` begins, where only a strip of the image is in memory */
} TgPort;

/* The stride for a buffer of this width. Its rows are aligned, have room for one more vector, and
 * are an odd number of cache lines apart, so that they do not compete for the same cache sets. */
ptrdiff_t tg_buffer_stride(int width, size_t pixel_size);

/* Where `area` is to be found or put: in the image itself, or else in `buffer`. */
TgView tg_port_place(const TgPort *port, const TgRect *area, TgView buffer);

/* Both do nothing where `pixels` is the area's place in the image. False means canceled. */
bool tg_port_read(const TgPort *port, const TgRect *area, TgView pixels);
bool tg_port_write(const TgPort *port, const TgRect *area, TgView pixels);

/* Reads a window that may go past the image's edges, where the boundary supplies the pixels. The
 * window must be a part of the image with equal margins on opposite sides. */
bool tg_port_read_extended(const TgPort *port, const TgRect *window, TgBoundary boundary,
                           TgView pixels);

/* The same in two steps, for a caller that filters the rows in between. The first function says
 * which rows of the window have to be read, and the second fills in the others from those. */
TgRect tg_port_rows_to_read(const TgPort *port, TgRect window, TgBoundary boundary);
void tg_port_extend_rows(const TgPort *port, const TgRect *window, TgBoundary boundary,
                         TgView pixels);
