/* Filters that are short enough to run on both axes in one pass, on tiles that stay in the cache:
 * short taps, or a few Euler steps. */
#pragma once

#include "patches.h"
#include "taps.h"

typedef struct {
  int margin_x, margin_y;
  TgTapsState across;
  TgPatch down; /* the taps of y, as one patch that serves for every group of output rows */
  TgHeat heat;
} TgTileFilter;

typedef struct {
  int width, height, channels;
  /* `window` holds the source with the filter's margins, and `spare` is as large. Both may be
   * overwritten, and have room for one more vector after each row. */
  TgView window, spare;
  TgView out;
} TgTile;

typedef void TgEulerRoutine(const TgHeat *heat, const TgTile *tile);

bool tg_suits_tiles(const TgDesign *design);
bool tg_prepare_tiles(const TgDesign *design, TgArena *arena, TgSampleType type,
                      TgTileFilter *filter);
