#include "windows.h"

#include "base/rects.h"
#include "base/samples.h"
#include "gaps.h"
#include "picture/picture.h"
#include "simd/cpu.h"

#include <string.h>

#define SIDE_IN_MARGINS 8

/* A smaller window takes a few milliseconds, so canceling can wait for its end. */
#define MIN_POLLING_SIDE 512

TG_DEFINE_FLOAT_VARIANTS(TgOpponentRoutines, tg_opponent_routines);

size_t tg_windows_reserve(TgWindows *windows, size_t count, size_t size)
{
  size_t offset = windows->tiling.workspace_size;
  windows->tiling.workspace_size += tg_aligned(count * size);
  return offset;
}

TgWindows tg_windows(const TgAdaptive *adaptive, int side, int margin)
{
  const TgLayout *layout = &adaptive->picture.layout;
  int inner = side - 2 * margin;
  TgWindows windows = {adaptive, side, margin,
                       .tiling = {layout->width, layout->height, inner, .tile_height = inner},
                       .variant = tg_instruction_set_index()};
  windows.opponents = tg_opponent_routines_variants[windows.variant];
  size_t pixels = (size_t)side * side;
  windows.raw = tg_tiling_reserve(&windows.tiling, side, side, tg_pixel_size(layout));
  windows.samples = tg_windows_reserve(&windows, pixels * layout->channels, sizeof(float));
  windows.scratch = tg_windows_reserve(
      &windows,
      tg_size_max(tg_transform_scratch(side) * sizeof(float), tg_fill_scratch(side, side)), 1);
  windows.gains = tg_windows_reserve(&windows, pixels, sizeof(float));
  for (int c = 0; c < adaptive->colors; c++) {
    windows.planes[c] = tg_windows_reserve(&windows, tg_grid_size(side), sizeof(float));
    windows.bands[c] = tg_windows_reserve(&windows, tg_grid_size(side / 2), sizeof(float));
  }
  return windows;
}

TgWindows tg_windows_for_margin(const TgAdaptive *adaptive, int margin, int least_side)
{
  const TgLayout *layout = &adaptive->picture.layout;
  int wanted = tg_min(tg_max(SIDE_IN_MARGINS * margin, least_side),
                      tg_max(layout->width, layout->height) + 2 * margin);
  int side = TG_MIN_WINDOW;
  while (side < wanted && side < TG_MAX_WINDOW)
    side *= 2;
  return tg_windows(adaptive, side, margin);
}

size_t tg_windows_memory(const TgWindows *windows, int threads)
{
  return tg_bank_memory(windows->side) + tg_tiling_memory(&windows->tiling, threads);
}

bool tg_windows_prepare(TgWindows *windows, const TgAdaptiveLevels *levels, TgContext *context)
{
  windows->context = context;
  return tg_bank_init(&windows->bank, windows->side, levels, context);
}

bool tg_windows_go_on(const TgWindows *windows)
{
  return windows->side < MIN_POLLING_SIDE || tg_context_poll(windows->context);
}

/* The last window along an axis moves back until only its margin is off the picture. A picture that
 * is shorter than a tile lies in the middle of its window. */
static int window_start(const TgWindows *windows, int area_start, int length)
{
  int inner = windows->side - 2 * windows->margin;
  return length < inner ? (length - windows->side) / 2
                        : tg_min(area_start, length - inner) - windows->margin;
}

bool tg_window_read(const TgWindows *windows, const TgRect *area, char *workspace, TgWindow *window)
{
  const TgAdaptive *adaptive = windows->adaptive;
  const TgLayout *layout = &adaptive->picture.layout;
  int side = windows->side;
  TgRect bounds = {window_start(windows, area->x, layout->width),
                   window_start(windows, area->y, layout->height), side, side};
  *window = (TgWindow){*area,
                       area->x - bounds.x,
                       area->y - bounds.y,
                       .is_ordinary = layout->type == TG_FLOAT,
                       .raw = tg_slot_view(windows->raw, workspace),
                       .workspace = workspace,
                       .scratch = (float *)(workspace + windows->scratch),
                       .gains = (float *)(workspace + windows->gains)};
  for (int c = 0; c < adaptive->colors; c++) {
    window->planes[c] = (TgComplexGrid){(float *)(workspace + windows->planes[c]), side};
    window->bands[c] = (float *)(workspace + windows->bands[c]);
  }

  TgPort port = {.stream = &adaptive->picture.stream,
                 .width = layout->width,
                 .height = layout->height,
                 .pixel_size = tg_pixel_size(layout)};
  if (!tg_port_read_extended(&port, &bounds, adaptive->params.boundary, window->raw))
    return false;
  for (int y = 0; y < side && window->is_ordinary; y++)
    window->is_ordinary = windows->opponents->are_ordinary(tg_rows_from(window->raw, y).pixels,
                                                           layout->channels, side);
  window->samples = window->is_ordinary
                        ? window->raw
                        : (TgView){workspace + windows->samples,
                                   (ptrdiff_t)sizeof(float) * side * layout->channels};
  for (int y = 0; y < side && !window->is_ordinary; y++)
    window->has_gaps |= tg_mark_gaps(&adaptive->picture, tg_rows_from(window->raw, y).pixels, side,
                                     tg_rows_from(window->samples, y).pixels);
  return true;
}

void tg_window_mend(const TgWindows *windows, const TgWindow *window)
{
  int side = windows->side, channels = windows->adaptive->picture.layout.channels;
  if (window->has_gaps)
    tg_fill_gaps(window->samples.pixels, side, side, channels, window->scratch, NULL);
  if (!window->is_ordinary)
    tg_cut_spikes(window->samples.pixels, (size_t)side * side * channels);
}

void tg_window_split(const TgWindows *windows, const TgWindow *window)
{
  int side = windows->side;
  for (int y = 0; y < side; y++) {
    float *rows[TG_MAX_COLORS] = {0};
    for (int c = 0; c < windows->adaptive->colors; c++) {
      rows[c] = tg_grid_row(window->planes[c], y);
      memset(rows[c] + side, 0, side * sizeof(float));
    }
    windows->opponents->split(tg_rows_from(window->samples, y).pixels,
                              windows->adaptive->picture.layout.channels, side, rows);
  }
}

void tg_window_transform(const TgWindows *windows, const TgWindow *window,
                         const TgComplexGrid *grids, bool is_inverse)
{
  for (int c = 0; c < windows->adaptive->colors; c++)
    tg_transform(&windows->bank, grids[c], is_inverse, window->scratch);
}

static void subtract(const TgWindows *windows, const TgWindow *window, const TgComplexGrid *images)
{
  const TgPicture *picture = &windows->adaptive->picture;
  int channels = picture->layout.channels, count = window->area.width;
  for (int y = window->y; y < window->y + window->area.height; y++) {
    float *rows[TG_MAX_COLORS] = {0};
    for (int c = 0; c < windows->adaptive->colors; c++)
      rows[c] = tg_grid_row(images[c], y) + window->x;
    void *raw = tg_view_at(window->raw, window->x, y, tg_pixel_size(&picture->layout)).pixels;
    if (window->is_ordinary) {
      windows->opponents->subtract(rows, channels, count, raw);
      continue;
    }
    float *lost = memset(window->scratch, 0, sizeof(float) * count * channels);
    windows->opponents->subtract(rows, channels, count, lost);
    for (int i = 0; i < count * channels; i++)
      lost[i] = -lost[i];
    tg_change_row(picture, raw, count,
                  tg_view_at(window->samples, window->x, y, channels * sizeof(float)).pixels, lost,
                  false);
  }
}

static bool write_area(const TgWindows *windows, const TgWindow *window)
{
  const TgPicture *picture = &windows->adaptive->picture;
  TgView out = tg_view_at(window->raw, window->x, window->y, tg_pixel_size(&picture->layout));
  return picture->stream.write(picture->stream.user, &window->area, out.pixels, out.stride);
}

bool tg_window_filter(const TgWindows *windows, const TgRect *area, char *workspace,
                      TgLossFinder *find_losses, const void *data)
{
  if (tg_rect_is_empty(tg_rect_intersection(*area, tg_picture_wanted(&windows->adaptive->picture))))
    return true;
  TgWindow window;
  if (!tg_window_read(windows, area, workspace, &window))
    return false;
  TgComplexGrid losses[TG_MAX_COLORS];
  unsigned denormals = tg_flush_denormals();
  tg_window_mend(windows, &window);
  find_losses(data, &window, losses);
  tg_restore_denormals(denormals);
  if (!tg_windows_go_on(windows))
    return false;
  subtract(windows, &window, losses);
  return write_area(windows, &window);
}
