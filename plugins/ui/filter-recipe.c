#include "filter-recipe.h"

#include "enlarge.h"
#include "operations/errors.h"
#include "operations/measure.h"
#include "operations/render-run.h"
#include "replace.h"

/* A local filter is run in bands of about this size, which bounds its memory. */
#define BAND_PIXELS 3000000
#define MIN_BAND_ROWS 256

/* The margin that a draft reads around its area, when the filter reaches everywhere. */
#define NEARBY_PIXELS 96

typedef struct {
  TgRecipe recipe;
  const TgFilter *filter;
  void *settings;
  void *measured; /* atomic: the settings with what the filter has found at full size, or NULL */
  TgRecipeWay way;
  TgPixels pixels; /* at full size, for their bounds and formats */
} FilterRecipe;

static const GeglRectangle *input_of(const TgPixels *pixels, TgRecipeWay way)
{
  return way.surroundings ? &pixels->bounds : &pixels->selected;
}

static TgRenderSpec spec_for(const FilterRecipe *self, const TgPixels *pixels)
{
  /* With clang, GLib's macro takes no pointer to const. */
  void *measured = g_atomic_pointer_get((void **)&self->measured);
  const TgMap *map = &self->way.map;
  return (TgRenderSpec){self->filter,
                        measured ? measured : self->settings,
                        gegl_buffer_get_format(pixels->buffer),
                        *input_of(pixels, self->way),
                        .layer = pixels->bounds,
                        .scale = pixels->scale,
                        .aux = map->buffer          ? TG_AUX_MAP
                               : self->way.weighted ? TG_AUX_WEIGHTS
                                                    : TG_AUX_NONE,
                        .aux_x = map->x,
                        .aux_y = map->y};
}

/* What is filtered to show `area`; it is empty if nothing changes there. With a selection the
 * output does not grow, and only what is selected of it is needed. */
static GeglRectangle part_to_filter(const TgRender *render, const TgPixels *pixels,
                                    const GeglRectangle *area)
{
  const GeglRectangle *all = &render->filtered;
  GeglRectangle changed = pixels->selection ? tg_intersection(*all, pixels->selected) : *all;
  GeglRectangle part = tg_intersection(*area, changed), window = tg_render_window(render, &part);
  if (render->strategy == TG_STRATEGY_IDENTITY || gegl_rectangle_is_empty(&part))
    return (GeglRectangle){0};
  /* If everything has to be computed, keep it all, so that panning needs no new run. */
  return gegl_rectangle_equal(&window, all) && gegl_rectangle_contains(all, area) ? changed : part;
}

static GeglRectangle input_for(const TgRender *render, const GeglRectangle *part)
{
  return tg_intersection(tg_render_window(render, part), render->spec.input);
}

static GeglRectangle needs(const TgRecipe *recipe, const GeglRectangle *area)
{
  const FilterRecipe *self = (const FilterRecipe *)recipe;
  TgRenderSpec spec = spec_for(self, &self->pixels);
  g_autoptr(TgRender) render = tg_render_new(&spec);
  GeglRectangle part = part_to_filter(render, &self->pixels, area),
                needed = input_for(render, &part);
  gegl_rectangle_bounding_box(&needed, &needed, area);
  return needed;
}

static bool run(const FilterRecipe *self, const TgRender *render, const TgPixels *pixels,
                const GeglRectangle *area, GeglBuffer *output, GCancellable *cancellable,
                TgError *error)
{
  TgRenderIo io = {pixels->buffer, self->way.map.buffer ? self->way.map.buffer : pixels->selection,
                   output, .progress = tg_is_not_cancelled, .user = cancellable};
  return tg_render_run(render, &io, area, error);
}

static gboolean filter_in_bands(const FilterRecipe *self, const TgRender *render,
                                const TgPixels *pixels, const GeglRectangle *area,
                                GeglBuffer *result, GCancellable *cancellable, GError **error)
{
  int rows = render->strategy == TG_STRATEGY_LOCAL
                 ? MAX(BAND_PIXELS / (area->width + 1), MIN_BAND_ROWS)
                 : area->height;
  for (int y = 0; y < area->height; y += rows) {
    GeglRectangle band = {area->x, area->y + y, area->width, MIN(rows, area->height - y)};
    /* GIMP mixes by the selection before it clips and rounds. */
    g_autoptr(GeglBuffer) unmixed = tg_replace_mixes(pixels, self->way.on_top)
                                        ? tg_render_new_output(render, render->format, &band)
                                        : NULL;
    TgError cause;
    if (!run(self, render, pixels, &band, unmixed ? unmixed : result, cancellable, &cause))
      return tg_propagate_failure(&cause, error);
    if (unmixed)
      tg_replace(pixels, unmixed, self->way.on_top, result, &band);
  }
  return TRUE;
}

/* For a draft: filters fewer pixels and enlarges the output, while what the selection leaves alone
 * stays sharp. Returns FALSE if that would save nothing, or fails. */
static gboolean filter_coarsely(const FilterRecipe *self, const TgRender *fine,
                                const TgPixels *pixels, const GeglRectangle *part,
                                GeglBuffer *result, GCancellable *cancellable)
{
  double scale = tg_recipe_coarsest_scale(&self->recipe), ratio = scale / pixels->scale;
  if (!pixels->full || ratio >= 1)
    return FALSE;
  GeglRectangle read = input_for(fine, part), window = tg_scale_outward(&read, 1 / pixels->scale);
  TgPixels coarse = tg_pixels_reduce(pixels->full, &window, scale);
  TgRenderSpec spec = spec_for(self, &coarse);
  spec.input = tg_intersection(spec.input, *gegl_buffer_get_extent(coarse.buffer));
  g_autoptr(TgRender) render = tg_render_new(&spec);
  GeglRectangle area =
      tg_intersection(tg_padded(tg_scale_outward(part, ratio), 1), render->filtered);
  g_autoptr(GeglBuffer) output = gegl_buffer_new(&area, gegl_buffer_get_format(result));
  gboolean is_done = render->strategy != TG_STRATEGY_IDENTITY && !gegl_rectangle_is_empty(&area) &&
                     run(self, render, &coarse, &area, output, cancellable, &(TgError){0});
  tg_pixels_clear(&coarse);
  if (is_done) {
    g_autoptr(GeglBuffer) enlarged = tg_enlarged_copy(output, part, 1 / ratio);
    tg_replace(pixels, enlarged, self->way.on_top, result, part);
  }
  return is_done;
}

/* A filter that adapts to its input measures only the selection's bounds, even if it reads more.
 * After that it may need no more than the tiles in view. What it finds for the final picture holds
 * for the rest of the recipe's life. An error is ignored here, because the run that follows meets
 * it too and reports it. */
static TgRender *measured_render(FilterRecipe *self, TgRenderSpec spec, const TgPixels *pixels,
                                 GCancellable *cancellable)
{
  const TgFilter *filter = self->filter;
  g_autoptr(TgRender) render = tg_render_new(&spec);
  TgMeasuredArea sample = {pixels->buffer, tg_intersection(pixels->selected, spec.input),
                           render->footprint.space, tg_is_not_cancelled, cancellable};
  if (!filter->measure || spec.settings != self->settings ||
      render->footprint.reach_x != TG_MAX_SIDE || gegl_rectangle_is_empty(&sample.area))
    return g_steal_pointer(&render);

  void *settings = g_memdup2(render->spec.settings, filter->list.settings_size);
  gboolean is_final =
      tg_measure(&sample, filter->measure, settings, &(TgError){0}) && !pixels->full;
  /* These settings are scaled already. */
  spec.settings = settings;
  spec.scale = 1;
  TgRender *measured = tg_render_new(&spec);
  if (!is_final || !g_atomic_pointer_compare_and_exchange(&self->measured, NULL, settings))
    g_free(settings);
  return measured;
}

static GeglBuffer *render_area(const TgRecipe *recipe, const TgPixels *pixels,
                               const GeglRectangle *area, GCancellable *cancellable, GError **error)
{
  FilterRecipe *self = (FilterRecipe *)recipe;
  TgRenderSpec spec = spec_for(self, pixels);
  if (pixels->full && recipe->drafts_nearby && spec.settings == self->settings &&
      tg_recipe_coarsest_scale(recipe) >= pixels->scale)
    spec.input = tg_intersection(spec.input, tg_padded(*area, NEARBY_PIXELS));
  /* Where nothing is filtered, the pixels that would be measured need not have been loaded. */
  g_autoptr(TgRender) unmeasured = tg_render_new(&spec);
  GeglRectangle part = part_to_filter(unmeasured, pixels, area), extent;
  if (gegl_rectangle_is_empty(&part))
    return gegl_buffer_create_sub_buffer(pixels->buffer, area);

  g_autoptr(TgRender) render = measured_render(self, spec, pixels, cancellable);
  part = part_to_filter(render, pixels, area);
  gegl_rectangle_bounding_box(&extent, area, &part);
  g_autoptr(GeglBuffer) result = gegl_buffer_new(&extent, gegl_buffer_get_format(pixels->buffer));
  if (!gegl_rectangle_contains(&part, &extent))
    gegl_buffer_copy(pixels->buffer, &extent, GEGL_ABYSS_NONE, result, &extent);
  if (filter_coarsely(self, render, pixels, &part, result, cancellable) ||
      filter_in_bands(self, render, pixels, &part, result, cancellable, error))
    return g_steal_pointer(&result);
  return NULL;
}

static void clear(TgRecipe *recipe)
{
  FilterRecipe *self = (FilterRecipe *)recipe;
  g_free(self->settings);
  g_free(self->measured);
  tg_pixels_clear(&self->pixels);
  g_clear_object(&self->way.map.buffer);
}

TgRecipe *tg_filter_recipe_new(const TgPixels *pixels, const TgFilter *filter, const void *settings,
                               TgRecipeWay way)
{
  way.weighted = way.weighted && pixels->selection;
  if (way.map.buffer)
    g_object_ref(way.map.buffer);
  FilterRecipe *self = g_atomic_rc_box_new0(FilterRecipe);
  *self = (FilterRecipe){{.can_draft = TRUE, .needs = needs, .render = render_area, .clear = clear},
                         filter,
                         g_memdup2(settings, filter->list.settings_size),
                         NULL,
                         way,
                         tg_pixels_share(pixels)};
  TgRenderSpec spec = spec_for(self, pixels);
  g_autoptr(TgRender) render = tg_render_new(&spec);
  self->recipe.drafts_nearby = render->footprint.reach_x == TG_MAX_SIDE;
  GeglRectangle grown = tg_output_bounds(&render->footprint, &pixels->selected);
  gegl_rectangle_bounding_box(&self->recipe.bounds, &pixels->bounds, &grown);
  return &self->recipe;
}
