/* Each band (bank.h) loses the share (threshold / energy)² of itself, or all of itself where its
 * local energy is under the threshold. Only what is lost goes back through the transforms, and it
 * is never much above the noise: so squares need no wide margins, and a bright pixel leaves no
 * trail.
 *
 * The part of the color that varies with the brightness is kept wherever the brightness is, and
 * the rest of the two color differences has one decision. So an edge keeps its colors together,
 * and yet does not shelter the color noise around it. */
#include "blend.h"

#include "base/rects.h"
#include "base/samples.h"
#include "gaps.h"
#include "picture/picture.h"
#include "simd/cpu.h"
#include "squares.h"

#include <math.h>
#include <string.h>

#define MARGIN_IN_SCALES 6
#define MIN_MARGIN 16
#define SIDE_IN_MARGINS 8

/* Brightness has to have about this much energy, in units of the noise's, to explain any color. */
#define GUIDE_ENERGY 3

/* The products of a subband's samples that are averaged: the energies of brightness and of color,
 * and the covariance of each color difference with brightness. */
enum {
  BRIGHTNESS,
  COLOR,
  FIRST_WITH_BRIGHTNESS,
  SECOND_WITH_BRIGHTNESS,
  MOMENTS
};

typedef struct {
  TgSquares squares;
  const TgNoise *noise;
  size_t losses[TG_MAX_COLORS], moments[MOMENTS]; /* in the workspace */
} Blend;

static float dot(TgComplex a, TgComplex b)
{
  return a.re * b.re + a.im * b.im;
}

static float larger(float a, float b)
{
  return a > b ? a : b;
}

static float lost_share(float energy, float threshold)
{
  float ratio = threshold / larger(energy, threshold);
  return ratio * ratio;
}

/* Smooths by 1 4 6 4 1 along both axes. The rows are treated as one long periodic line. That is
 * wrong only at their ends, which lie in the square's margin. */
static void average(float *grid, int side, float *scratch)
{
  ptrdiff_t count = (ptrdiff_t)side * side;
  for (ptrdiff_t step = 1; step <= side; step *= side) {
    const float *in = scratch + 2 * step;
    memcpy(scratch, grid + count - 2 * step, 2 * step * sizeof(float));
    memcpy(scratch + 2 * step, grid, count * sizeof(float));
    memcpy(scratch + 2 * step + count, grid, 2 * step * sizeof(float));
    for (ptrdiff_t i = 0; i < count; i++)
      grid[i] = 0.375F * in[i] + 0.25F * (in[i - step] + in[i + step]) +
                0.0625F * (in[i - 2 * step] + in[i + 2 * step]);
  }
}

static void measure_row(TgComplex *const *z, int colors, float *const *moments, int count)
{
  for (int x = 0; x < count; x++)
    moments[BRIGHTNESS][x] = dot(z[0][x], z[0][x]);
  if (colors == 1)
    return;
  for (int x = 0; x < count; x++)
    moments[COLOR][x] = dot(z[1][x], z[1][x]) + dot(z[2][x], z[2][x]);
  for (int c = 0; c < 2; c++)
    for (int x = 0; x < count; x++)
      moments[FIRST_WITH_BRIGHTNESS + c][x] = dot(z[1 + c][x], z[0][x]);
}

/* Replaces the color differences z1 and z2 by what they lose. Regression splits them into b × z0,
 * which varies with the brightness z0, and a rest. The rest is shrunk by its own energy; b × z0
 * stays if either the brightness or the color is strong. */
static void lose_color(const TgComplex *restrict z0, TgComplex *restrict z1, TgComplex *restrict z2,
                       float *const *moments, float threshold, int count)
{
  for (int x = 0; x < count; x++) {
    float brightness = moments[BRIGHTNESS][x], color = moments[COLOR][x];
    float c1 = moments[FIRST_WITH_BRIGHTNESS][x], c2 = moments[SECOND_WITH_BRIGHTNESS][x];
    float per_brightness = 1 / (brightness + GUIDE_ENERGY);
    float b1 = c1 * per_brightness, b2 = c2 * per_brightness;
    float rest = color - 2 * (b1 * c1 + b2 * c2) + (b1 * b1 + b2 * b2) * brightness;

    float own = lost_share(rest / 2, threshold);
    float extra = lost_share(larger(brightness, color / 2), threshold) - own;
    z1[x] =
        (TgComplex){own * z1[x].re + extra * b1 * z0[x].re, own * z1[x].im + extra * b1 * z0[x].im};
    z2[x] =
        (TgComplex){own * z2[x].re + extra * b2 * z0[x].re, own * z2[x].im + extra * b2 * z0[x].im};
  }
}

static void lose_brightness(TgComplex *z, const float *energy, float threshold, int count)
{
  for (int x = 0; x < count; x++) {
    float share = lost_share(energy[x], threshold);
    z[x] = (TgComplex){share * z[x].re, share * z[x].im};
  }
}

typedef struct {
  TgComplex *z[TG_MAX_COLORS];
  float *moments[MOMENTS];
} Row;

static Row row_of(const Blend *blend, const TgSquare *square, char *workspace, int side,
                  ptrdiff_t y)
{
  Row row = {0};
  for (int c = 0; c < blend->squares.adaptive->colors; c++)
    row.z[c] = square->bands[c] + y * tg_fft_square_stride(side);
  for (int i = 0; i < MOMENTS; i++)
    row.moments[i] = (float *)(workspace + blend->moments[i]) + y * side;
  return row;
}

/* Replaces a subband's samples, which are in units of the noise, by what they lose. */
static void shrink(const Blend *blend, const TgSquare *square, char *workspace, int side)
{
  int colors = blend->squares.adaptive->colors;
  float threshold = (float)fmax(blend->squares.adaptive->params.threshold, 1e-9);
  for (int y = 0; y < side; y++) {
    Row row = row_of(blend, square, workspace, side, y);
    measure_row(row.z, colors, row.moments, side);
  }
  for (int i = 0; i < (colors == 1 ? 1 : MOMENTS); i++)
    average((float *)(workspace + blend->moments[i]), side, (float *)square->spare);
  for (int y = 0; y < side; y++) {
    Row row = row_of(blend, square, workspace, side, y);
    if (colors > 1)
      lose_color(row.z[0], row.z[1], row.z[2], row.moments, threshold, side);
    lose_brightness(row.z[0], row.moments[BRIGHTNESS], threshold, side);
  }
}

/* Replaces the square's spectra by images of what its opponent colors lose. */
static void find_losses(const Blend *blend, const TgSquare *square, char *workspace)
{
  const TgAdaptive *adaptive = blend->squares.adaptive;
  const TgBank *bank = &blend->squares.bank;
  TgComplex *losses[TG_MAX_COLORS];
  for (int c = 0; c < adaptive->colors; c++)
    losses[c] =
        memset(workspace + blend->losses[c], 0, tg_square_size(bank->side) * sizeof **losses);

  for (int i = 0; i < adaptive->levels.bands * TG_ORIENTATIONS; i++) {
    int band_index = i / TG_ORIENTATIONS;
    const float *sigmas = tg_noise_at(blend->noise, adaptive->levels.scales[band_index]);
    TgSubband band = tg_subband(bank, band_index, i % TG_ORIENTATIONS, square->gains);
    /* A band far finer than the pixels is empty. */
    if (band.noise < 1e-4F)
      continue;
    for (int c = 0; c < adaptive->colors; c++)
      tg_subband_analyze(&band, square->spectra[c], sigmas[c] * band.noise, square->bands[c],
                         square->spare);
    shrink(blend, square, workspace, band.side);
    for (int c = 0; c < adaptive->colors; c++)
      tg_subband_synthesize(&band, square->bands[c], sigmas[c] * band.noise, losses[c],
                            square->spare);
  }
  for (int c = 0; c < adaptive->colors; c++)
    tg_fft_backward(bank->ffts[0], losses[c], square->spectra[c]);
}

static void subtract_row(const TgSquares *squares, const TgSquare *square, int y, int count)
{
  const TgPicture *picture = &squares->adaptive->picture;
  ptrdiff_t channels = picture->layout.channels;
  ptrdiff_t at = (ptrdiff_t)y * tg_fft_square_stride(squares->side) + square->x;
  float *lost = (float *)square->spare;
  for (int x = 0; x < count; x++, at++) {
    float *pixel = lost + x * channels;
    pixel[0] = square->spectra[0][at].re;
    for (int c = 0; c < TG_MAX_COLORS && squares->adaptive->colors > 1; c++)
      pixel[c] = tg_opponents[0][c] * square->spectra[0][at].re +
                 tg_opponents[1][c] * square->spectra[1][at].re +
                 tg_opponents[2][c] * square->spectra[2][at].re;
  }
  TgView row =
      tg_view_at(square->raw, square->x, y, channels * tg_sample_size(picture->layout.type));
  tg_change_row(picture, row.pixels, count,
                square->samples + ((ptrdiff_t)y * squares->side + square->x) * channels, lost,
                false);
}

static bool blend_square(const void *context, const TgRect *area, char *workspace)
{
  const Blend *blend = context;
  const TgPicture *picture = &blend->squares.adaptive->picture;
  if (tg_rect_is_empty(tg_rect_intersection(*area, tg_picture_wanted(picture))))
    return true;
  TgSquare square;
  if (!tg_square_read(&blend->squares, area, workspace, &square))
    return false;

  unsigned denormals = tg_flush_denormals();
  tg_square_transform(&blend->squares, &square);
  find_losses(blend, &square, workspace);
  tg_restore_denormals(denormals);

  for (int y = square.y; y < square.y + area->height; y++)
    subtract_row(&blend->squares, &square, y, area->width);
  TgView out = tg_view_at(square.raw, square.x, square.y,
                          picture->layout.channels * tg_sample_size(picture->layout.type));
  return picture->stream.write(picture->stream.user, area, out.pixels, out.stride);
}

static Blend plan_blend(const TgAdaptive *adaptive)
{
  const TgLayout *layout = &adaptive->picture.layout;
  int margin = tg_max(MIN_MARGIN, (int)ceil(MARGIN_IN_SCALES * adaptive->params.max_scale));
  int wanted = tg_min(SIDE_IN_MARGINS * margin, tg_max(layout->width, layout->height) + 2 * margin);
  int side = TG_MIN_SQUARE;
  while (side < wanted && side < TG_MAX_SQUARE)
    side *= 2;

  Blend blend = {.squares = tg_squares(adaptive, side, margin)};
  for (int c = 0; c < adaptive->colors; c++)
    blend.losses[c] = tg_squares_reserve(&blend.squares, tg_square_size(side), sizeof(TgComplex));
  for (int i = 0; i < MOMENTS; i++)
    blend.moments[i] = tg_squares_reserve(&blend.squares, tg_square_size(side / 2), sizeof(float));
  return blend;
}

bool tg_blend(const TgAdaptive *adaptive, const TgNoise *noise, double from, TgError *error)
{
  Blend blend = plan_blend(adaptive);
  blend.noise = noise;
  blend.squares.tiling.func = blend_square;
  blend.squares.tiling.context = &blend;
  bool done = tg_squares_prepare(&blend.squares, &adaptive->levels, error) &&
              tg_tiling_run(&blend.squares.tiling, &adaptive->options, 0, from, 1, error);
  tg_arena_clear(&blend.squares.bank.arena);
  return done;
}

size_t tg_blend_memory(const TgAdaptive *adaptive)
{
  Blend blend = plan_blend(adaptive);
  return tg_squares_memory(&blend.squares);
}

int tg_blend_tile_side(const TgAdaptive *adaptive)
{
  return plan_blend(adaptive).squares.tiling.tile_width;
}
