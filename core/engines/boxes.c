#include "engine.h"

bool tg_prepare_boxes(const TgFactor *factor, const TgLineSpec *spec, TgStage *stage)
{
  TgBoxes *boxes = tg_arena_alloc(spec->arena, 1, sizeof *boxes);
  if (!boxes)
    return false;
  *boxes = factor->boxes;
  stage->margin = factor->reach / factor->repeats;
  stage->span = spec->length + 2 * stage->margin;
  stage->state = boxes;
  return true;
}
