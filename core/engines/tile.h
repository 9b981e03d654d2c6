/* Filters short enough to run on both axes at once, on pieces that stay in the cache. */
#pragma once

#include "patches.h"
#include "taps.h"

typedef struct {
  int margin_x, margin_y;
  TgTapsState across;
  TgPatch down; /* shares each row that it loads among several outputs */
  TgHeat heat;
} TgTileFilter;

typedef struct {
  int width, height, channels;
  /* The source with the filter's margins, and as much room again. Both may be overwritten, and have
   * a vector of slack after each row. */
  TgView window, spare;
  TgView out;
} TgTile;

typedef void TgEulerRoutine(const TgHeat *heat, const TgTile *tile);

bool tg_suits_tiles(const TgDesign *design);
bool tg_prepare_tiles(const TgDesign *design, TgArena *arena, TgSampleType type,
                      TgTileFilter *filter);
