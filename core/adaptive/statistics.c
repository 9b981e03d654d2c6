/* Makes histograms of the energy in windows that are spread over the picture. */
#include "statistics.h"

#include "base/samples.h"
#include "simd/cpu.h"
#include "windows.h"

#define SIDE 128
#define MARGIN 16

/* Energies are means over a cell, or in the finest bands over a quarter of one. */
#define CELL 16
#define QUARTER (CELL / 2)
#define BANDS_BY_QUARTERS 2

/* Only cells that are mostly visible and not flat are measured, since borders, clipped highlights
 * and painted backdrops have no noise. With hardly any of those, the picture is a clean drawing. */
#define MOST_OF_A_QUARTER (QUARTER * QUARTER * 5 / 8)
#define LEAST_MEASURED_SHARE 0.05

/* Each round takes up to this many windows, until there are enough cells. */
#define WINDOWS_PER_ROUND 80
#define ENOUGH_CELLS 1024
/* The first round mostly finds enough, so it takes this share of the progress. */
#define FIRST_ROUND_SHARE 0.8

static const TgAdaptiveLevels measured_levels = {TG_MEASURED_BANDS,
                                                 {0, 0.2, TG_FINEST_SCALE, 1, 2, 4}};

typedef struct {
  TgWindows windows;
  /* A job's area is a block of spacing × spacing windows, of which each round measures one. */
  int spacing, round;
  TgHistograms *histograms;
} Sampling;

typedef struct {
  int x, y, tone;
} Cell;

typedef struct {
  int count;
  Cell cells[SIDE / CELL * SIDE / CELL];
} Cells;

typedef struct {
  int visible, varying;
  float sum; /* of the visible pixels' colors */
} Tally;

static Tally tally_quarter(const TgAdaptive *adaptive, TgView samples, int left, int top)
{
  ptrdiff_t right = adaptive->picture.layout.channels;
  ptrdiff_t down = samples.stride / (ptrdiff_t)sizeof(float);
  Tally tally = {0};
  for (int y = top; y < top + QUARTER; y++) {
    const float *pixel = (float *)samples.pixels + y * down + left * right;
    for (int x = 0; x < QUARTER; x++, pixel += right) {
      if (isnan(*pixel))
        continue;
      bool differs = false;
      for (int c = 0; c < adaptive->colors; c++) {
        differs |= pixel[c] != pixel[c + right] || pixel[c] != pixel[c + down];
        tally.sum += pixel[c];
      }
      tally.visible++;
      tally.varying += differs;
    }
  }
  return tally;
}

static void find_cells(const Sampling *sampling, const TgWindow *window, Cells *cells)
{
  const TgAdaptive *adaptive = sampling->windows.adaptive;
  cells->count = 0;
  for (int y = window->y; y < window->y + window->area.height; y += CELL) {
    for (int x = window->x; x < window->x + window->area.width; x += CELL) {
      Tally cell = {0};
      bool is_visible = true, varies = true;
      for (int i = 0; i < 4; i++) {
        Tally part =
            tally_quarter(adaptive, window->samples, x + i % 2 * QUARTER, y + i / 2 * QUARTER);
        is_visible &= part.visible >= MOST_OF_A_QUARTER;
        varies &= part.varying >= MOST_OF_A_QUARTER;
        cell.visible += part.visible;
        cell.sum += part.sum;
      }
      sampling->histograms->visible_cells += is_visible;
      if (varies)
        cells->cells[cells->count++] = (Cell){
            x, y, (int)lrintf(tg_tone_place(cell.sum / (float)(cell.visible * adaptive->colors)))};
    }
  }
  sampling->histograms->measured_cells += cells->count;
}

/* The mean energy of `count` grids, over the pixels of a block of the window. */
static float energy_in(float *const *grids, int count, int side, TgRect block)
{
  int step = SIDE / side, across = block.width / step;
  float sum = 0;
  for (int c = 0; c < count; c++) {
    for (int y = 0; y < across; y++) {
      const float *re =
          tg_grid_row((TgComplexGrid){grids[c], side}, block.y / step + y) + block.x / step;
      for (int x = 0; x < across; x++)
        sum += re[x] * re[x] + re[x + side] * re[x + side];
    }
  }
  return sum / (float)(count * across * across);
}

static void count_cell(const Sampling *sampling, const TgWindow *window, const TgSubband *band,
                       int band_index, Cell cell)
{
  int block = band_index < BANDS_BY_QUARTERS ? QUARTER : CELL, across = CELL / block;
  for (int kind = 0; kind < tg_min(sampling->windows.adaptive->colors, TG_MEASURED_KINDS); kind++) {
    for (int i = 0; i < across * across; i++) {
      TgRect area = {cell.x + i % across * block, cell.y + i / across * block, block, block};
      float energy = energy_in(window->bands + kind, 1 + kind, band->side, area);
      float bin = (log2f(energy) - TG_LOWEST_OCTAVE) * TG_BINS_PER_OCTAVE;
      sampling->histograms->energies[band_index][kind][cell.tone][bin >= TG_BINS ? TG_BINS - 1
                                                                  : bin > 0      ? (int)bin
                                                                                 : 0]++;
    }
  }
}

static void count_window(const Sampling *sampling, const TgWindow *window, const Cells *cells)
{
  const TgWindows *windows = &sampling->windows;
  tg_window_mend(windows, window);
  tg_window_split(windows, window);
  tg_window_transform(windows, window, window->planes, false);
  for (int i = 0; i < TG_MEASURED_BANDS * TG_ORIENTATIONS; i++) {
    int band_index = i / TG_ORIENTATIONS;
    TgSubband band = tg_subband(&windows->bank, band_index, i % TG_ORIENTATIONS, window->gains);
    for (int c = 0; c < windows->adaptive->colors; c++)
      tg_subband_analyze(&band, window->planes[c], band.noise, window->bands[c], window->scratch);
    for (int cell = 0; cell < cells->count; cell++)
      count_cell(sampling, window, &band, band_index, cells->cells[cell]);
  }
}

static bool sample_block(const void *data, const TgRect *block, char *workspace)
{
  const Sampling *sampling = data;
  /* The first round takes the window in the middle. */
  int inner = SIDE - 2 * MARGIN, spacing = sampling->spacing;
  int x = (sampling->round + spacing / 2) % spacing * inner;
  int y = (sampling->round / spacing + spacing / 2) % spacing * inner;
  TgRect area = {block->x + x, block->y + y, tg_min(inner, block->width - x),
                 tg_min(inner, block->height - y)};
  if (area.width <= 0 || area.height <= 0)
    return true;

  TgWindow window;
  Cells cells;
  if (!tg_window_read(&sampling->windows, &area, workspace, &window))
    return false;
  find_cells(sampling, &window, &cells);
  unsigned denormals = tg_flush_denormals();
  if (cells.count > 0)
    count_window(sampling, &window, &cells);
  tg_restore_denormals(denormals);
  return true;
}

static Sampling plan_sampling(const TgAdaptive *adaptive)
{
  Sampling sampling = {tg_windows(adaptive, SIDE, MARGIN), .spacing = 1};
  TgTiling *tiling = &sampling.windows.tiling;
  for (; (int64_t)tg_ceil_div(tiling->width, tiling->tile_width) *
             tg_ceil_div(tiling->height, tiling->tile_height) >
         WINDOWS_PER_ROUND;
       sampling.spacing++)
    tiling->tile_width = tiling->tile_height += SIDE - 2 * MARGIN;
  tiling->func = sample_block;
  return sampling;
}

bool tg_noise_statistics(const TgAdaptive *adaptive, TgNoiseStatistics *statistics, TgPhase phase)
{
  TgContext *context = phase.context;
  TgArena before = context->memory;
  Sampling sampling = plan_sampling(adaptive);
  TgWindows *windows = &sampling.windows;
  windows->tiling.data = &sampling;
  TgHistograms *histograms = sampling.histograms =
      tg_context_calloc(context, 1, sizeof *histograms);
  if (!histograms || !tg_windows_prepare(windows, &measured_levels, context))
    return false;

  int rounds = sampling.spacing * sampling.spacing;
  for (; sampling.round < rounds && histograms->measured_cells < ENOUGH_CELLS; sampling.round++) {
    double share = sampling.round == 0 ? FIRST_ROUND_SHARE : 1.0 / (rounds - sampling.round);
    if (!tg_tiling_run(&windows->tiling, tg_phase_part(phase, share)))
      return false;
  }
  *statistics = (TgNoiseStatistics){.is_drawing = true};
  if (histograms->measured_cells > LEAST_MEASURED_SHARE * histograms->visible_cells)
    tg_find_quantiles(histograms, adaptive->colors, statistics);
  tg_arena_rewind(&context->memory, before);
  return tg_phase_finish(phase);
}

size_t tg_statistics_memory(const TgAdaptive *adaptive, int threads)
{
  Sampling sampling = plan_sampling(adaptive);
  return tg_windows_memory(&sampling.windows, threads) + sizeof(TgHistograms);
}
