#include "overview.h"

#include "tower.h"

#include <string.h>

/* Enough for TG_MAX_SIDE. */
#define MAX_LEVELS 21

typedef struct {
  TgTowerSpec spec;
  const TgLevel *level;
} Survey;

bool tg_whole_prepare(const TgWholePicture *whole, TgRect area)
{
  area = tg_rect_intersection(area, (TgRect){0, 0, whole->width, whole->height});
  return !whole->prepare || whole->prepare(whole->user, &area);
}

/* `area` counts cells of the overview's first level, not pixels. */
static bool survey_tile(const void *data, const TgRect *area, char *workspace)
{
  const Survey *survey = data;
  TgTower tower = tg_tower(&survey->spec, workspace);
  if (!tg_tower_raise(&survey->spec, &tower, *area, workspace))
    return false;
  for (int y = area->y; y < area->y + area->height; y++)
    memcpy(tg_cell_at(survey->level, area->x, y),
           tg_cell_at(&tower.levels[TG_TOWER_TOP], area->x, y), area->width * sizeof(TgCell));
  return true;
}

/* Sizes the levels up to the one with a single cell, and returns their number. */
static int size_levels(const TgWholePicture *whole, TgLevel *levels)
{
  int count = 0;
  do {
    int width = tg_level_side(whole->width, TG_TOWER_TOP + count);
    int height = tg_level_side(whole->height, TG_TOWER_TOP + count);
    levels[count] = (TgLevel){width, height, .area = {0, 0, width, height}};
  } while (tg_cell_count(&levels[count++]) > 1);
  return count;
}

static void complete(TgLevel *levels, int count)
{
  for (int k = 1; k < count; k++) {
    levels[k].cells = levels[k - 1].cells + tg_cell_count(&levels[k - 1]);
    tg_pull(&levels[k - 1], &levels[k]);
  }
  /* The last cell has no coarser level to draw on, so it counts as fully known. */
  TgCell *last = levels[count - 1].cells;
  for (int c = 0; c < TG_MAX_CHANNELS && last->known > 0; c++)
    last->sums[c] /= last->known;
  last->known = 1;
  for (int k = count - 1; k > 0; k--)
    tg_push(&levels[k], &levels[k - 1], levels[k - 1].area);
}

size_t tg_overview_bytes(const TgWholePicture *whole)
{
  TgLevel levels[MAX_LEVELS];
  size_t bytes = sizeof(TgOverview);
  for (int k = 0, count = size_levels(whole, levels); k < count; k++)
    bytes = tg_size_add(bytes, tg_size_mul(tg_cell_count(&levels[k]), sizeof(TgCell)));
  return bytes;
}

TgOverview *tg_overview_new(const TgPicture *picture, const TgWholePicture *whole, TgPhase phase)
{
  TgLevel levels[MAX_LEVELS];
  int count = size_levels(whole, levels);
  size_t bytes = tg_overview_bytes(whole);
  if (!tg_context_charge(phase.context, bytes))
    return NULL;
  TgOverview *overview = tg_alloc(bytes);
  if (!overview) {
    tg_context_refuse(phase.context, 0);
    return NULL;
  }
  levels[0].cells = (TgCell *)(overview + 1);
  overview->level = levels[0];

  int side = TG_TOWER_TILE >> TG_TOWER_TOP;
  TgTiling tiling = {levels[0].width, levels[0].height, side, side, .func = survey_tile};
  Survey survey = {tg_tower_spec(picture, whole, &tiling), &overview->level};
  tiling.data = &survey;
  if (!tg_whole_prepare(whole, (TgRect){0, 0, whole->width, whole->height}) ||
      !tg_tiling_run(&tiling, phase)) {
    tg_free(overview);
    return NULL;
  }
  complete(levels, count);
  return overview;
}

void tg_overview_free(TgOverview *overview)
{
  tg_free(overview);
}
