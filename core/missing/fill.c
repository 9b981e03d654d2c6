#include "fill.h"

#include "base/arguments.h"
#include "fine-levels.h"
#include "overview.h"
#include "scan.h"

#include <stdatomic.h>

/* Shares of the progress that is left: for an attempt without an overview, and for making one. */
#define ATTEMPT_SHARE 0.2
#define OVERVIEW_SHARE 0.5

/* The pyramid's weights add up to 1 only within rounding. */
#define ALMOST_OPAQUE (1 - 1e-12)

typedef struct {
  const TgPicture *picture;
  const TgSubimage *filled;
  TgFineSpec spec;
  const TgOverview *overview; /* optional */
  atomic_bool *needs_overview;
} Filling;

/* Completes the last fine level from the overview. Around a narrow hole it is complete already.
 * Otherwise, if there is no overview yet, this stops the run to have one made. */
static bool complete_top(const Filling *filling, const TgLevel *top)
{
  for (int y = top->area.y; y < top->area.y + top->area.height; y++) {
    for (int x = top->area.x; x < top->area.x + top->area.width; x++) {
      TgCell *cell = tg_cell_at(top, x, y);
      if (filling->overview) {
        *cell = *tg_cell_at(&filling->overview->level, x, y);
      } else if (cell->known < 1) {
        *filling->needs_overview = true;
        return false;
      }
    }
  }
  return true;
}

static void fill_row(const TgPicture *picture, const TgCell *cells, void *row, int count)
{
  TgLayout layout = picture->layout;
  bool has_alpha = picture->alpha != TG_ALPHA_NONE;
  int colors = layout.channels - has_alpha;
  for (int x = 0; x < count; x++) {
    double pixel[TG_MAX_CHANNELS] = {0};
    if (tg_get_pixel(&layout, row, x, pixel))
      continue;
    size_t at = (size_t)x * layout.channels;
    double cover = has_alpha ? cells[x].sums[colors] : cells[x].known;
    for (int c = 0; c < colors; c++)
      tg_set_sample(row, layout.type, at + c, cover > 0 ? cells[x].sums[c] / cover : 0);
    if (has_alpha && !tg_is_present(pixel[colors], layout.type))
      tg_set_sample(row, layout.type, at + colors, cover > ALMOST_OPAQUE ? 1 : cover);
  }
}

/* `tile` is relative to the subimage. */
static bool fill_tile(const void *data, const TgRect *tile, char *workspace)
{
  const Filling *filling = data;
  const TgPicture *picture = filling->picture;
  const TgSubimage *subimage = filling->filled;
  TgRect area = tg_rect_moved(*tile, subimage->area.x, subimage->area.y);
  TgView pixels = tg_subimage_at(subimage, area.x, area.y);
  if (!picture->stream.read(picture->stream.user, &area, pixels.pixels, pixels.stride))
    return false;

  const TgWholePicture *whole = filling->spec.whole;
  TgRect holes = tg_holes_in(&picture->layout, &area, pixels).bounds;
  TgRect wanted[TG_OVERVIEW_LEVEL + 1] = {tg_rect_intersection(
      tg_rect_moved(holes, whole->x, whole->y), (TgRect){0, 0, whole->width, whole->height})};
  if (tg_rect_is_empty(wanted[0]))
    return true;

  TgFineLevels fine = tg_fine_levels(&filling->spec, workspace);
  for (int k = 0; k < TG_OVERVIEW_LEVEL; k++)
    wanted[k + 1] = tg_push_source(&fine.levels[k + 1], wanted[k]);
  if (!tg_pull_pixels(&filling->spec, &fine, wanted[TG_OVERVIEW_LEVEL], workspace) ||
      !complete_top(filling, &fine.levels[TG_OVERVIEW_LEVEL]))
    return false;
  for (int k = TG_OVERVIEW_LEVEL; k > 0; k--)
    tg_push(&fine.levels[k], &fine.levels[k - 1], wanted[k - 1]);

  for (int y = wanted[0].y; y < wanted[0].y + wanted[0].height; y++)
    fill_row(picture, tg_cell_at(fine.levels, wanted[0].x, y),
             tg_subimage_at(subimage, wanted[0].x - whole->x, y - whole->y).pixels,
             wanted[0].width);
  return true;
}

static TgTiling lay_out(const TgWholePicture *whole, TgRect holes, Filling *filling)
{
  TgTiling tiling = {holes.width,  holes.height,      TG_FILL_TILE,
                     TG_FILL_TILE, .func = fill_tile, .data = filling};
  filling->spec = tg_fine_spec(filling->picture, whole, &tiling);
  return tiling;
}

static bool fill_from(const TgWholePicture *whole, const TgPicture *picture,
                      const TgSubimage *filled, TgPhase phase)
{
  TgRect holes = filled->area;
  TgOverview **overview = whole->overview;
  atomic_bool needs_overview = false;
  Filling filling = {picture, filled, .overview = *overview, .needs_overview = &needs_overview};
  TgTiling tiling = lay_out(whole, holes, &filling);

  TgRect around =
      tg_rect_grown(tg_rect_moved(holes, whole->x, whole->y), TG_FILL_MARGIN, TG_FILL_MARGIN);
  if (!tg_whole_prepare(whole, around))
    return false;
  if (tg_tiling_run(&tiling, tg_phase_part(phase, *overview ? 1 : ATTEMPT_SHARE)))
    return true;
  if (!needs_overview || !tg_context_poll(phase.context))
    return false;
  filling.overview = *overview =
      tg_overview_new(picture, whole, tg_phase_part(phase, OVERVIEW_SHARE));
  return *overview && tg_tiling_run(&tiling, phase);
}

/* A picture that is not a window is the whole. */
static bool adopt_whole(const TgPicture *picture, TgWholePicture *whole, TgError *error)
{
  *whole = (TgWholePicture)TG_WHOLE_PICTURE_INIT;
  if (picture->whole)
    return tg_adopt(whole, picture->whole, "TgWholePicture", error) &&
           tg_check_range("the whole picture's width", whole->width, 1, TG_MAX_SIDE, error) &&
           tg_check_range("the whole picture's height", whole->height, 1, TG_MAX_SIDE, error) &&
           tg_check_range("the window's x", whole->x, -TG_MAX_SIDE, TG_MAX_SIDE, error) &&
           tg_check_range("the window's y", whole->y, -TG_MAX_SIDE, TG_MAX_SIDE, error) &&
           (whole->read ||
            tg_fail(error, TG_ERROR_ARGUMENT, "the whole picture needs its read function"));
  whole->width = picture->layout.width;
  whole->height = picture->layout.height;
  whole->read = picture->stream.read;
  whole->read_weights = picture->read_weights;
  whole->user = picture->stream.user;
  return true;
}

bool tg_fill(const TgPicture *picture, TgRect holes, TgSubimage *filled, TgPhase phase)
{
  TgContext *context = phase.context;
  *filled = (TgSubimage){holes, .pixel_size = tg_pixel_size(&picture->layout)};
  TgWholePicture whole;
  if (tg_rect_is_empty(holes))
    return true;
  if (!adopt_whole(picture, &whole, &context->failure))
    return false;
  TgOverview *own_overview = NULL;
  if (!whole.overview)
    whole.overview = &own_overview;

  filled->pixels = tg_context_alloc(context, tg_subimage_bytes(filled));
  TgArena before = context->memory;
  bool done = filled->pixels && fill_from(&whole, picture, filled, phase);
  tg_overview_free(own_overview);
  tg_arena_rewind(&context->memory, before);
  return done;
}

size_t tg_fill_memory(const TgPicture *picture, int threads)
{
  TgWholePicture whole;
  if (!adopt_whole(picture, &whole, NULL))
    return 0;
  /* A window may reach past the whole picture, and so have more tiles. */
  TgRect all = {0, 0, tg_max(picture->layout.width, whole.width),
                tg_max(picture->layout.height, whole.height)};
  TgTiling tiling = lay_out(&whole, all, &(Filling){.picture = picture});
  return tg_size_add(tg_overview_bytes(&whole), tg_tiling_memory(&tiling, threads));
}
