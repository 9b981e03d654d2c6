#include "port.h"

#include "base/samples.h"
#include "base/sizes.h"

#include <string.h>

ptrdiff_t tg_buffer_stride(int width, size_t pixel_size)
{
  size_t cache_lines = tg_aligned(width * pixel_size) / TG_ALIGNMENT + 1;
  return (ptrdiff_t)(cache_lines | 1) * TG_ALIGNMENT;
}

TgView tg_port_place(const TgPort *port, const TgRect *area, TgView buffer)
{
  return port->stream ? buffer
                      : tg_view_at(port->view, area->x, area->y - port->top, port->pixel_size);
}

static bool copy_area(TgView from, TgView to, const TgRect *area, size_t pixel_size)
{
  for (int y = 0; y < area->height && from.pixels != to.pixels; y++)
    memcpy(tg_rows_from(to, y).pixels, tg_rows_from(from, y).pixels, area->width * pixel_size);
  return true;
}

bool tg_port_read(const TgPort *port, const TgRect *area, TgView pixels)
{
  if (port->stream)
    return port->stream->read(port->stream->user, area, pixels.pixels, pixels.stride);
  return copy_area(tg_port_place(port, area, pixels), pixels, area, port->pixel_size);
}

bool tg_port_write(const TgPort *port, const TgRect *area, TgView pixels)
{
  if (port->stream)
    return port->stream->write(port->stream->user, area, pixels.pixels, pixels.stride);
  return copy_area(pixels, tg_port_place(port, area, pixels), area, port->pixel_size);
}

static bool read_wrapped(const TgPort *port, const TgRect *window, TgView pixels)
{
  TgRect part = {0};
  for (int y = 0; y < window->height; y += part.height) {
    part.y = tg_fold(window->y + y, port->height, TG_BOUNDARY_WRAP);
    part.height = tg_min(window->height - y, port->height - part.y);
    for (int x = 0; x < window->width; x += part.width) {
      part.x = tg_fold(window->x + x, port->width, TG_BOUNDARY_WRAP);
      part.width = tg_min(window->width - x, port->width - part.x);
      if (!tg_port_read(port, &part, tg_view_at(pixels, x, y, port->pixel_size)))
        return false;
    }
  }
  return true;
}

/* `elements` holds the pixels or rows first…first + count − 1 of an image, `step` bytes apart. This
 * fills in those that lie outside the image from those inside it. */
static void fill_margins(char *elements, ptrdiff_t step, size_t size, int first, int count,
                         int length, TgBoundary boundary)
{
  for (int i = 0; i < count; i++) {
    if (first + i >= 0 && first + i < length) {
      i = length - first - 1;
      continue;
    }
    int source = tg_fold(first + i, length, boundary);
    if (source < 0)
      memset(elements + i * step, 0, size);
    else
      memcpy(elements + i * step, elements + (source - first) * step, size);
  }
}

TgRect tg_port_rows_to_read(const TgPort *port, TgRect window, TgBoundary boundary)
{
  if (boundary != TG_BOUNDARY_WRAP) {
    int end = tg_min(window.y + window.height, port->height);
    window.y = tg_max(window.y, 0);
    window.height = end - window.y;
  }
  return window;
}

void tg_port_extend_rows(const TgPort *port, const TgRect *window, TgBoundary boundary,
                         TgView pixels)
{
  if (boundary != TG_BOUNDARY_WRAP)
    fill_margins(pixels.pixels, pixels.stride, window->width * port->pixel_size, window->y,
                 window->height, port->height, boundary);
}

bool tg_port_read_extended(const TgPort *port, const TgRect *window, TgBoundary boundary,
                           TgView pixels)
{
  if (boundary == TG_BOUNDARY_WRAP)
    return read_wrapped(port, window, pixels);

  size_t size = port->pixel_size;
  TgRect part = tg_port_rows_to_read(port, *window, boundary);
  part.x = tg_max(window->x, 0);
  part.width = tg_min(window->x + window->width, port->width) - part.x;
  int top = part.y - window->y;
  if (!tg_port_read(port, &part, tg_view_at(pixels, part.x - window->x, top, size)))
    return false;

  for (int y = top; y < top + part.height; y++)
    fill_margins(tg_rows_from(pixels, y).pixels, (ptrdiff_t)size, size, window->x, window->width,
                 port->width, boundary);
  tg_port_extend_rows(port, window, boundary, pixels);
  return true;
}
