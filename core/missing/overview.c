#include "overview.h"

#include "fine-levels.h"

#include <string.h>

typedef struct {
  TgFineSpec spec;
  const TgLevel *level;
} Pulling;

bool tg_whole_prepare(const TgWholePicture *whole, TgRect area)
{
  area = tg_rect_intersection(area, (TgRect){0, 0, whole->width, whole->height});
  return !whole->prepare || whole->prepare(whole->user, &area);
}

/* `area` counts cells of the overview's first level, not pixels. */
static bool pull_tile(const void *data, const TgRect *area, char *workspace)
{
  const Pulling *pulling = data;
  TgFineLevels fine = tg_fine_levels(&pulling->spec, workspace);
  if (!tg_pull_pixels(&pulling->spec, &fine, *area, workspace))
    return false;
  for (int y = area->y; y < area->y + area->height; y++)
    memcpy(tg_cell_at(pulling->level, area->x, y),
           tg_cell_at(&fine.levels[TG_OVERVIEW_LEVEL], area->x, y), area->width * sizeof(TgCell));
  return true;
}

size_t tg_overview_bytes(const TgWholePicture *whole)
{
  TgLevel level = tg_whole_level(whole->width, whole->height, TG_OVERVIEW_LEVEL, NULL);
  return tg_size_add(sizeof(TgOverview),
                     tg_size_mul(tg_pyramid_cells(level.width, level.height), sizeof(TgCell)));
}

TgOverview *tg_overview_new(const TgPicture *picture, const TgWholePicture *whole, TgPhase phase)
{
  size_t bytes = tg_overview_bytes(whole);
  if (!tg_context_charge(phase.context, bytes))
    return NULL;
  TgOverview *overview = tg_alloc(bytes);
  if (!overview) {
    tg_context_refuse(phase.context, 0);
    return NULL;
  }
  overview->level =
      tg_whole_level(whole->width, whole->height, TG_OVERVIEW_LEVEL, (TgCell *)(overview + 1));

  int side = TG_FILL_TILE >> TG_OVERVIEW_LEVEL;
  TgTiling tiling = {overview->level.width, overview->level.height, side, side, .func = pull_tile};
  Pulling pulling = {tg_fine_spec(picture, whole, &tiling), &overview->level};
  tiling.data = &pulling;
  if (!tg_whole_prepare(whole, (TgRect){0, 0, whole->width, whole->height}) ||
      !tg_tiling_run(&tiling, phase)) {
    tg_free(overview);
    return NULL;
  }
  tg_pull_push(TG_PULL_BINOMIAL, &overview->level);
  return overview;
}

void tg_overview_free(TgOverview *overview)
{
  tg_free(overview);
}
