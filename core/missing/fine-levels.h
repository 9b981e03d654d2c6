/* The fine levels of a picture's pyramid (pyramid.h) over one tile. They are made anew from
 * the pixels for each tile, since over a whole picture those levels would be several times its
 * size. */
#pragma once

#include "driver/tiling.h"
#include "pyramid.h"

/* The last of the fine levels, which is the overview's first. */
#define TG_OVERVIEW_LEVEL 3
/* In pixels: the side of a tile, and how far around it its pixels are read. */
#define TG_FILL_TILE 256
#define TG_FILL_MARGIN (3 << TG_OVERVIEW_LEVEL)
_Static_assert(TG_FILL_MARGIN <= TG_FILL_REACH, "a fill reads further than callers are told");

typedef struct {
  const TgPicture *picture;    /* for its channels, type and alpha */
  const TgWholePicture *whole; /* where the pixels come from */
  TgSlot pixels, weights;
  size_t cells[TG_OVERVIEW_LEVEL + 1]; /* offsets in the workspace */
} TgFineSpec;

typedef struct {
  TgLevel levels[TG_OVERVIEW_LEVEL + 1];
} TgFineLevels;

/* Adds room for the fine levels to the tiling's workspace. */
TgFineSpec tg_fine_spec(const TgPicture *picture, const TgWholePicture *whole, TgTiling *tiling);

/* Levels that have their sizes, but no cells yet. */
TgFineLevels tg_fine_levels(const TgFineSpec *spec, char *workspace);

/* Reads pixels, and pulls them up into `top`, an area of the last level. Colors are multiplied by
 * opacity, and a pixel's `known` is its weight. Returns false if canceled. */
bool tg_pull_pixels(const TgFineSpec *spec, TgFineLevels *fine, TgRect top, char *workspace);
