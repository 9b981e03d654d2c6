/* Pull-push interpolation, after Gortler, Grzeszczuk, Szeliski and Cohen, "The Lumigraph", 1996.
 *
 * Level 0 has a cell for each pixel, and each further level has half as many along each axis.
 * Pulling averages what is known into coarser levels. Pushing makes up what a cell lacks from the
 * level above it. All weights are positive, so a result lies within the range of what was known. */
#pragma once

#include "subimage.h"

typedef struct {
  double sums[TG_MAX_CHANNELS]; /* the samples, times `known` */
  double known;                 /* from 0 to 1 */
} TgCell;

/* How a level is averaged into the next. */
typedef enum {
  /* By 1 3 3 1 along both axes, which is smooth enough to be seen in a wide hole. */
  TG_PULL_BINOMIAL,
  /* By the mean of what is known of 2 × 2 cells, which keeps closer to the colors of the rim. */
  TG_PULL_BOX,
} TgPull;

/* A part of one level. */
typedef struct {
  int width, height; /* of the whole level */
  TgRect area;       /* the part that `cells` holds, with no gaps between rows */
  TgCell *cells;
} TgLevel;

static inline TgCell *tg_cell_at(const TgLevel *level, int x, int y)
{
  return level->cells + (size_t)(y - level->area.y) * level->area.width + (x - level->area.x);
}

static inline size_t tg_cell_count(const TgLevel *level)
{
  return (size_t)level->area.width * level->area.height;
}

/* The number of cells along an axis of `pixels`, at a level. */
static inline int tg_level_side(int pixels, int level)
{
  return ((pixels - 1) >> level) + 1;
}

/* All of one level of an image of this size. */
static inline TgLevel tg_whole_level(int width, int height, int level, TgCell *cells)
{
  TgRect area = {0, 0, tg_level_side(width, level), tg_level_side(height, level)};
  return (TgLevel){area.width, area.height, area, cells};
}

/* The cells of `fine` that pulling `area` of the level above reads. */
TgRect tg_pull_source(const TgLevel *fine, TgRect area);
/* The cells of `coarse` that pushing into `area` of the level below reads. */
TgRect tg_push_source(const TgLevel *coarse, TgRect area);

/* Sets all the cells that `coarse` holds. */
void tg_pull(TgPull pull, const TgLevel *fine, const TgLevel *coarse);
/* Completes the cells of `fine` in `area`, from cells of `coarse` that are complete. */
void tg_push(const TgLevel *coarse, const TgLevel *fine, TgRect area);

/* The cells of a whole level of this size, and of all the levels above it. */
size_t tg_pyramid_cells(int width, int height);
/* Completes a whole level, whose cells are followed by room for the levels above it. */
void tg_pull_push(TgPull pull, const TgLevel *level);
