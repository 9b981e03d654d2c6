#include "fine-levels.h"

#include "scan.h"

TgFineSpec tg_fine_spec(const TgPicture *picture, const TgWholePicture *whole, TgTiling *tiling)
{
  int width = tg_min(whole->width, TG_FILL_TILE + 2 * TG_FILL_MARGIN);
  int height = tg_min(whole->height, TG_FILL_TILE + 2 * TG_FILL_MARGIN);
  TgFineSpec spec = {.picture = picture, .whole = whole};
  spec.pixels = tg_tiling_reserve(tiling, width, height, tg_pixel_size(&picture->layout));
  if (whole->read_weights)
    spec.weights = tg_tiling_reserve(tiling, width, height, tg_sample_size(picture->layout.type));
  for (int k = 0; k <= TG_OVERVIEW_LEVEL; k++)
    spec.cells[k] =
        tg_tiling_reserve(tiling, tg_level_side(width, k), tg_level_side(height, k), sizeof(TgCell))
            .offset;
  return spec;
}

TgFineLevels tg_fine_levels(const TgFineSpec *spec, char *workspace)
{
  TgFineLevels fine;
  for (int k = 0; k <= TG_OVERVIEW_LEVEL; k++)
    fine.levels[k] =
        (TgLevel){tg_level_side(spec->whole->width, k), tg_level_side(spec->whole->height, k),
                  .cells = (TgCell *)(workspace + spec->cells[k])};
  return fine;
}

static void load_row(const TgPicture *picture, const void *pixels, const void *weights, int count,
                     TgCell *cells)
{
  TgLayout layout = picture->layout;
  bool has_alpha = picture->alpha != TG_ALPHA_NONE;
  int colors = layout.channels - has_alpha;
  for (int x = 0; x < count; x++) {
    double pixel[TG_MAX_CHANNELS] = {0};
    cells[x] = (TgCell){0};
    if (!tg_get_pixel(&layout, pixels, x, pixel))
      continue;
    cells[x].known = weights ? tg_to_unit(tg_get_sample(weights, layout.type, x)) : 1;
    double cover = cells[x].known * (has_alpha ? tg_to_unit(pixel[colors]) : 1);
    for (int c = 0; c < layout.channels; c++)
      cells[x].sums[c] = c < colors ? cover * pixel[c] : cover;
  }
}

bool tg_pull_pixels(const TgFineSpec *spec, TgFineLevels *fine, TgRect top, char *workspace)
{
  TgLevel *levels = fine->levels;
  levels[TG_OVERVIEW_LEVEL].area = top;
  for (int k = TG_OVERVIEW_LEVEL; k > 0; k--)
    levels[k - 1].area = tg_pull_source(&levels[k - 1], levels[k].area);

  const TgWholePicture *source = spec->whole;
  const TgRect *area = &levels[0].area;
  TgView pixels = tg_slot_view(spec->pixels, workspace);
  TgView weights = tg_slot_view(spec->weights, workspace);
  if (!source->read(source->user, area, pixels.pixels, pixels.stride) ||
      (source->read_weights &&
       !source->read_weights(source->user, area, weights.pixels, weights.stride)))
    return false;
  for (int y = 0; y < area->height; y++)
    load_row(spec->picture, tg_rows_from(pixels, y).pixels,
             source->read_weights ? tg_rows_from(weights, y).pixels : NULL, area->width,
             tg_cell_at(levels, area->x, area->y + y));

  for (int k = 0; k < TG_OVERVIEW_LEVEL; k++)
    tg_pull(TG_PULL_BINOMIAL, &levels[k], &levels[k + 1]);
  return true;
}
