/* A filter that has only poles has an inverse of only taps: Π (d − 1/z)(d − z) / (d − 1)², of
 * radius K. Van Vliet, Young and Verbeek 1998, eq. 3 and their closing remarks.
 *
 * Near an edge the taps depend on the boundary, and below σ = 0.5 the blur is no longer all poles.
 * So they are found alike in all cases, by inverting the matrix with which the blur acts on a short
 * line. Everything is computed in double. */
#include "sharpen.h"

#include "base/samples.h"
#include "blur/blur.h"
#include "driver/tiling.h"

#include <math.h>

/* No tap that matters lies further out. */
#define RADIUS 16
#define LINE (2 * RADIUS + 1)

/* A tap under this share of its row's largest is the rounding of the inversion. */
#define NEGLIGIBLE 1e-11

#define TILE_SIDE 128

/* One sample of the result: `gain` times the sample, plus the taps times the differences of the
 * others from it. So a flat line stays flat however large the taps are. */
typedef struct {
  int first, last;             /* offsets of the taps */
  double taps[2 * LINE], gain; /* taps[LINE] is at offset 0 */
} Stencil;

typedef struct {
  int length, count; /* of the picture, and of the short line */
  bool wraps;
  Stencil stencils[LINE];
} Axis;

typedef struct {
  TgSharpening sharpening;
  const Axis *axes; /* across and down */
  TgTiling tiling;
  TgSlot raw, planes, rows;
} Inversion;

/* Gauss and Jordan's elimination, in place. The matrix is near a positive definite one, so its
 * diagonal serves as the pivots. */
static void invert(double (*matrix)[LINE], int count)
{
  for (int pivot = 0; pivot < count; pivot++) {
    double scale = 1 / matrix[pivot][pivot];
    matrix[pivot][pivot] = 1;
    for (int j = 0; j < count; j++)
      matrix[pivot][j] *= scale;
    for (int i = 0; i < count; i++) {
      if (i == pivot)
        continue;
      double factor = matrix[i][pivot];
      matrix[i][pivot] = 0;
      for (int j = 0; j < count; j++)
        matrix[i][j] -= factor * matrix[pivot][j];
    }
  }
}

static Stencil stencil_of(const double *row, int at, int count, bool has_unit_gain)
{
  Stencil stencil = {0};
  double largest = 0, sum = 0;
  for (int j = 0; j < count; j++)
    largest = fmax(largest, fabs(row[j]));
  for (int j = 0; j < count; j++) {
    sum += row[j];
    if (fabs(row[j]) > NEGLIGIBLE * largest) {
      stencil.taps[LINE + j - at] = row[j];
      stencil.first = tg_min(stencil.first, j - at);
      stencil.last = tg_max(stencil.last, j - at);
    }
  }
  stencil.gain = has_unit_gain ? 1 : sum;
  return stencil;
}

static bool find_stencils(const TgSharpenParams *params, int length, Axis *axis, TgPhase phase)
{
  int count = tg_min(length, LINE);
  *axis = (Axis){length, count, .wraps = params->boundary == TG_BOUNDARY_WRAP};
  double matrix[LINE][LINE] = {0};
  for (int i = 0; i < count; i++)
    matrix[i][i] = 1;

  TgBlurParams blur = TG_BLUR_PARAMS_INIT;
  blur.sigma_x = 0;
  blur.sigma_y = params->sigma;
  blur.method = TG_METHOD_VYV;
  blur.k = params->k;
  blur.boundary = params->boundary;
  TgConvolution columns = tg_blur_convolution(&blur, &(TgLayout){count, count, 1, TG_DOUBLE});
  columns.source = columns.target = (TgView){matrix, sizeof *matrix};
  if (!tg_convolve(&columns, tg_phase_part(phase, 0)))
    return false;

  invert(matrix, count);
  for (int i = 0; i < count; i++)
    axis->stencils[i] =
        stencil_of(matrix[i], i, count,
                   params->boundary != TG_BOUNDARY_ZERO || (i == RADIUS && length > LINE));
  return true;
}

static const Stencil *stencil_at(const Axis *axis, int at)
{
  int middle = axis->count / 2, from_end = axis->length - 1 - at;
  return &axis->stencils[axis->wraps   ? middle
                         : at < middle ? at
                                       : tg_max(axis->count - 1 - from_end, middle)];
}

/* For `count` adjacent samples, whose neighbors are `step` away. */
static void apply(const Stencil *stencil, const double *restrict from, ptrdiff_t step, int count,
                  double *restrict to)
{
  for (int i = 0; i < count; i++)
    to[i] = stencil->gain * from[i];
  for (int offset = stencil->first; offset <= stencil->last; offset++)
    for (int i = 0; i < count; i++)
      to[i] += stencil->taps[LINE + offset] * (from[i + offset * step] - from[i]);
}

static void apply_across(const Axis *axis, int left, int width, ptrdiff_t channels,
                         const double *from, double *to)
{
  for (int x = 0, end = 0; x < width; x = end) {
    const Stencil *stencil = stencil_at(axis, left + x);
    while (end < width && stencil_at(axis, left + end) == stencil)
      end++;
    apply(stencil, from + x * channels, channels, (end - x) * (int)channels, to + x * channels);
  }
}

static void weigh_row(const TgPicture *picture, const void *row, int count, double *planes)
{
  int channels = picture->layout.channels;
  for (int i = 0; i < count * channels; i++)
    planes[i] = tg_get_sample(row, picture->layout.type, i);
  for (int x = 0; x < count && picture->alpha != TG_ALPHA_NONE; x++, planes += channels)
    for (int c = 0; c < channels - 1; c++)
      planes[c] *= planes[channels - 1];
}

/* Mixes the inverse into a row of the source. Under an opacity of `least` a color is all
 * rounding, and stays as it is. */
static void finish_row(const TgSharpening *sharpening, const double *source, double *inverse,
                       int count, void *row)
{
  const double least = 1e-6;
  const TgPicture *picture = &sharpening->picture;
  int channels = picture->layout.channels, colors = sharpening->colors;
  for (int i = 0; i < count * channels; i++)
    inverse[i] = source[i] + sharpening->params.amount * (inverse[i] - source[i]);
  for (size_t at = 0; at < (size_t)count * channels; at += channels) {
    double opacity = colors < channels ? inverse[at + colors] : 1;
    for (int c = 0; c < colors && opacity > least; c++) {
      double color = inverse[at + c] / opacity;
      if (fabs(color) <= TG_LARGEST_SAMPLE)
        tg_set_sample(row, picture->layout.type, at + c, color);
    }
    if (picture->alpha == TG_ALPHA_BLUR)
      tg_set_sample(row, picture->layout.type, at + colors, fmin(fmax(opacity, 0), 1));
  }
}

static bool invert_tile(const void *data, const TgRect *area, char *workspace)
{
  const Inversion *inversion = data;
  const TgPicture *picture = &inversion->sharpening.picture;
  const TgLayout *layout = &picture->layout;
  /* The stencil of a sample at the edge may reach across the whole short line. */
  TgRect window = {area->x - LINE, area->y - LINE, area->width + 2 * LINE, area->height + 2 * LINE};
  TgPort port = {.stream = &picture->stream,
                 .width = layout->width,
                 .height = layout->height,
                 .pixel_size = tg_pixel_size(layout)};
  TgView raw = tg_slot_view(inversion->raw, workspace);
  TgView planes = tg_slot_view(inversion->planes, workspace);
  TgView rows = tg_slot_view(inversion->rows, workspace);
  if (!tg_port_read_extended(&port, &window, inversion->sharpening.params.boundary, raw))
    return false;

  size_t size = layout->channels * sizeof(double);
  for (int y = 0; y < window.height; y++) {
    weigh_row(picture, tg_rows_from(raw, y).pixels, window.width, tg_rows_from(planes, y).pixels);
    apply_across(&inversion->axes[0], area->x, area->width, layout->channels,
                 tg_view_at(planes, LINE, y, size).pixels, tg_rows_from(rows, y).pixels);
  }
  TgView out = tg_view_at(raw, LINE, LINE, port.pixel_size);
  for (int y = 0; y < area->height; y++) {
    double *result = planes.pixels; /* the first row of the margin is done with */
    apply(stencil_at(&inversion->axes[1], area->y + y), tg_rows_from(rows, LINE + y).pixels,
          rows.stride / (ptrdiff_t)sizeof(double), area->width * layout->channels, result);
    finish_row(&inversion->sharpening, tg_view_at(planes, LINE, LINE + y, size).pixels, result,
               area->width, tg_rows_from(out, y).pixels);
  }
  return picture->stream.write(picture->stream.user, area, out.pixels, out.stride);
}

static Inversion plan_inversion(const TgSharpening *sharpening)
{
  const TgLayout *layout = &sharpening->picture.layout;
  Inversion inversion = {*sharpening, .tiling = {layout->width, layout->height, TILE_SIDE,
                                                 TILE_SIDE, .func = invert_tile}};
  int side = TILE_SIDE + 2 * LINE;
  size_t size = layout->channels * sizeof(double);
  inversion.raw = tg_tiling_reserve(&inversion.tiling, side, side, tg_pixel_size(layout));
  inversion.planes = tg_tiling_reserve(&inversion.tiling, side, side, size);
  inversion.rows = tg_tiling_reserve(&inversion.tiling, TILE_SIDE, side, size);
  return inversion;
}

static bool invert_filled(const void *data, const TgPicture *picture, TgPhase phase)
{
  Inversion inversion = *(const Inversion *)data;
  inversion.sharpening.picture = *picture;
  inversion.tiling.data = &inversion;
  return tg_tiling_run(&inversion.tiling, phase);
}

static bool run(const void *data, const TgPicture *picture, TgPhase phase)
{
  const TgSharpening *sharpening = data;
  Axis axes[2];
  Inversion inversion = plan_inversion(sharpening);
  inversion.axes = axes;
  return find_stencils(&sharpening->params, picture->layout.width, &axes[0], phase) &&
         find_stencils(&sharpening->params, picture->layout.height, &axes[1], phase) &&
         tg_filter_filled(invert_filled, &inversion, picture, phase);
}

/* Finding the stencils takes less than one tile. */
static size_t memory(const void *sharpening, const TgPicture *picture, const TgRunOptions *options)
{
  Inversion inversion = plan_inversion(sharpening);
  return tg_filled_memory(picture, tg_tiling_memory(&inversion.tiling, options->threads), options);
}

static int reach(const TgSharpenParams *params)
{
  (void)params;
  return LINE;
}

const TgSharpener tg_inverter = {run, memory, reach};
