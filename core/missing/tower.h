/* A tower is the fine levels of a picture's pyramid (pyramid.h) over one tile. It is made anew from
 * the pixels for each tile, since over a whole picture those levels would be several times its
 * size. */
#pragma once

#include "driver/tiling.h"
#include "pyramid.h"

/* The tower's last level, which is the overview's first. */
#define TG_TOWER_TOP 3
/* In pixels: the side of a tile, and how far around it its tower reads. */
#define TG_TOWER_TILE 256
#define TG_TOWER_MARGIN (3 << TG_TOWER_TOP)
_Static_assert(TG_TOWER_MARGIN <= TG_FILL_REACH, "a tower reads further than callers are told");

typedef struct {
  const TgPicture *picture;    /* for its channels, type and alpha */
  const TgWholePicture *whole; /* where the pixels come from */
  TgSlot pixels, weights;
  size_t cells[TG_TOWER_TOP + 1]; /* offsets in the workspace */
} TgTowerSpec;

typedef struct {
  TgLevel levels[TG_TOWER_TOP + 1];
} TgTower;

/* Adds room for a tower to the tiling's workspace. */
TgTowerSpec tg_tower_spec(const TgPicture *picture, const TgWholePicture *whole, TgTiling *tiling);

/* A tower whose levels have their sizes, but no cells yet. */
TgTower tg_tower(const TgTowerSpec *spec, char *workspace);

/* Reads pixels, and pulls them up into `top`, an area of the last level. Colors are multiplied by
 * opacity, and a pixel's `known` is its weight. Returns false if canceled. */
bool tg_tower_raise(const TgTowerSpec *spec, TgTower *tower, TgRect top, char *workspace);
