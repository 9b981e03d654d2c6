#include "render.h"

#include "render-run.h"

#include <math.h>

/* Beyond this reach, the margins of GIMP's chunks cost more than one run over everything. */
#define MAX_LOCAL_REACH 256

/* GIMP makes its chunks smaller as they get slower, which makes their margins cost still more. So
 * the last of several effects renders blocks of this side. */
#define STACKED_BLOCK_SIDE 512

/* On an infinite plane an endless kernel has to be cut somewhere: at this many times the filter's
 * largest length, and a margin. */
#define PLANE_REACH_FACTOR 16
#define PLANE_REACH_MARGIN 256

/* In the units of a footprint's cost: reading, converting and writing one byte of a pixel. */
#define COST_PER_BYTE 2
/* More threads than this mostly wait for memory. */
#define MAX_USEFUL_THREADS 4

void *tg_settings_at_scale(const TgFilter *filter, const void *settings, double scale)
{
  void *scaled = g_memdup2(settings, filter->list.settings_size);
  for (const TgParameter *const *p = filter->list.parameters; *p; p++)
    if ((*p)->is_length)
      tg_parameter_set(*p, scaled, tg_parameter_get(*p, scaled) * scale);
  if (filter->rescale)
    filter->rescale(scaled, scale);
  return scaled;
}

void *tg_settings_for_format(const TgFilter *filter, const void *settings, const Babl *stored)
{
  void *suited = g_memdup2(settings, filter->list.settings_size);
  if (filter->suit_precision)
    filter->suit_precision(suited, stored);
  return suited;
}

static GeglRectangle grown(const GeglRectangle *area, int x, int y)
{
  if (gegl_rectangle_is_empty(area) || gegl_rectangle_is_infinite_plane(area))
    return *area;
  return (GeglRectangle){area->x - x, area->y - y, area->width + 2 * x, area->height + 2 * y};
}

GeglRectangle tg_output_bounds(const TgFootprint *footprint, const GeglRectangle *input)
{
  double limit = footprint->growth_per_area > 0
                     ? ceil(cbrt(footprint->growth_per_area * input->width * input->height))
                     : G_MAXINT;
  return grown(input, (int)MIN(footprint->growth_x, limit), (int)MIN(footprint->growth_y, limit));
}

static void limit_reach(TgFootprint *footprint, const TgRenderSpec *spec)
{
  double length = 0;
  for (const TgParameter *const *p = spec->filter->list.parameters; *p; p++)
    length = MAX(length, (*p)->is_length ? tg_parameter_get(*p, spec->settings) : 0);
  int reach = PLANE_REACH_MARGIN + (int)(PLANE_REACH_FACTOR * length);
  footprint->reach_x = MIN(footprint->reach_x, reach);
  footprint->reach_y = MIN(footprint->reach_y, reach);
}

static TgStrategy strategy_for(const TgFootprint *footprint, const TgRenderSpec *spec)
{
  if (footprint->is_identity || spec->is_bypassed)
    return TG_STRATEGY_IDENTITY;
  if (gegl_rectangle_is_infinite_plane(&spec->input))
    return TG_STRATEGY_LOCAL;
  if (footprint->wraps)
    return TG_STRATEGY_GLOBAL;
  /* Tiles and the coarse image are laid out over the whole input, which the core has to accept. */
  if (MAX(spec->input.width, spec->input.height) <= TG_MAX_SIDE / 2) {
    if (footprint->tile_side > 0)
      return TG_STRATEGY_TILED;
    if (footprint->has_coarse_image && !spec->has_missing)
      return TG_STRATEGY_COARSE;
  }
  return MAX(footprint->reach_x, footprint->reach_y) > MAX_LOCAL_REACH ? TG_STRATEGY_GLOBAL
                                                                       : TG_STRATEGY_LOCAL;
}

/* 0 if nothing is kept. */
static int block_side_for(const TgRender *render)
{
  TgDemand demand = render->spec.demand;
  if (demand == TG_DEMAND_ONCE || render->strategy == TG_STRATEGY_IDENTITY ||
      gegl_rectangle_is_infinite_plane(&render->filtered))
    return 0;
  if (render->strategy == TG_STRATEGY_GLOBAL)
    return TG_MAX_SIDE;
  /* A merge that may run out of memory has to do so before GIMP has stored its first chunk. */
  if (demand == TG_DEMAND_MERGE) {
    gboolean is_safe = render->spec.has_memory || tg_render_fits(render);
    return render->strategy == TG_STRATEGY_TILED || !is_safe ? TG_MAX_SIDE : 0;
  }
  if (render->strategy == TG_STRATEGY_TILED)
    return render->footprint.tile_side;
  if (demand == TG_DEMAND_STACK_TOP)
    return STACKED_BLOCK_SIDE;
  return demand == TG_DEMAND_STACK_BELOW ? 1 : 0;
}

/* Takes ownership of the settings. */
static TgRender *decide(const TgRenderSpec *spec)
{
  TgRender *render = g_atomic_rc_box_new0(TgRender);
  render->spec = *spec;
  TgFootprint *footprint = &render->footprint;
  *footprint = spec->filter->footprint(spec->settings);
  if (gegl_rectangle_is_infinite_plane(&spec->input))
    limit_reach(footprint, spec);
  render->strategy = strategy_for(footprint, spec);

  render->format = tg_working_format_after(spec->stored, spec->source, footprint->space);
  if (tg_aux_mixes(spec->aux))
    render->format = tg_format_with_curve(render->format, render->format, "float");
  render->bounds = render->filtered = tg_output_bounds(footprint, &spec->input);
  if (!gegl_rectangle_equal(&spec->visible, &spec->input))
    gegl_rectangle_bounding_box(&render->bounds, &render->filtered, &spec->visible);
  render->block_side = block_side_for(render);
  return render;
}

TgRender *tg_render_new(const TgRenderSpec *given)
{
  TgRenderSpec spec = *given;
  spec.source = spec.source ? spec.source : spec.stored;
  spec.layer = gegl_rectangle_is_empty(&spec.layer) ? spec.input : spec.layer;
  spec.visible = gegl_rectangle_is_empty(&spec.visible) ? spec.input : spec.visible;
  spec.scale = spec.scale > 0 ? spec.scale : 1;
  g_autofree void *suited = tg_settings_for_format(spec.filter, spec.settings, spec.stored);
  spec.settings = tg_settings_at_scale(spec.filter, suited, spec.scale);
  return decide(&spec);
}

TgRender *tg_render_new_for_missing(const TgRender *render)
{
  TgRenderSpec spec = render->spec;
  spec.settings = g_memdup2(spec.settings, spec.filter->list.settings_size);
  spec.has_missing = TRUE;
  return decide(&spec);
}

TgRender *tg_render_ref(TgRender *render)
{
  return g_atomic_rc_box_acquire(render);
}

static void clear(gpointer render)
{
  g_free((void *)((TgRender *)render)->spec.settings);
}

void tg_render_unref(TgRender *render)
{
  g_atomic_rc_box_release_full(render, clear);
}

/* The part of `area` within `bounds`, widened to a grid that begins at their corner. */
static GeglRectangle on_grid(const GeglRectangle *area, const GeglRectangle *bounds, int side)
{
  GeglRectangle result;
  if (gegl_rectangle_intersect(&result, area, bounds) && side > 1) {
    gegl_rectangle_align(&result, &result, GEGL_RECTANGLE(bounds->x, bounds->y, side, side),
                         GEGL_RECTANGLE_ALIGNMENT_SUPERSET);
    gegl_rectangle_intersect(&result, &result, bounds);
  }
  return result;
}

GeglRectangle tg_render_blocks(const TgRender *render, const GeglRectangle *area)
{
  GeglRectangle blocks = on_grid(area, &render->filtered, render->block_side);
  if (render->strategy != TG_STRATEGY_GLOBAL && gegl_rectangle_contains(&render->spec.merged, area))
    gegl_rectangle_intersect(&blocks, &blocks, &render->spec.merged);
  return blocks;
}

/* A last tile that is cut short also depends on the tile two before it. So a range that comes
 * within a tile of the end takes one more tile on both sides. */
static void join_last_tiles(int *start, int *length, int whole_start, int whole_length, int side)
{
  if (whole_length % side != 0 && *start + *length + side > whole_start + whole_length) {
    *start -= side;
    *length += 2 * side;
  }
}

GeglRectangle tg_render_affected(const TgRender *render, const GeglRectangle *area)
{
  const TgFootprint *footprint = &render->footprint;
  const GeglRectangle *bounds = &render->filtered;
  if (gegl_rectangle_is_infinite_plane(bounds))
    return grown(area, footprint->reach_x, footprint->reach_y);

  int side = footprint->tile_side;
  GeglRectangle tiles = side > 0 ? on_grid(area, bounds, side) : *area;
  GeglRectangle window = grown(&tiles, footprint->reach_x, footprint->reach_y), inside;
  if (side > 0 && !gegl_rectangle_is_empty(&window)) {
    join_last_tiles(&window.x, &window.width, bounds->x, bounds->width, side);
    join_last_tiles(&window.y, &window.height, bounds->y, bounds->height, side);
  }
  if (!gegl_rectangle_intersect(&inside, &window, bounds) || !footprint->wraps)
    return inside;
  if (inside.width < window.width) {
    inside.x = bounds->x;
    inside.width = bounds->width;
  }
  if (inside.height < window.height) {
    inside.y = bounds->y;
    inside.height = bounds->height;
  }
  return inside;
}

GeglRectangle tg_render_window(const TgRender *render, const GeglRectangle *area)
{
  GeglRectangle window = tg_render_affected(render, area);
  return render->strategy == TG_STRATEGY_COARSE
             ? on_grid(&window, &render->filtered, TG_CACHE_BLOCK)
             : window;
}

GeglRectangle tg_render_aux_window(const TgRender *render, const GeglRectangle *window)
{
  const TgRenderSpec *spec = &render->spec;
  const GeglRectangle *map = &spec->aux_bounds;
  GeglRectangle area = {window->x + spec->aux_x, window->y + spec->aux_y, window->width,
                        window->height};
  if (spec->aux != TG_AUX_MAP || gegl_rectangle_is_empty(&area) ||
      gegl_rectangle_is_infinite_plane(map))
    return area;
  /* The nearest pixels of the map, whose edge is repeated. */
  int right = map->x + map->width - 1, bottom = map->y + map->height - 1;
  int x = CLAMP(area.x, map->x, right), y = CLAMP(area.y, map->y, bottom);
  return (GeglRectangle){x, y, CLAMP(area.x + area.width - 1, x, right) + 1 - x,
                         CLAMP(area.y + area.height - 1, y, bottom) + 1 - y};
}

double tg_render_seconds(const TgRender *render, const GeglRectangle *area)
{
  GeglRectangle work =
      render->strategy == TG_STRATEGY_GLOBAL ? render->filtered : tg_render_window(render, area);
  double cost =
      render->footprint.cost + COST_PER_BYTE * babl_format_get_bytes_per_pixel(render->spec.stored);
  int threads = CLAMP(tg_run_options().threads, 1, MAX_USEFUL_THREADS);
  return 1e-9 * cost * work.width * work.height * 2 / threads;
}
