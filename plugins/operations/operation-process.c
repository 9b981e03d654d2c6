#include "operation-process.h"

#include "gimp-graph.h"
#include "render.h"
#include "status.h"

/* On an infinite plane an endless kernel has to be cut somewhere: at this many times the filter's
 * largest length, and a margin. */
#define PLANE_REACH_FACTOR 16
#define PLANE_REACH_MARGIN 256

typedef struct {
  TgExtents input;
  TgFootprint footprint;
  GeglRectangle filtered; /* the filter's output */
  /* The operation's output: `filtered`, and the unchanged pixels around it. */
  GeglRectangle bounds;
} Geometry;

/* One call of process(), for the functions that a render calls back. */
typedef struct {
  GeglOperation *operation;
  GeglBuffer *handed; /* the buffer on the input pad */
} Call;

static void *settings_of(GeglOperation *operation)
{
  const TgOperation *self = (TgOperation *)operation;
  TgGimpGraph graph = tg_gimp_graph(operation);
  g_autofree void *settings = g_memdup2(self->settings, self->filter->list.settings_size);
  if (graph.is_channel)
    tg_parameter_set(tg_parameter_named(&self->filter->list, "space"), settings, TG_SPACE_STORED);
  return tg_settings_for_format(self->filter, settings, graph.stored_format);
}

static void limit_reach(TgFootprint *footprint, const TgFilter *filter, const void *settings)
{
  double length = 0;
  for (const TgParameter *const *p = filter->list.parameters; *p; p++)
    length = MAX(length, (*p)->is_length ? tg_parameter_get(*p, settings) : 0);
  int reach = PLANE_REACH_MARGIN + (int)(PLANE_REACH_FACTOR * length);
  footprint->reach_x = MIN(footprint->reach_x, reach);
  footprint->reach_y = MIN(footprint->reach_y, reach);
}

/* Too large for the core to take whole, as an infinite plane is. */
static gboolean is_huge(const GeglRectangle *area)
{
  return MAX(area->width, area->height) > TG_MAX_SIDE / 2;
}

static Geometry geometry_of(GeglOperation *operation)
{
  const TgOperation *self = (TgOperation *)operation;
  g_autofree void *settings = settings_of(operation);
  Geometry geometry = {tg_scope_extents(&self->scope, operation),
                       .footprint = self->filter->footprint(settings)};
  if (gegl_rectangle_is_infinite_plane(&geometry.input.filtered))
    limit_reach(&geometry.footprint, self->filter, settings);
  /* A merge computes each tile once anyway, and best all at once. */
  if (geometry.footprint.tile_side > 0 && tg_gimp_graph(operation).is_merging)
    geometry.footprint.reach_x = geometry.footprint.reach_y = TG_MAX_SIDE;
  if (self->coarse.has_met_hole || is_huge(&geometry.input.filtered))
    geometry.footprint.is_cached = FALSE;
  if (geometry.footprint.reach_x == TG_MAX_SIDE || is_huge(&geometry.input.filtered))
    geometry.footprint.tile_side = 0;
  geometry.filtered = tg_footprint_bounds(&geometry.footprint, &geometry.input.filtered);
  geometry.bounds = geometry.filtered;
  if (!gegl_rectangle_equal(&geometry.input.visible, &geometry.input.filtered))
    gegl_rectangle_bounding_box(&geometry.bounds, &geometry.filtered, &geometry.input.visible);
  return geometry;
}

/* Adds to `filtered` the pixels of `area` that are passed on unchanged. */
static GeglRectangle with_unfiltered(const Geometry *geometry, GeglRectangle filtered,
                                     const GeglRectangle *area)
{
  if (!gegl_rectangle_equal(&geometry->filtered, &geometry->bounds))
    gegl_rectangle_bounding_box(&filtered, &filtered, area);
  return filtered;
}

/* The input that is read to compute `area`. */
static GeglRectangle window_of(const Geometry *geometry, const GeglRectangle *area)
{
  return with_unfiltered(
      geometry, tg_footprint_window(&geometry->footprint, &geometry->filtered, area), area);
}

static gboolean renders_everything(const Geometry *geometry)
{
  return tg_footprint_is_global(&geometry->footprint) &&
         !gegl_rectangle_is_infinite_plane(&geometry->input.filtered);
}

static GeglRectangle get_bounding_box(GeglOperation *operation)
{
  return geometry_of(operation).bounds;
}

static GeglRectangle aux_bounds(GeglOperation *operation)
{
  const GeglRectangle *bounds = gegl_operation_source_get_bounding_box(operation, "aux");
  return bounds ? *bounds : (GeglRectangle){0};
}

/* The pixels of `bounds` that fill `area` when their edge is repeated. */
static GeglRectangle nearest_within(const GeglRectangle *area, GeglRectangle bounds)
{
  if (gegl_rectangle_is_empty(area) || gegl_rectangle_is_empty(&bounds) ||
      gegl_rectangle_is_infinite_plane(&bounds))
    return *area;
  int right = bounds.x + bounds.width - 1, bottom = bounds.y + bounds.height - 1;
  int x = CLAMP(area->x, bounds.x, right), y = CLAMP(area->y, bounds.y, bottom);
  return (GeglRectangle){x, y, CLAMP(area->x + area->width - 1, x, right) + 1 - x,
                         CLAMP(area->y + area->height - 1, y, bottom) + 1 - y};
}

static GeglRectangle get_required_for_output(GeglOperation *operation, const char *pad,
                                             const GeglRectangle *area)
{
  Geometry geometry = geometry_of(operation);
  GeglRectangle window = window_of(&geometry, area);
  if (g_str_equal(pad, "aux")) {
    window.x += ((TgOperation *)operation)->aux_x;
    window.y += ((TgOperation *)operation)->aux_y;
    if (((TgOperation *)operation)->filter->takes_map)
      return nearest_within(&window, aux_bounds(operation));
  }
  return window;
}

static GeglRectangle get_invalidated_by_change(GeglOperation *operation, const char *pad,
                                               const GeglRectangle *area)
{
  Geometry geometry = geometry_of(operation);
  TgOperation *self = (TgOperation *)operation;
  self->gave_up = FALSE;
  tg_coarse_cache_invalidate(&self->coarse, g_str_equal(pad, "aux") ? NULL : area);
  GeglRectangle changed = with_unfiltered(
      &geometry, tg_footprint_affected(&geometry.footprint, &geometry.filtered, area), area);
  /* A change that goes past the bounds may mean that they have moved, which changes every pixel. */
  if (g_str_equal(pad, "aux") || !gegl_rectangle_contains(&geometry.bounds, area))
    gegl_rectangle_bounding_box(&changed, &geometry.bounds, area);
  return tg_hole_cache_invalidate(&self->holes, &changed);
}

static GeglRectangle get_cached_region(GeglOperation *operation, const GeglRectangle *area)
{
  Geometry geometry = geometry_of(operation);
  return renders_everything(&geometry)
             ? geometry.bounds
             : tg_footprint_tiles(&geometry.footprint, &geometry.filtered, area);
}

/* GIMP's crop (gimp-graph.h) does not pass on changes outside it. An effect that reads beyond the
 * crop has to hear of those from the node before it. */
static void follow_uncropped_change(GeglOperation *operation, const GeglRectangle *area)
{
  if (!operation->node)
    return;
  TgExtents input = tg_scope_extents(&((TgOperation *)operation)->scope, operation);
  if (gegl_rectangle_equal(&input.visible, &input.handed) ||
      gegl_rectangle_contains(&input.handed, area))
    return;
  GeglRectangle changed = get_invalidated_by_change(operation, "input", area);
  gegl_operation_invalidate(operation, &changed, FALSE);
}

static void watch_uncropped_source(GeglOperation *operation)
{
  GeglNode *source = tg_gimp_graph(operation).uncropped_source;
  if (source && source != gegl_operation_get_source_node(operation, "input") &&
      !g_signal_handler_find(source, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, operation))
    g_signal_connect_object(source, "invalidated", G_CALLBACK(follow_uncropped_change), operation,
                            G_CONNECT_SWAPPED);
}

/* GEGL does not tell an operation of changes while its node is bypassed. */
static void follow_bypassed_change(GeglOperation *operation)
{
  if (operation->node && gegl_node_get_passthrough(operation->node))
    tg_coarse_cache_invalidate(&((TgOperation *)operation)->coarse, NULL);
}

static void watch_own_node(GeglOperation *operation)
{
  if (!g_signal_handler_find(operation->node, G_SIGNAL_MATCH_FUNC | G_SIGNAL_MATCH_DATA, 0, 0, NULL,
                             (gpointer)follow_bypassed_change, operation))
    g_signal_connect_object(operation->node, "invalidated", G_CALLBACK(follow_bypassed_change),
                            operation, G_CONNECT_SWAPPED);
}

static void prepare(GeglOperation *operation)
{
  tg_coarse_cache_reconsider(&((TgOperation *)operation)->coarse);
  TgFootprint footprint = geometry_of(operation).footprint;
  TgGimpGraph graph = tg_gimp_graph(operation);
  const Babl *input = graph.source_format, *output = input;
  if (!footprint.is_identity) {
    input = tg_working_format_after(graph.stored_format, input, footprint.space);
    if (((TgOperation *)operation)->aux_is_mask)
      input = tg_format_with_curve(input, input, "float");
    output = tg_output_format(&graph, input, footprint.dithers);
  }
  gegl_operation_set_format(operation, "input", input);
  gegl_operation_set_format(operation, "output", output);
  watch_uncropped_source(operation);
  watch_own_node(operation);
}

static bool report_progress(void *user, double fraction)
{
  const Call *call = user;
  gegl_node_progress(call->operation->node, fraction, "");
  return true;
}

/* Renders a part of the input that GEGL has not put on the input pad. The buffer has that one's
 * grid of tiles, so that it shares the drawable's tiles instead of copying them. */
static GeglBuffer *fetch(void *user, const GeglRectangle *area)
{
  const Call *call = user;
  TgGimpGraph graph = tg_gimp_graph(call->operation);
  int x = 0, y = 0;
  g_object_get(call->handed, "shift-x", &x, "shift-y", &y, NULL);
  g_autoptr(GeglBuffer) storage = gegl_buffer_new(
      GEGL_RECTANGLE(area->x + x, area->y + y, area->width, area->height), graph.source_format);
  GeglBuffer *pixels =
      g_object_new(GEGL_TYPE_BUFFER, "source", storage, "shift-x", x, "shift-y", y, "x", area->x,
                   "y", area->y, "width", area->width, "height", area->height, NULL);
  gegl_node_blit_buffer(graph.uncropped_source, pixels, area, 0, GEGL_ABYSS_NONE);
  return pixels;
}

static GeglBuffer *fetch_weights(void *user, const GeglRectangle *area)
{
  const Call *call = user;
  GeglBuffer *weights = gegl_buffer_new(area, babl_format("Y float"));
  gegl_node_blit_buffer(gegl_operation_get_source_node(call->operation, "aux"), weights, area, 0,
                        GEGL_ABYSS_NONE);
  return weights;
}

/* A new reference to a buffer with all the input that `area` needs. */
static GeglBuffer *input_for(Call *call, const Geometry *geometry, const GeglRectangle *area)
{
  GeglRectangle window = window_of(geometry, area);
  if (gegl_rectangle_equal(&geometry->input.visible, &geometry->input.handed) ||
      !gegl_rectangle_intersect(&window, &window, &geometry->input.visible) ||
      gegl_rectangle_contains(&geometry->input.handed, &window))
    return g_object_ref(call->handed);
  return fetch(call, &window);
}

/* The node's cache is never freed, so it gets only a result that is rendered in pieces larger than
 * GIMP's chunks, which would be slow to render again for each. */
static GeglBuffer *new_output(GeglOperation *operation, GeglOperationContext *context,
                              const Geometry *geometry, const TgRender *render,
                              const GeglRectangle *area)
{
  if (renders_everything(geometry) || geometry->footprint.tile_side > 0)
    return gegl_operation_context_get_target(context, "output");
  GeglBuffer *output =
      tg_render_new_output(render, gegl_operation_get_format(operation, "output"), area);
  gegl_operation_context_take_object(context, "output", G_OBJECT(output));
  return output;
}

static gboolean process(GeglOperation *operation, GeglOperationContext *context, const char *pad,
                        const GeglRectangle *area, int level)
{
  TgOperation *self = (TgOperation *)operation;
  Geometry geometry = geometry_of(operation);
  TgGimpGraph graph = tg_gimp_graph(operation);
  tg_warn_if_unrecognized(&graph);
  Call call = {operation, GEGL_BUFFER(gegl_operation_context_get_object(context, "input"))};
  g_autoptr(GeglBuffer) input = input_for(&call, &geometry, area);
  /* GEGL leaves the pad empty where a chunk lies outside what is connected to it. */
  GeglBuffer *aux = GEGL_BUFFER(gegl_operation_context_get_object(context, "aux"));
  gboolean needs_aux = self->aux_is_mask || self->filter->takes_map;
  GeglRectangle filtered;
  if (self->gave_up || geometry.footprint.is_identity || (needs_aux && !aux) ||
      !gegl_rectangle_intersect(&filtered, area, &geometry.filtered)) {
    gegl_operation_context_set_object(context, pad, G_OBJECT(input));
    return TRUE;
  }

  g_autofree void *settings = settings_of(operation);
  GeglRectangle map_area = get_required_for_output(operation, "aux", area);
  g_autoptr(GeglBuffer) map =
      self->filter->takes_map ? gegl_buffer_create_sub_buffer(aux, &map_area) : NULL;
  TgRender render = {
      .filter = self->filter,
      .settings = settings,
      .footprint = geometry.footprint,
      .format = gegl_operation_get_format(operation, "input"),
      .bounds = geometry.filtered,
      .level = level,
      .stored = graph.stored_format,
      .layer = gegl_rectangle_is_empty(&graph.drawable) ? geometry.input.layer : graph.drawable,
      .input = input,
      .input_bounds = geometry.input.filtered,
      .fetch = fetch,
      .weights = needs_aux ? NULL : aux,
      .weights_x = self->aux_x,
      .weights_y = self->aux_y,
      .fetch_weights = fetch_weights,
      .mask = self->aux_is_mask ? aux : NULL,
      .map = {map, self->aux_x, self->aux_y},
      .holes = &self->holes,
      .coarse = &self->coarse,
      /* For a filter that is rendered chunk by chunk, GIMP shows the progress itself. */
      .progress = renders_everything(&geometry) ? report_progress : NULL,
      .user = &call,
  };
  render.output = new_output(operation, context, &geometry, &render, area);
  if (!gegl_rectangle_equal(&filtered, area))
    gegl_buffer_copy(input, area, GEGL_ABYSS_NONE, render.output, area);
  TgError error;
  if (tg_render(&render, &filtered, &error))
    return TRUE;

  /* GIMP takes whatever comes out, so a failure has to hand back the input. */
  gegl_operation_context_set_object(context, pad, G_OBJECT(input));
  g_autofree char *message = tg_describe_error(&error);
  tg_report_failure(_(render.filter->title), message);
  self->gave_up = renders_everything(&geometry);
  if (self->gave_up)
    gegl_node_progress(operation->node, 1, "");
  return FALSE;
}

void tg_install_processing(GeglOperationClass *klass)
{
  klass->prepare = prepare;
  klass->get_bounding_box = get_bounding_box;
  klass->get_required_for_output = get_required_for_output;
  klass->get_invalidated_by_change = get_invalidated_by_change;
  klass->get_cached_region = get_cached_region;
  klass->process = process;
  klass->threaded = FALSE;
}
