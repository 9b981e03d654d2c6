#include "squares.h"

#include "base/rects.h"
#include "base/samples.h"
#include "gaps.h"
#include "picture/picture.h"
#include "simd/cpu.h"

#include <string.h>

#define SIDE_IN_MARGINS 8

/* A smaller square takes a few milliseconds, so canceling can wait for its end. */
#define MIN_POLLING_SIDE 512

TG_DEFINE_VARIANTS(TgOpponentRoutines, tg_opponent_routines);

size_t tg_squares_reserve(TgSquares *squares, size_t count, size_t size)
{
  size_t offset = squares->tiling.workspace_size;
  squares->tiling.workspace_size += tg_aligned(count * size);
  return offset;
}

TgSquares tg_squares(const TgAdaptive *adaptive, int side, int margin)
{
  const TgLayout *layout = &adaptive->picture.layout;
  int inner = side - 2 * margin;
  TgSquares squares = {adaptive, side, margin,
                       .tiling = {layout->width, layout->height, inner, .tile_height = inner},
                       .variant = tg_instruction_set_index()};
  squares.opponents = tg_opponent_routines_variants[squares.variant][TG_FLOAT];
  size_t pixels = (size_t)side * side;
  squares.raw = tg_tiling_reserve(&squares.tiling, side, side, tg_pixel_size(layout));
  squares.samples = tg_squares_reserve(&squares, pixels * layout->channels, sizeof(float));
  /* Also the scratch for filling gaps, whose pyramid is a third of a square. */
  squares.scratch = tg_squares_reserve(&squares, tg_transform_scratch(side), sizeof(float));
  squares.gains = tg_squares_reserve(&squares, pixels, sizeof(float));
  for (int c = 0; c < adaptive->colors; c++) {
    squares.planes[c] = tg_squares_reserve(&squares, tg_grid_size(side), sizeof(float));
    squares.bands[c] = tg_squares_reserve(&squares, tg_grid_size(side / 2), sizeof(float));
  }
  return squares;
}

TgSquares tg_squares_for_margin(const TgAdaptive *adaptive, int margin, int least_side)
{
  const TgLayout *layout = &adaptive->picture.layout;
  int wanted = tg_min(tg_max(SIDE_IN_MARGINS * margin, least_side),
                      tg_max(layout->width, layout->height) + 2 * margin);
  int side = TG_MIN_SQUARE;
  while (side < wanted && side < TG_MAX_SQUARE)
    side *= 2;
  return tg_squares(adaptive, side, margin);
}

size_t tg_squares_memory(const TgSquares *squares, int threads)
{
  return tg_bank_memory(squares->side) + tg_tiling_memory(&squares->tiling, threads);
}

bool tg_squares_prepare(TgSquares *squares, const TgAdaptiveLevels *levels, TgContext *context)
{
  squares->context = context;
  return tg_bank_init(&squares->bank, squares->side, levels, context);
}

bool tg_squares_go_on(const TgSquares *squares)
{
  return squares->side < MIN_POLLING_SIDE || tg_context_poll(squares->context);
}

/* The last square along an axis moves back until only its margin is off the picture. A picture that
 * is shorter than a tile lies in the middle of its square. */
static int square_start(const TgSquares *squares, int area_start, int length)
{
  int inner = squares->side - 2 * squares->margin;
  return length < inner ? (length - squares->side) / 2
                        : tg_min(area_start, length - inner) - squares->margin;
}

bool tg_square_read(const TgSquares *squares, const TgRect *area, char *workspace, TgSquare *square)
{
  const TgAdaptive *adaptive = squares->adaptive;
  const TgLayout *layout = &adaptive->picture.layout;
  int side = squares->side;
  TgRect window = {square_start(squares, area->x, layout->width),
                   square_start(squares, area->y, layout->height), side, side};
  *square = (TgSquare){*area,
                       area->x - window.x,
                       area->y - window.y,
                       .is_ordinary = layout->type == TG_FLOAT,
                       .raw = tg_slot_view(squares->raw, workspace),
                       .workspace = workspace,
                       .scratch = (float *)(workspace + squares->scratch),
                       .gains = (float *)(workspace + squares->gains)};
  for (int c = 0; c < adaptive->colors; c++) {
    square->planes[c] = (TgGrid){(float *)(workspace + squares->planes[c]), side};
    square->bands[c] = (float *)(workspace + squares->bands[c]);
  }

  TgPort port = {.stream = &adaptive->picture.stream,
                 .width = layout->width,
                 .height = layout->height,
                 .pixel_size = tg_pixel_size(layout)};
  if (!tg_port_read_extended(&port, &window, adaptive->params.boundary, square->raw))
    return false;
  for (int y = 0; y < side && square->is_ordinary; y++)
    square->is_ordinary = squares->opponents->are_ordinary(tg_rows_from(square->raw, y).pixels,
                                                           layout->channels, side);
  square->samples = square->is_ordinary
                        ? square->raw
                        : (TgView){workspace + squares->samples,
                                   (ptrdiff_t)sizeof(float) * side * layout->channels};
  for (int y = 0; y < side && !square->is_ordinary; y++)
    square->has_gaps |= tg_mark_gaps(&adaptive->picture, tg_rows_from(square->raw, y).pixels, side,
                                     tg_rows_from(square->samples, y).pixels);
  return true;
}

void tg_square_mend(const TgSquares *squares, const TgSquare *square)
{
  int side = squares->side, channels = squares->adaptive->picture.layout.channels;
  if (square->has_gaps)
    tg_fill_gaps(square->samples.pixels, side, side, channels, square->scratch);
  if (!square->is_ordinary)
    tg_cut_spikes(square->samples.pixels, (size_t)side * side * channels);
}

void tg_square_split(const TgSquares *squares, const TgSquare *square)
{
  int side = squares->side;
  for (int y = 0; y < side; y++) {
    float *rows[TG_MAX_COLORS] = {0};
    for (int c = 0; c < squares->adaptive->colors; c++) {
      rows[c] = tg_grid_row(square->planes[c], y);
      memset(rows[c] + side, 0, side * sizeof(float));
    }
    squares->opponents->split(tg_rows_from(square->samples, y).pixels,
                              squares->adaptive->picture.layout.channels, side, rows);
  }
}

void tg_square_transform(const TgSquares *squares, const TgSquare *square, const TgGrid *grids,
                         bool is_inverse)
{
  for (int c = 0; c < squares->adaptive->colors; c++)
    tg_transform(&squares->bank, grids[c], is_inverse, square->scratch);
}

static void subtract(const TgSquares *squares, const TgSquare *square, const TgGrid *images)
{
  const TgPicture *picture = &squares->adaptive->picture;
  int channels = picture->layout.channels, count = square->area.width;
  for (int y = square->y; y < square->y + square->area.height; y++) {
    float *rows[TG_MAX_COLORS] = {0};
    for (int c = 0; c < squares->adaptive->colors; c++)
      rows[c] = tg_grid_row(images[c], y) + square->x;
    void *raw = tg_view_at(square->raw, square->x, y, tg_pixel_size(&picture->layout)).pixels;
    if (square->is_ordinary) {
      squares->opponents->subtract(rows, channels, count, raw);
      continue;
    }
    float *lost = memset(square->scratch, 0, sizeof(float) * count * channels);
    squares->opponents->subtract(rows, channels, count, lost);
    for (int i = 0; i < count * channels; i++)
      lost[i] = -lost[i];
    tg_change_row(picture, raw, count,
                  tg_view_at(square->samples, square->x, y, channels * sizeof(float)).pixels, lost,
                  false);
  }
}

static bool write_area(const TgSquares *squares, const TgSquare *square)
{
  const TgPicture *picture = &squares->adaptive->picture;
  TgView out = tg_view_at(square->raw, square->x, square->y, tg_pixel_size(&picture->layout));
  return picture->stream.write(picture->stream.user, &square->area, out.pixels, out.stride);
}

bool tg_square_filter(const TgSquares *squares, const TgRect *area, char *workspace,
                      TgLossFinder *find_losses, const void *data)
{
  if (tg_rect_is_empty(tg_rect_intersection(*area, tg_picture_wanted(&squares->adaptive->picture))))
    return true;
  TgSquare square;
  if (!tg_square_read(squares, area, workspace, &square))
    return false;
  TgGrid losses[TG_MAX_COLORS];
  unsigned denormals = tg_flush_denormals();
  tg_square_mend(squares, &square);
  find_losses(data, &square, losses);
  tg_restore_denormals(denormals);
  if (!tg_squares_go_on(squares))
    return false;
  subtract(squares, &square, losses);
  return write_area(squares, &square);
}
