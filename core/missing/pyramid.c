#include "pyramid.h"

/* With TG_PULL_BINOMIAL, a cell is fully known once this share of the cells below it is. A small
 * share carries the colors of a hole's rim far into it, as normalized convolution does. With a
 * half, a seam shows where that fades into the fill. */
#define ENOUGH (1.0 / 16)

/* Enough for TG_MAX_SIDE. */
#define MAX_LEVELS 21

static TgRect within(const TgLevel *level, TgRect area)
{
  return tg_rect_intersection(area, (TgRect){0, 0, level->width, level->height});
}

TgRect tg_pull_source(const TgLevel *fine, TgRect area)
{
  TgRect below = {2 * area.x, 2 * area.y, 2 * area.width, 2 * area.height};
  return within(fine, tg_rect_grown(below, 1, 1));
}

TgRect tg_push_source(const TgLevel *coarse, TgRect area)
{
  int x = (area.x + 1) / 2 - 1, y = (area.y + 1) / 2 - 1;
  return within(coarse, (TgRect){x, y, (area.x + area.width) / 2 + 1 - x,
                                 (area.y + area.height) / 2 + 1 - y});
}

static inline int clamped(int index, int length)
{
  return tg_max(0, tg_min(index, length - 1));
}

static inline void add(TgCell *sum, double factor, const TgCell *cell)
{
  for (int c = 0; c < TG_MAX_CHANNELS; c++)
    sum->sums[c] += factor * cell->sums[c];
  sum->known += factor * cell->known;
}

/* 1 3 3 1 down a column of four cells. */
static inline TgCell column_sum(const TgCell *const *rows, int index)
{
  TgCell sum = rows[0][index];
  add(&sum, 3, rows[1] + index);
  add(&sum, 3, rows[2] + index);
  add(&sum, 1, rows[3] + index);
  return sum;
}

/* The kernel is 1 3 3 1 along both axes, so neighbors in a row share two of their four columns. */
static void pull_row(const TgLevel *fine, const TgLevel *coarse, int y)
{
  const TgCell *rows[4];
  for (int i = 0; i < 4; i++)
    rows[i] = tg_cell_at(fine, fine->area.x, clamped(2 * y - 1 + i, fine->height));

  TgCell left = {0};
  for (int x = coarse->area.x - 1; x < coarse->area.x + coarse->area.width; x++) {
    TgCell third = column_sum(rows, clamped(2 * x + 1, fine->width) - fine->area.x);
    TgCell fourth = column_sum(rows, clamped(2 * x + 2, fine->width) - fine->area.x);
    if (x >= coarse->area.x) {
      add(&left, 3, &third);
      add(&left, 1, &fourth);
      double full = left.known > 64 * ENOUGH ? left.known : 64 * ENOUGH;
      TgCell cell = {0};
      add(&cell, 1 / full, &left);
      cell.known = left.known / full;
      *tg_cell_at(coarse, x, y) = cell;
    }
    left = third;
    add(&left, 3, &fourth);
  }
}

static void pull_row_by_box(const TgLevel *fine, const TgLevel *coarse, int y)
{
  for (int x = coarse->area.x; x < coarse->area.x + coarse->area.width; x++) {
    TgCell sum = {0}, mean = {0};
    for (int i = 0; i < 4; i++)
      add(&sum, 1,
          tg_cell_at(fine, clamped(2 * x + i % 2, fine->width),
                     clamped(2 * y + i / 2, fine->height)));
    add(&mean, sum.known > 0 ? 1 / sum.known : 0, &sum);
    mean.known = sum.known > 0;
    *tg_cell_at(coarse, x, y) = mean;
  }
}

void tg_pull(TgPull pull, const TgLevel *fine, const TgLevel *coarse)
{
  for (int y = coarse->area.y; y < coarse->area.y + coarse->area.height; y++)
    (pull == TG_PULL_BOX ? pull_row_by_box : pull_row)(fine, coarse, y);
}

/* Bilinear: a fine cell lies a quarter of the way from its own coarse cell to the next. */
void tg_push(const TgLevel *coarse, const TgLevel *fine, TgRect area)
{
  for (int y = area.y; y < area.y + area.height; y++) {
    int next_y = clamped(y / 2 + (y % 2 ? 1 : -1), coarse->height);
    for (int x = area.x; x < area.x + area.width; x++) {
      int next_x = clamped(x / 2 + (x % 2 ? 1 : -1), coarse->width);
      TgCell *place = tg_cell_at(fine, x, y), cell = *place;
      if (cell.known == 1)
        continue;
      double share = (1 - cell.known) / 16;
      add(&cell, 9 * share, tg_cell_at(coarse, x / 2, y / 2));
      add(&cell, 3 * share, tg_cell_at(coarse, next_x, y / 2));
      add(&cell, 3 * share, tg_cell_at(coarse, x / 2, next_y));
      add(&cell, share, tg_cell_at(coarse, next_x, next_y));
      *place = cell;
    }
  }
}

size_t tg_pyramid_cells(int width, int height)
{
  size_t cells = 1;
  for (; width > 1 || height > 1;
       width = tg_level_side(width, 1), height = tg_level_side(height, 1))
    cells += (size_t)width * height;
  return cells;
}

void tg_pull_push(TgPull pull, const TgLevel *level)
{
  TgLevel levels[MAX_LEVELS], *top = levels;
  *top = *level;
  for (; tg_cell_count(top) > 1; top++) {
    top[1] = tg_whole_level(top->width, top->height, 1, top->cells + tg_cell_count(top));
    tg_pull(pull, top, top + 1);
  }
  /* The last cell has no coarser level to draw on, so it counts as fully known. */
  for (int c = 0; c < TG_MAX_CHANNELS && top->cells->known > 0; c++)
    top->cells->sums[c] /= top->cells->known;
  top->cells->known = 1;
  for (; top > levels; top--)
    tg_push(top, top - 1, top[-1].area);
}
