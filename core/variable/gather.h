/* Blurs each pixel of a tile by its own σ. */
#pragma once

#include "run.h"

/* Room for a tile with the widest margins, and for whole groups beyond them. */
#define TG_WINDOW_SIDE (TG_TILE + 2 * TG_MAX_CELL_RADIUS)
#define TG_WINDOW_STRIDE 112
#define TG_WINDOW_PLANE (TG_WINDOW_STRIDE * (TG_WINDOW_SIDE + TG_ROWS_ACROSS + 1))

typedef struct {
  const TgVariableRun *run;
  const TgTileSummary *summary;
  TgRect area;
  int margin; /* of the pixels that are at hand, or −1 before they are read */
  bool has_spreads;
  int weighted_ranges[2]; /* the ranges by whose cutoffs `weighted` was made, or −1 */

  /* For level 0: the pixels as they are read, their planes and their spreads. */
  _Alignas(64) double pixels[TG_WINDOW_SIDE * TG_WINDOW_STRIDE * TG_MAX_CHANNELS];
  float plain[TG_MAX_CHANNELS * TG_WINDOW_PLANE], spreads[TG_WINDOW_PLANE];
  float weighted[2][TG_MAX_PLANES * TG_WINDOW_PLANE];

  /* For one node and plane: its cells, and those expanded along their rows. */
  float blended[TG_WINDOW_PLANE], widened[(TG_WINDOW_SIDE + TG_ROWS_ACROSS) * TG_TILE];
  float factors[TG_TILE_PIXELS];
  int16_t places[TG_TILE_PIXELS]; /* of the pixels that are blurred one by one */
  TgBellMatrix across, down;
} TgGatherer;

void tg_gatherer_begin(TgGatherer *gatherer, const TgVariableRun *run, const TgTileSummary *summary,
                       TgRect area);

/* `result` has room for a tile of TG_MAX_PLANES planes. It is not set where a σ is 0, and a σ is
 * set to 0 where occlusion leaves nothing to blur. Returns false if reading fails. */
bool tg_gather(TgGatherer *gatherer, float *sigmas, float *result);
