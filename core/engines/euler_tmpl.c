/* Euler steps of the heat equation: the 3×3 stencil of 1 + L/steps, with L as in TgHeat. */
#include "routines.h"

typedef struct {
  Real across, down, diagonal;
} Stencil;

/* Differences from the center leave a flat image exactly as it is. */
static void step_row(Stencil stencil, const Real *in, ptrdiff_t down, ptrdiff_t across, Real *out,
                     int count)
{
  for (int i = 0; i < count; i += LANES) {
    const Real *at = in + i, *above = at - down, *below = at + down;
    Vec center = load(at), twice = center + center;
    Vec corners = (load(above - across) + load(above + across)) +
                  (load(below - across) + load(below + across));
    Vec change = stencil.across * (load(at - across) + load(at + across) - twice) +
                 stencil.down * (load(above) + load(below) - twice) +
                 stencil.diagonal * (corners - (twice + twice));
    store(out + i, center + change);
  }
}

void VARIANT(tg_tile_euler)(const TgHeat *heat, const TgTile *tile)
{
  Stencil stencil = {(Real)((heat->time_x - heat->cross) / (2 * heat->steps)),
                     (Real)((heat->time_y - heat->cross) / (2 * heat->steps)),
                     (Real)(heat->cross / (4 * heat->steps))};
  ptrdiff_t down = tile->window.stride / (ptrdiff_t)sizeof(Real), across = tile->channels;
  TgView from = tile->window, to = tile->spare;

  /* Each step uses up one pixel of the margin, and moves what is left to the corner. */
  for (int margin = heat->steps - 1; margin >= 0; margin--) {
    for (int y = 0; y < tile->height + 2 * margin; y++)
      step_row(stencil, row_at(from, y + 1) + across, down, across, row_at(to, y),
               (tile->width + 2 * margin) * tile->channels);
    TgView done = to;
    to = from;
    from = done;
  }
  for (int y = 0; y < tile->height; y++)
    memcpy(row_at(tile->out, y), row_at(from, y), tile->width * across * sizeof(Real));
}
