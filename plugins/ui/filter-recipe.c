#include "filter-recipe.h"

#include "enlarge.h"
#include "operations/measure.h"
#include "operations/render.h"
#include "replace.h"

/* A local filter is run in chunks of about this size, which bounds its memory. */
#define CHUNK_PIXELS 3000000
#define MIN_CHUNK_ROWS 256

/* The margin that a draft reads around its area, when the filter reaches everywhere. */
#define NEARBY_PIXELS 96

typedef struct {
  TgRecipe recipe;
  const TgFilter *filter;
  void *settings;
  TgRecipeWay way;
  GeglRectangle input, selected;
  gboolean has_selection;
} FilterRecipe;

typedef struct {
  TgRender render;
  GeglRectangle window;   /* what it reads */
  GeglRectangle filtered; /* what it writes; empty if nothing changes */
  gboolean on_top;
} Run;

static const GeglRectangle *input_of(const TgPixels *pixels, TgRecipeWay way)
{
  return way.surroundings ? &pixels->bounds : &pixels->selected;
}

/* With a selection the output does not grow, and only what is selected of it is needed. */
static const GeglRectangle *limit_of(const TgPixels *pixels)
{
  return pixels->selection ? &pixels->selected : NULL;
}

/* Finds what is read and written to render `area`. Nothing changes outside `limit`, if given. */
static Run run_for_area(const TgFilter *filter, const void *settings, const GeglRectangle *input,
                        const GeglRectangle *limit, const GeglRectangle *area)
{
  Run run = {.render = {filter, settings, filter->footprint(settings), .input_bounds = *input}};
  const TgFootprint *footprint = &run.render.footprint;
  GeglRectangle bounds = run.render.bounds = tg_footprint_bounds(footprint, input);
  GeglRectangle changed = limit ? tg_intersection(bounds, *limit) : bounds;
  if (footprint->is_identity || !gegl_rectangle_intersect(&run.filtered, area, &changed))
    return run;

  GeglRectangle window = tg_footprint_window(footprint, &bounds, &run.filtered);
  run.window = tg_intersection(window, *input);
  /* If everything has to be computed, keep it all, so that panning needs no new run. */
  if (gegl_rectangle_equal(&window, &bounds) && gegl_rectangle_contains(&bounds, area))
    run.filtered = changed;
  return run;
}

static GeglRectangle needs(const TgRecipe *recipe, const GeglRectangle *area)
{
  const FilterRecipe *self = (const FilterRecipe *)recipe;
  GeglRectangle needed = run_for_area(self->filter, self->settings, &self->input,
                                      self->has_selection ? &self->selected : NULL, area)
                             .window;
  gegl_rectangle_bounding_box(&needed, &needed, area);
  return needed;
}

static bool goes_on(void *cancellable, double fraction)
{
  (void)fraction;
  return !g_cancellable_is_cancelled(cancellable);
}

static void connect_run(Run *run, const FilterRecipe *self, const TgPixels *pixels,
                        GCancellable *cancellable)
{
  TgRender *render = &run->render;
  render->format =
      tg_working_format(gegl_buffer_get_format(pixels->buffer), render->footprint.space);
  render->stored = gegl_buffer_get_format(pixels->buffer);
  render->layer = pixels->bounds;
  render->input = pixels->buffer;
  render->map = self->way.map;
  render->draft_scale = pixels->scale;
  render->weights = self->way.weighted ? pixels->selection : NULL;
  render->progress = goes_on;
  render->user = cancellable;
  run->on_top = self->way.on_top;
}

/* GIMP mixes by the selection before it clips and rounds, so `unmixed` has the working format. */
static bool filter_chunk(const Run *run, const TgPixels *pixels, const GeglRectangle *chunk,
                         GeglBuffer *result, TgError *error)
{
  TgRender render = run->render;
  g_autoptr(GeglBuffer) unmixed = tg_replace_mixes(pixels, run->on_top)
                                      ? tg_render_new_output(&render, render.format, chunk)
                                      : NULL;
  render.output = unmixed ? unmixed : result;
  if (!tg_render(&render, chunk, error))
    return false;
  if (unmixed)
    tg_replace(pixels, unmixed, run->on_top, result, chunk);
  return true;
}

static gboolean filter_chunks(const Run *run, const TgPixels *pixels, GeglBuffer *result,
                              GError **error)
{
  const GeglRectangle *area = &run->filtered;
  const TgFootprint *footprint = &run->render.footprint;
  gboolean is_one_chunk =
      tg_footprint_is_global(footprint) || footprint->is_cached || footprint->tile_side > 0;
  int rows = is_one_chunk ? area->height : MAX(CHUNK_PIXELS / (area->width + 1), MIN_CHUNK_ROWS);
  for (int y = 0; y < area->height; y += rows) {
    GeglRectangle chunk = {area->x, area->y + y, area->width, MIN(rows, area->height - y)};
    TgError cause;
    if (filter_chunk(run, pixels, &chunk, result, &cause))
      continue;
    if (cause.status != TG_ERROR_CANCELLED) {
      g_autofree char *message = tg_describe_error(&cause);
      g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, message);
    }
    return FALSE;
  }
  return TRUE;
}

/* For a draft: filters fewer pixels and enlarges the output, while what the selection leaves alone
 * stays sharp. Returns FALSE if that would save nothing, or fails. */
static gboolean filter_coarsely(const FilterRecipe *self, const Run *fine, const TgPixels *pixels,
                                GeglBuffer *result, GCancellable *cancellable)
{
  double scale = tg_recipe_coarsest_scale(&self->recipe), ratio = scale / pixels->scale;
  if (!pixels->full || ratio >= 1)
    return FALSE;
  GeglRectangle window = tg_scale_outward(&fine->window, 1 / pixels->scale);
  TgPixels coarse = tg_pixels_reduce(pixels->full, &window, scale);
  g_autofree void *settings = tg_settings_at_scale(self->filter, self->settings, scale);
  GeglRectangle area = tg_padded(tg_scale_outward(&fine->filtered, ratio), 1);
  GeglRectangle input =
      tg_intersection(*input_of(&coarse, self->way), *gegl_buffer_get_extent(coarse.buffer));
  Run run = run_for_area(self->filter, settings, &input, NULL, &area);
  connect_run(&run, self, &coarse, cancellable);
  g_autoptr(GeglBuffer) output = gegl_buffer_new(&run.filtered, gegl_buffer_get_format(result));
  run.render.output = output;
  run.render.footprint.dithers = FALSE;
  gboolean is_done = !gegl_rectangle_is_empty(&run.filtered) &&
                     tg_render(&run.render, &run.filtered, &(TgError){0});
  tg_pixels_clear(&coarse);
  if (is_done) {
    g_autoptr(GeglBuffer) enlarged = tg_enlarged_copy(output, &fine->filtered, 1 / ratio);
    tg_replace(pixels, enlarged, fine->on_top, result, &fine->filtered);
  }
  return is_done;
}

/* A filter that adapts to its input measures only the selection's bounds, even if it reads more.
 * After that it may need no more than the tiles in view. An error is ignored here, because the run
 * that follows meets it too and reports it. */
static void measure_selected(const TgFilter *filter, void *settings, const GeglRectangle *input,
                             const TgPixels *pixels, GCancellable *cancellable)
{
  TgFootprint footprint = filter->footprint(settings);
  TgMeasuredArea sample = {pixels->buffer, tg_intersection(pixels->selected, *input),
                           footprint.space, goes_on, cancellable};
  if (filter->measure && footprint.reach_x == TG_MAX_SIDE && !gegl_rectangle_is_empty(&sample.area))
    tg_measure(&sample, filter->measure, settings, &(TgError){0});
}

static GeglBuffer *render(const TgRecipe *recipe, const TgPixels *pixels, const GeglRectangle *area,
                          GCancellable *cancellable, GError **error)
{
  const FilterRecipe *self = (const FilterRecipe *)recipe;
  g_autofree void *settings = tg_settings_at_scale(self->filter, self->settings, pixels->scale);
  gboolean is_cropped =
      pixels->full && recipe->drafts_nearby && tg_recipe_coarsest_scale(recipe) >= pixels->scale;
  GeglRectangle input = *input_of(pixels, self->way);
  if (is_cropped)
    input = tg_intersection(input, tg_padded(*area, NEARBY_PIXELS));
  measure_selected(self->filter, settings, &input, pixels, cancellable);
  Run run = run_for_area(self->filter, settings, &input, limit_of(pixels), area);
  if (gegl_rectangle_is_empty(&run.filtered))
    return gegl_buffer_create_sub_buffer(pixels->buffer, area);

  GeglRectangle extent;
  gegl_rectangle_bounding_box(&extent, area, &run.filtered);
  g_autoptr(GeglBuffer) result = gegl_buffer_new(&extent, gegl_buffer_get_format(pixels->buffer));
  if (!gegl_rectangle_contains(&run.filtered, &extent))
    gegl_buffer_copy(pixels->buffer, &extent, GEGL_ABYSS_NONE, result, &extent);

  connect_run(&run, self, pixels, cancellable);
  if (filter_coarsely(self, &run, pixels, result, cancellable) ||
      filter_chunks(&run, pixels, result, error))
    return g_steal_pointer(&result);
  return NULL;
}

static void clear(TgRecipe *recipe)
{
  FilterRecipe *self = (FilterRecipe *)recipe;
  g_free(self->settings);
  g_clear_object(&self->way.map.buffer);
}

TgRecipe *tg_filter_recipe_new(const TgPixels *pixels, const TgFilter *filter, const void *settings,
                               TgRecipeWay way)
{
  way.weighted = way.weighted && pixels->selection;
  if (way.map.buffer)
    g_object_ref(way.map.buffer);
  FilterRecipe *self = g_atomic_rc_box_new0(FilterRecipe);
  *self = (FilterRecipe){
      {.can_draft = TRUE, .needs = needs, .render = render, .clear = clear},
      filter,
      tg_settings_for_format(filter, settings, gegl_buffer_get_format(pixels->buffer)),
      way,
      *input_of(pixels, way),
      pixels->selected,
      pixels->selection != NULL};
  TgFootprint footprint = filter->footprint(self->settings);
  self->recipe.drafts_nearby = footprint.reach_x == TG_MAX_SIDE;
  GeglRectangle grown = tg_footprint_bounds(&footprint, &pixels->selected);
  gegl_rectangle_bounding_box(&self->recipe.bounds, &pixels->bounds, &grown);
  return &self->recipe;
}
