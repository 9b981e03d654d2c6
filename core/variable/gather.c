/* The pixels of each range of σ go one of two ways, whichever takes fewer products. If they are
 * many, the tile is blurred at a few nodes, each of which separates into axes, and they interpolate
 * between those. If they are few, as along an edge, each sums its own kernel. */
#include "gather.h"

#include "base/sizes.h"
#include "driver/port.h"
#include "simd/cpu.h"

#include <string.h>

/* Measured, in products of TG_GROUP samples: what a pixel and a node cost beside their sums. */
#define PIXEL_OVERHEAD 350
#define NODE_OVERHEAD 4000

/* The cells from which one range is expanded. */
typedef struct {
  int range, level, planes;
  int x, y; /* the tile's corner, from the first cell */
  /* With occlusion, weighted for the two ends of the range. `upper` is unset without it, and for
   * range 0, whose ends are alike. */
  TgPlanar lower, upper;
} Cells;

void tg_gatherer_begin(TgGatherer *gatherer, const TgVariableRun *run, const TgTileSummary *summary,
                       TgRect area)
{
  gatherer->run = run;
  gatherer->summary = summary;
  gatherer->area = area;
  gatherer->margin = gatherer->weighted_ranges[0] = gatherer->weighted_ranges[1] = -1;
  gatherer->has_spreads = false;
}

static TgPlanar window_planes(float *samples)
{
  return (TgPlanar){samples, TG_WINDOW_STRIDE, TG_WINDOW_PLANE};
}

static TgRect window_of(const TgGatherer *gatherer)
{
  return tg_rect_grown(gatherer->area, gatherer->margin, gatherer->margin);
}

/* Beyond a tile that is cut short, the planes keep what earlier tiles left. That is finite, and
 * only gets weights of 0. */
static bool read_pixels(TgGatherer *gatherer)
{
  const TgScales *scales = &gatherer->run->scales;
  int range = scales->first_coarse_range - 1;
  while (!(gatherer->summary->ranges >> range & 1))
    range--;
  gatherer->margin = tg_expanding_bell(scales, 0, tg_largest_in(gatherer->summary, range)).radius;
  TgRect window = window_of(gatherer);
  ptrdiff_t stride = TG_WINDOW_STRIDE * (ptrdiff_t)tg_pixel_size(tg_run_layout(gatherer->run));
  return tg_read_planar(gatherer->run, &window, (TgView){gatherer->pixels, stride},
                        window_planes(gatherer->plain));
}

static void read_spreads(TgGatherer *gatherer)
{
  const TgVariableRun *run = gatherer->run;
  const TgLayout *layout = tg_run_layout(run);
  TgPort port = {{run->spreads.samples, run->spreads.stride * (ptrdiff_t)sizeof(float)},
                 NULL,
                 layout->width,
                 layout->height,
                 .pixel_size = sizeof(float)};
  TgRect window = window_of(gatherer);
  tg_port_read_extended(&port, &window, run->params.boundary,
                        (TgView){gatherer->spreads, TG_WINDOW_STRIDE * sizeof(float)});
  /* The zeros beyond a `zero` boundary are known, so they count fully. */
  for (int y = 0; run->params.boundary == TG_BOUNDARY_ZERO && y < window.height; y++)
    for (int x = 0; x < window.width; x++)
      if (tg_fold(window.x + x, layout->width, TG_BOUNDARY_ZERO) < 0 ||
          tg_fold(window.y + y, layout->height, TG_BOUNDARY_ZERO) < 0)
        gatherer->spreads[y * TG_WINDOW_STRIDE + x] = TG_MAX_SIGMA;
  gatherer->has_spreads = true;
}

/* A range's upper end is the next one's lower, so the last two are kept. */
static TgPlanar weighted_pixels(TgGatherer *gatherer, int range)
{
  TgPlanar weighted = window_planes(gatherer->weighted[range % 2]);
  if (gatherer->weighted_ranges[range % 2] == range)
    return weighted;
  if (!gatherer->has_spreads)
    read_spreads(gatherer);
  TgRect window = window_of(gatherer);
  const TgPlaneRoutines *planes = gatherer->run->routines.planes;
  int channels = tg_run_layout(gatherer->run)->channels;
  for (ptrdiff_t y = 0; y < window.height; y++) {
    float *weights = tg_planar_at(weighted, 0, y, channels).samples;
    planes->cut_off(gatherer->spreads + y * TG_WINDOW_STRIDE, tg_cutoff(range), window.width,
                    weights);
    planes->weigh(tg_planar_at(window_planes(gatherer->plain), 0, y, 0), channels, weights,
                  window.width, tg_planar_at(weighted, 0, y, 0));
  }
  gatherer->weighted_ranges[range % 2] = range;
  return weighted;
}

static Cells cells_of(TgGatherer *gatherer, int range)
{
  const TgVariableRun *run = gatherer->run;
  bool is_occluded = gatherer->summary->occluded >> range & 1;
  Cells cells = {range, tg_level_of_range(&run->scales, range),
                 .planes = tg_run_layout(run)->channels + is_occluded};
  if (cells.level == 0) {
    cells.x = cells.y = gatherer->margin;
    cells.lower = is_occluded ? weighted_pixels(gatherer, range) : window_planes(gatherer->plain);
    cells.upper = is_occluded && range > 0 ? weighted_pixels(gatherer, range + 1) : (TgPlanar){0};
    return cells;
  }
  const TgLevelGrid *grid = &run->grids[cells.level];
  int image = is_occluded ? 1 + range - tg_first_range_of(&run->scales, cells.level) : 0;
  cells.x = gatherer->area.x - grid->x;
  cells.y = gatherer->area.y - grid->y;
  cells.lower = grid->images[image];
  cells.upper = is_occluded ? grid->images[image + 1] : (TgPlanar){0};
  return cells;
}

static float upper_share(int range, float sigma)
{
  return (sigma - tg_range_start(range)) / (tg_range_start(range + 1) - tg_range_start(range));
}

static void blur_each_pixel(TgGatherer *gatherer, const Cells *cells, const TgMembers *members,
                            const float *sigmas, float *result)
{
  const TgVariableRun *run = gatherer->run;
  TgPixelBlur blur = {.planes = cells->planes, .lower = cells->lower, .upper = cells->upper};
  /* Listing them first spares a branch that no processor can predict. */
  int16_t *places = gatherer->places;
  int count = 0;
  for (int at = members->first_row * TG_TILE; at < members->end_row * TG_TILE; at++) {
    places[count] = (int16_t)at;
    count += (sigmas[at] >= members->low) & (sigmas[at] <= members->high);
  }
  float last_sigma = 0;
  for (int i = 0; i < count; i++) {
    int at = places[i];
    float sigma = sigmas[at], blurred[TG_MAX_PLANES];
    if (sigma != last_sigma) {
      blur.bell = tg_expanding_bell(&run->scales, cells->level, sigma);
      blur.upper_share = upper_share(cells->range, sigma);
      last_sigma = sigma;
    }
    blur.x = cells->x + at % TG_TILE;
    blur.y = cells->y + at / TG_TILE;
    run->routines.products->blur_pixel(&blur, blurred);
    for (int plane = 0; plane < cells->planes; plane++)
      result[plane * TG_TILE_PIXELS + at] = blurred[plane];
  }
}

/* Adds one plane's blur by the matrices, times the gatherer's factors, to the members' rows. `from`
 * holds the cells of `used`. */
static void expand_plane(TgGatherer *gatherer, const TgBellMatrix *down, TgPlanar from, TgRect used,
                         const TgMembers *members, float *result)
{
  const TgProductRoutines *products = gatherer->run->routines.products;
  const TgBellMatrix *across = &gatherer->across;
  TgBell bell = across->bell;
  for (int x = members->first_column; x < members->end_column; x += TG_GROUP) {
    int first = tg_first_cell(bell, across->first_pixel + x);
    int depth = tg_end_cell(bell, across->first_pixel + x + TG_GROUP - 1) - first;
    products->multiply_across(&(TgProduct){from.samples + first - used.x, from.stride, 1,
                                           across->weights[first - across->first_cell] + x, TG_TILE,
                                           depth, gatherer->widened + x, .out_stride = TG_TILE},
                              used.height, false);
  }
  for (int y = members->first_row; y < members->end_row; y += TG_ROWS_DOWN) {
    int first = tg_first_cell(bell, down->first_pixel + y);
    int depth = tg_end_cell(bell, down->first_pixel + y + TG_ROWS_DOWN - 1) - first;
    int at = y * TG_TILE + members->first_column;
    products->multiply_down(
        &(TgProduct){down->weights[first - down->first_cell] + y, 1, TG_TILE,
                     gatherer->widened + (first - used.y) * TG_TILE + members->first_column,
                     TG_TILE, depth, result + at, TG_TILE, .factors = gatherer->factors + at},
        members->end_column - members->first_column);
  }
}

static void add_node(TgGatherer *gatherer, const Cells *cells, const TgMembers *members,
                     float sigma, float *result)
{
  const TgVariableRun *run = gatherer->run;
  TgBell bell = tg_expanding_bell(&run->scales, cells->level, sigma);
  /* Counted from the cell before the tile, both axes mostly have the same weights. */
  int left = cells->x / bell.spacing, x = cells->x % bell.spacing;
  int top = cells->y / bell.spacing, y = cells->y % bell.spacing;
  run->routines.products->fill_matrix(&gatherer->across, bell, x);
  if (y != x)
    run->routines.products->fill_matrix(&gatherer->down, bell, y);

  TgRect used = {tg_first_cell(bell, x + members->first_column),
                 .y = tg_first_cell(bell, y + members->first_row)};
  used.width = tg_end_cell(bell, x + members->end_column - 1) - used.x;
  used.height = tg_end_cell(bell, y + members->end_row - 1) - used.y;
  for (int plane = 0; plane < cells->planes; plane++) {
    TgPlanar from = tg_planar_at(cells->lower, left + used.x, top + used.y, plane);
    if (cells->upper.samples) {
      run->routines.planes->blend(from,
                                  tg_planar_at(cells->upper, left + used.x, top + used.y, plane),
                                  upper_share(cells->range, sigma), used.width, used.height,
                                  window_planes(gatherer->blended));
      from = window_planes(gatherer->blended);
    }
    expand_plane(gatherer, y == x ? &gatherer->across : &gatherer->down, from, used, members,
                 result + plane * TG_TILE_PIXELS);
  }
}

static bool are_few(const TgGatherer *gatherer, const Cells *cells, const TgMembers *members,
                    int nodes)
{
  TgBell bell = tg_expanding_bell(&gatherer->run->scales, cells->level, members->high);
  int taps = 2 * bell.radius / bell.spacing + 1, rows = members->end_row - members->first_row;
  int images = cells->upper.samples ? 2 : 1;
  int each_pixel = 2 * images * cells->planes * taps * tg_ceil_div(taps, TG_GROUP) + PIXEL_OVERHEAD;
  int each_column =
      (rows / bell.spacing + taps) * (TG_GROUP / bell.spacing + taps) + rows * (taps + 4);
  int each_node =
      cells->planes * each_column * ((members->end_column - members->first_column) / TG_GROUP) +
      NODE_OVERHEAD;
  return members->count * each_pixel < nodes * each_node;
}

static void blur_range(TgGatherer *gatherer, int range, TgMembers members, const float *sigmas,
                       float *result)
{
  const TgVariableRun *run = gatherer->run;
  const TgMapRoutines *map = run->routines.map;
  Cells cells = cells_of(gatherer, range);
  members.first_row -= members.first_row % TG_ROWS_DOWN;
  members.end_row = tg_round_up(members.end_row, TG_ROWS_DOWN);
  float nodes[TG_MAX_NODES];
  int count = tg_place_nodes(&run->scales, members.low, members.high, nodes);
  if (are_few(gatherer, &cells, &members, count)) {
    blur_each_pixel(gatherer, &cells, &members, sigmas, result);
  } else {
    for (int node = 0; node < count; node++) {
      map->node_factors(sigmas, &members, nodes, count, node, gatherer->factors);
      add_node(gatherer, &cells, &members, nodes[node], result);
    }
  }

  if (gatherer->summary->occluded && cells.planes == tg_run_layout(run)->channels) {
    float *weights = result + cells.planes * TG_TILE_PIXELS;
    map->node_factors(sigmas, &members, nodes, 1, 0, gatherer->factors);
    for (int at = members.first_row * TG_TILE; at < members.end_row * TG_TILE; at++)
      weights[at] += gatherer->factors[at];
  }
}

bool tg_gather(TgGatherer *gatherer, float *sigmas, float *result)
{
  const TgVariableRun *run = gatherer->run;
  const TgTileSummary *summary = gatherer->summary;
  uint32_t fine_ranges = ((uint32_t)1 << run->scales.first_coarse_range) - 1;
  if (summary->ranges & fine_ranges && gatherer->margin < 0 && !read_pixels(gatherer))
    return false;

  int channels = tg_run_layout(run)->channels;
  memset(result, 0, (channels + (summary->occluded != 0)) * TG_TILE_PIXELS * sizeof *result);
  unsigned denormals = tg_flush_denormals();
  for (int range = 0; summary->ranges >> range; range++) {
    if (!(summary->ranges >> range & 1))
      continue;
    /* A map that has changed since it was summarized must not reach cells that were never made. */
    float end = fminf(tg_range_start(range + 1), nextafterf(summary->largest, INFINITY));
    TgMembers members = run->routines.map->members(sigmas, tg_range_start(range), end);
    if (members.count > 0)
      blur_range(gatherer, range, members, sigmas, result);
  }
  if (summary->occluded)
    run->routines.planes->normalize(result, channels, sigmas);
  tg_restore_denormals(denormals);
  return true;
}
