#include "squares.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/samples.h"
#include "gaps.h"

const float tg_opponents[TG_MAX_COLORS][TG_MAX_COLORS] = {
    {0.57735027F, 0.57735027F, 0.57735027F},
    {0.70710678F, 0, -0.70710678F},
    {0.40824829F, -0.81649658F, 0.40824829F},
};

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
                       .tiling = {layout->width, layout->height, inner, .tile_height = inner}};
  size_t pixels = (size_t)side * side;
  squares.raw = tg_tiling_reserve(&squares.tiling, side, side, tg_pixel_size(layout));
  squares.samples = tg_squares_reserve(&squares, pixels * layout->channels, sizeof(float));
  /* Also the scratch for filling gaps, whose pyramid is a third of a square. */
  squares.spare = tg_squares_reserve(&squares, tg_square_size(side), sizeof(TgComplex));
  squares.gains = tg_squares_reserve(&squares, pixels / 2, sizeof(float));
  for (int c = 0; c < adaptive->colors; c++) {
    squares.spectra[c] = tg_squares_reserve(&squares, tg_square_size(side), sizeof(TgComplex));
    squares.bands[c] = tg_squares_reserve(&squares, tg_square_size(side / 2), sizeof(TgComplex));
  }
  return squares;
}

size_t tg_squares_memory(const TgSquares *squares)
{
  return tg_bank_memory(squares->side) + tg_fft_reserve(squares->side) +
         tg_tiling_memory(&squares->tiling, &squares->adaptive->options);
}

bool tg_squares_prepare(TgSquares *squares, const TgAdaptiveLevels *levels, TgError *error)
{
  size_t needed = tg_squares_memory(squares);
  if (!tg_bank_init(&squares->bank, squares->side, levels))
    return tg_fail_memory(error, needed);
  /* FFTW's reserve has to be there on top of the rest. */
  void *trial = tg_alloc_within(needed, 0, &squares->adaptive->options, error);
  tg_free(trial);
  return trial != NULL;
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
  *square = (TgSquare){area->x - window.x,
                       area->y - window.y,
                       .raw = tg_slot_view(squares->raw, workspace),
                       .samples = (float *)(workspace + squares->samples),
                       .spare = (TgComplex *)(workspace + squares->spare),
                       .gains = (float *)(workspace + squares->gains)};
  for (int c = 0; c < adaptive->colors; c++) {
    square->spectra[c] = (TgComplex *)(workspace + squares->spectra[c]);
    square->bands[c] = (TgComplex *)(workspace + squares->bands[c]);
  }

  TgPort port = {.stream = &adaptive->picture.stream,
                 .width = layout->width,
                 .height = layout->height,
                 .pixel_size = tg_pixel_size(layout)};
  if (!tg_port_read_extended(&port, &window, adaptive->params.boundary, square->raw))
    return false;
  for (int y = 0; y < side; y++)
    square->has_gaps |= tg_mark_gaps(&adaptive->picture, tg_view_at(square->raw, 0, y, 0).pixels,
                                     side, square->samples + (size_t)y * side * layout->channels);
  return true;
}

void tg_square_transform(const TgSquares *squares, const TgSquare *square)
{
  int side = squares->side, colors = squares->adaptive->colors;
  int channels = squares->adaptive->picture.layout.channels;
  if (square->has_gaps)
    tg_fill_gaps(square->samples, side, side, channels, (float *)square->spare);
  tg_cut_spikes(square->samples, (size_t)side * side * channels);

  for (int c = 0; c < colors; c++) {
    const float *pixel = square->samples, *mix = tg_opponents[c];
    for (ptrdiff_t y = 0; y < side; y++) {
      TgComplex *row = square->spare + y * tg_fft_square_stride(side);
      for (int x = 0; x < side; x++, pixel += channels)
        row[x] = (TgComplex){
            colors == 1 ? pixel[0] : mix[0] * pixel[0] + mix[1] * pixel[1] + mix[2] * pixel[2], 0};
    }
    tg_fft_forward(squares->bank.ffts[0], square->spare, square->spectra[c]);
  }
}
