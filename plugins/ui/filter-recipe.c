#include "filter-recipe.h"

#include "enlarge.h"
#include "operations/operation.h"
#include "operations/properties.h"
#include "operations/status.h"
#include "replace.h"

/* Bounds both the memory of a local filter and the wait for a cancelled one. */
#define STRIP_ROWS 512

/* What counts as near an area, for a draft of a filter that reaches everywhere. */
#define NEARBY 96

typedef struct {
  TgRecipe recipe;
  const TgFilter *filter;
  void *settings;
  gboolean weighted;
  GeglRectangle selected;
} FilterRecipe;

/* The rectangles of one run. */
typedef struct {
  TgFootprint footprint;
  GeglRectangle input;    /* what the operation is given */
  GeglRectangle window;   /* what it reads of that */
  GeglRectangle filtered; /* what is taken from it */
} Run;

static Run plan_run(const TgFilter *filter, const void *settings, const GeglRectangle *selected,
                    const GeglRectangle *area)
{
  Run run = {filter->footprint(settings), .input = *selected};
  GeglRectangle bounds = tg_footprint_bounds(&run.footprint, selected);
  run.filtered = tg_intersection(*area, bounds);
  if (run.footprint.is_identity || gegl_rectangle_is_empty(&run.filtered))
    return (Run){.footprint = run.footprint};

  run.window =
      tg_intersection(tg_footprint_window(&run.footprint, &bounds, &run.filtered), *selected);
  if (tg_footprint_is_global(&run.footprint)) {
    /* The operation renders all that it is given. If that has to be everything, keep everything. */
    run.input = run.window;
    if (gegl_rectangle_equal(&run.window, selected) && gegl_rectangle_contains(&bounds, area))
      run.filtered = bounds;
  }
  return run;
}

static GeglRectangle needs(const TgRecipe *recipe, const GeglRectangle *area)
{
  const FilterRecipe *self = (const FilterRecipe *)recipe;
  GeglRectangle needed = plan_run(self->filter, self->settings, &self->selected, area).window;
  gegl_rectangle_bounding_box(&needed, &needed, area);
  return needed;
}

static GeglNode *add_buffer(GeglNode *graph, GeglBuffer *buffer, const GeglRectangle *area)
{
  g_autoptr(GeglBuffer) part = gegl_buffer_create_sub_buffer(buffer, area);
  return gegl_node_new_child(graph, "operation", "gegl:buffer-source", "buffer", part, NULL);
}

static GeglNode *add_filter(GeglNode *graph, const FilterRecipe *self, const void *settings,
                            const TgPixels *pixels, const Run *run, GCancellable *cancellable)
{
  const TgFilter *filter = self->filter;
  GeglNode *node = gegl_node_new_child(
      graph, "operation", self->weighted ? filter->weighted_operation : filter->operation, NULL);
  tg_node_set_settings(node, &filter->list, settings);
  tg_node_set_cancellable(node, cancellable);
  gegl_node_link(add_buffer(graph, pixels->buffer, &run->input), node);
  if (self->weighted)
    gegl_node_connect(add_buffer(graph, pixels->selection, &run->input), "output", node, "aux");
  return node;
}

/* An operation that fails hands back its input, and tells only the status operation. */
static gboolean run_node(GeglNode *node, GeglBuffer *output, GError **error)
{
  GeglNode *status =
      gegl_node_new_child(gegl_node_get_parent(node), "operation", TG_STATUS_OPERATION, NULL);
  int before, after;
  g_autofree char *cause = NULL;
  gegl_node_get(status, "failures", &before, NULL);
  gegl_node_blit_buffer(node, output, gegl_buffer_get_extent(output), 0, GEGL_ABYSS_NONE);
  gegl_node_get(status, "failures", &after, "last-failure", &cause, NULL);
  if (after != before)
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED, cause);
  return after == before;
}

static gboolean filter_strips(GeglNode *node, const Run *run, const TgPixels *pixels,
                              GeglBuffer *result, GCancellable *cancellable, GError **error)
{
  const Babl *format = tg_working_format(gegl_buffer_get_format(result), run->footprint.space);
  const GeglRectangle *area = &run->filtered;
  g_autoptr(GeglBuffer) output = NULL;
  for (int y = 0; y < area->height; y += STRIP_ROWS) {
    GeglRectangle strip = {area->x, area->y + y, area->width, MIN(STRIP_ROWS, area->height - y)};
    if (!output || !gegl_rectangle_contains(gegl_buffer_get_extent(output), &strip)) {
      g_clear_object(&output);
      output = gegl_buffer_new(tg_footprint_is_global(&run->footprint) ? area : &strip, format);
      if (!run_node(node, output, error))
        return FALSE;
    }
    if (g_cancellable_is_cancelled(cancellable))
      return FALSE;
    tg_replace(pixels, output, result, &strip);
  }
  return TRUE;
}

/* For a draft: filters fewer pixels and enlarges the output, while what the selection leaves alone
 * stays sharp. Returns FALSE if that is not to be had. */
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
  Run run = plan_run(self->filter, settings, &coarse.selected, &area);
  run.input = tg_intersection(run.input, *gegl_buffer_get_extent(coarse.buffer));

  g_autoptr(GeglNode) graph = gegl_node_new();
  g_autoptr(GeglBuffer) output = gegl_buffer_new(&run.filtered, gegl_buffer_get_format(result));
  gboolean is_done =
      !gegl_rectangle_is_empty(&run.input) &&
      run_node(add_filter(graph, self, settings, &coarse, &run, cancellable), output, NULL);
  tg_pixels_clear(&coarse);
  if (is_done) {
    g_autoptr(GeglBuffer) enlarged = tg_enlarged_copy(output, &fine->filtered, 1 / ratio);
    tg_replace(pixels, enlarged, result, &fine->filtered);
  }
  return is_done;
}

static GeglBuffer *render(const TgRecipe *recipe, const TgPixels *pixels, const GeglRectangle *area,
                          GCancellable *cancellable, GError **error)
{
  const FilterRecipe *self = (const FilterRecipe *)recipe;
  g_autofree void *settings = tg_settings_at_scale(self->filter, self->settings, pixels->scale);
  gboolean is_cropped =
      pixels->full && recipe->drafts_nearby && tg_recipe_coarsest_scale(recipe) >= pixels->scale;
  GeglRectangle input =
      is_cropped ? tg_intersection(pixels->selected, tg_padded(*area, NEARBY)) : pixels->selected;
  Run run = plan_run(self->filter, settings, &input, area);
  if (gegl_rectangle_is_empty(&run.filtered))
    return gegl_buffer_create_sub_buffer(pixels->buffer, area);

  GeglRectangle extent;
  gegl_rectangle_bounding_box(&extent, area, &run.filtered);
  g_autoptr(GeglBuffer) result = gegl_buffer_new(&extent, gegl_buffer_get_format(pixels->buffer));
  if (!gegl_rectangle_contains(&run.filtered, area))
    gegl_buffer_copy(pixels->buffer, area, GEGL_ABYSS_NONE, result, area);

  if (filter_coarsely(self, &run, pixels, result, cancellable))
    return g_steal_pointer(&result);
  g_autoptr(GeglNode) graph = gegl_node_new();
  GeglNode *node = add_filter(graph, self, settings, pixels, &run, cancellable);
  if (!filter_strips(node, &run, pixels, result, cancellable, error))
    return NULL;
  return g_steal_pointer(&result);
}

static void clear(TgRecipe *recipe)
{
  g_free(((FilterRecipe *)recipe)->settings);
}

TgRecipe *tg_filter_recipe_new(const TgPixels *pixels, const TgFilter *filter, const void *settings,
                               gboolean weighted)
{
  FilterRecipe *self = g_atomic_rc_box_new0(FilterRecipe);
  *self = (FilterRecipe){{.can_draft = TRUE, .needs = needs, .render = render, .clear = clear},
                         filter,
                         g_memdup2(settings, filter->list.settings_size),
                         weighted && pixels->selection,
                         pixels->selected};
  TgFootprint footprint = filter->footprint(settings);
  self->recipe.drafts_nearby = footprint.reach_x == TG_MAX_SIDE;
  GeglRectangle grown = tg_footprint_bounds(&footprint, &pixels->selected);
  gegl_rectangle_bounding_box(&self->recipe.bounds, &pixels->bounds, &grown);
  return &self->recipe;
}
