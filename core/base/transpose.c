#include "transpose.h"

#include "samples.h"
#include "sizes.h"

#include <string.h>

/* Rows that a transposition takes at a time. */
#define TRANSPOSED_ROWS 16

static inline __attribute__((always_inline)) void transpose(TgView from, int width, int height,
                                                            size_t size, TgView to)
{
  for (int top = 0; top < height; top += TRANSPOSED_ROWS)
    for (int x = 0; x < width; x++)
      for (int y = top; y < tg_min(top + TRANSPOSED_ROWS, height); y++)
        memcpy(tg_view_at(to, y, x, size).pixels, tg_view_at(from, x, y, size).pixels, size);
}

/* Where the size of a pixel is a constant, the compiler inlines memcpy(). */
void tg_transpose(TgView from, int width, int height, size_t pixel_size, TgView to)
{
  switch (pixel_size) {
  case 4:
    transpose(from, width, height, 4, to);
    break;
  case 8:
    transpose(from, width, height, 8, to);
    break;
  case 12:
    transpose(from, width, height, 12, to);
    break;
  case 16:
    transpose(from, width, height, 16, to);
    break;
  case 32:
    transpose(from, width, height, 32, to);
    break;
  default:
    transpose(from, width, height, pixel_size, to);
  }
}
