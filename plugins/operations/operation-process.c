#include "operation-process.h"

#include "errors.h"
#include "gimp-graph.h"
#include "status.h"
#include "transfer.h"

/* One call of process(), for the functions that a run calls back. */
typedef struct {
  TgOperation *self;
  GeglOperationContext *context;
  TgExtents extents;
  TgGimpGraph graph;
  const TgRender *render;
} Call;

static void prepare(GeglOperation *operation);

static gboolean is_ours(GeglOperation *operation)
{
  return GEGL_OPERATION_GET_CLASS(operation)->prepare == prepare;
}

/* The nearest of our operations whose result goes into this one's input, or NULL. */
static TgOperation *earlier_effect(GeglOperation *operation)
{
  g_autoptr(GPtrArray) nodes = g_ptr_array_new();
  g_ptr_array_add(nodes, gegl_operation_get_source_node(operation, "input"));
  for (guint i = 0; i < nodes->len; i++) {
    GeglOperation *earlier = nodes->pdata[i] ? gegl_node_get_gegl_operation(nodes->pdata[i]) : NULL;
    if (earlier && is_ours(earlier))
      return (TgOperation *)earlier;
    for (int pad = 0; earlier && pad < 2; pad++) {
      GeglNode *source = gegl_operation_get_source_node(earlier, pad ? "aux" : "input");
      if (!g_ptr_array_find(nodes, source, NULL))
        g_ptr_array_add(nodes, source);
    }
  }
  return NULL;
}

static TgDemand demand_on(GeglOperation *operation, const TgGimpGraph *graph)
{
  if (graph->is_merging)
    return TG_DEMAND_MERGE;
  if (((TgOperation *)operation)->has_later_effect)
    return TG_DEMAND_STACK_BELOW;
  return earlier_effect(operation) ? TG_DEMAND_STACK_TOP : TG_DEMAND_CHUNKS;
}

static TgAuxRole role_of_aux(const TgFilter *filter, const TgOperationOptions *options,
                             const TgGimpGraph *graph, const GeglRectangle *aux_bounds)
{
  if (gegl_rectangle_is_empty(aux_bounds))
    return TG_AUX_NONE;
  if (filter->takes_map)
    return TG_AUX_MAP;
  if (!options->aux_is_mask)
    return TG_AUX_WEIGHTS;
  /* In a procedure's merge the mask is the selection, by which either we or GIMP have to mix. */
  return !options->run || tg_take_over_mixing(graph) ? TG_AUX_MASK : TG_AUX_NONE;
}

/* Decides how the operation renders, until GEGL next prepares it. */
static void configure(GeglOperation *operation)
{
  TgOperation *self = (TgOperation *)operation;
  g_mutex_lock(&self->cache.lock);
  g_autofree void *settings = g_memdup2(self->settings, self->filter->list.settings_size);
  TgOperationOptions options = self->options;
  g_mutex_unlock(&self->cache.lock);

  TgGimpGraph graph = tg_gimp_graph(operation);
  if (graph.is_channel)
    tg_parameter_set(tg_parameter_for(&self->filter->list, TG_ROLE_SPACE), settings,
                     TG_SPACE_STORED);
  TgExtents extents = tg_scope_extents(&options.scope, operation, graph.uncropped_source);
  const GeglRectangle *aux_bounds = gegl_operation_source_get_bounding_box(operation, "aux");
  TgRenderSpec spec = {
      self->filter,
      settings,
      graph.stored_format,
      extents.filtered,
      .source = graph.source_format,
      .layer = gegl_rectangle_is_empty(&graph.drawable) ? extents.layer : graph.drawable,
      .visible = extents.visible,
      .aux_bounds = aux_bounds ? *aux_bounds : (GeglRectangle){0},
      .aux_x = options.aux_x,
      .aux_y = options.aux_y,
      .demand = demand_on(operation, &graph),
      .has_memory = options.run != 0,
  };
  spec.aux = role_of_aux(self->filter, &options, &graph, &spec.aux_bounds);
  if (spec.aux == TG_AUX_NONE && options.run && tg_selection_of_merge(&graph) &&
      !tg_gimp_mixes_losslessly(spec.stored) && tg_take_over_mixing(&graph)) {
    spec.aux = TG_AUX_SELECTION;
    spec.aux_x = -spec.layer.x;
    spec.aux_y = -spec.layer.y;
  }
  spec.is_bypassed =
      gegl_rectangle_is_empty(&spec.aux_bounds) && (options.aux_is_mask || self->filter->takes_map);
  if (spec.demand == TG_DEMAND_MERGE && !gegl_rectangle_equal(&extents.handed, &extents.layer))
    spec.merged = extents.handed;
  tg_cache_configure(&self->cache, &spec);

  g_mutex_lock(&self->cache.lock);
  self->extents = extents;
  g_mutex_unlock(&self->cache.lock);
}

static TgExtents extents_of(TgOperation *self)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->cache.lock);
  return self->extents;
}

/* A new reference. GEGL prepares a node before it asks anything, but other callers may not. */
static TgRender *render_of(GeglOperation *operation)
{
  TgCache *cache = &((TgOperation *)operation)->cache;
  TgRender *render = tg_cache_render(cache);
  if (render)
    return render;
  configure(operation);
  return tg_cache_render(cache);
}

static GeglRectangle get_bounding_box(GeglOperation *operation)
{
  g_autoptr(TgRender) render = render_of(operation);
  return render->bounds;
}

/* Whether some pixels of `area` are passed on from the input. */
static gboolean passes_on(const TgRender *render, const GeglRectangle *area)
{
  return render->strategy == TG_STRATEGY_IDENTITY ||
         !gegl_rectangle_contains(&render->filtered, area);
}

static GeglRectangle get_required_for_output(GeglOperation *operation, const char *pad,
                                             const GeglRectangle *area)
{
  TgOperation *self = (TgOperation *)operation;
  g_autoptr(TgRender) render = render_of(operation);
  GeglRectangle window = tg_cache_request(&self->cache, area);
  gboolean is_aux = g_str_equal(pad, "aux");
  if (is_aux)
    window = tg_render_aux_window(render, &window);
  else if (passes_on(render, area))
    gegl_rectangle_bounding_box(&window, &window, area);
  return self->requested[is_aux] = window;
}

static GeglRectangle get_invalidated_by_change(GeglOperation *operation, const char *pad,
                                               const GeglRectangle *area)
{
  TgCache *cache = &((TgOperation *)operation)->cache;
  g_autoptr(TgRender) render = tg_cache_render(cache);
  /* A change that goes past the bounds may mean that they have moved, which changes every pixel. */
  gboolean is_within =
      render && !g_str_equal(pad, "aux") && gegl_rectangle_contains(&render->bounds, area);
  GeglRectangle changed = tg_cache_invalidate(cache, is_within ? area : NULL);
  if (render && !is_within)
    changed = render->bounds;
  gegl_rectangle_bounding_box(&changed, &changed, area);
  return changed;
}

/* GIMP's crop (gimp-graph.h) does not pass on changes outside it. An effect that reads beyond the
 * crop has to hear of those from the node before it. */
static void follow_uncropped_change(GeglOperation *operation, const GeglRectangle *area)
{
  TgExtents extents = extents_of((TgOperation *)operation);
  if (!operation->node || gegl_rectangle_equal(&extents.visible, &extents.handed) ||
      gegl_rectangle_contains(&extents.handed, area))
    return;
  GeglRectangle changed = get_invalidated_by_change(operation, "input", area);
  gegl_operation_invalidate(operation, &changed, FALSE);
}

/* GEGL does not tell an operation of changes while its node is bypassed. */
static void follow_bypassed_change(GeglOperation *operation)
{
  if (operation->node && gegl_node_get_passthrough(operation->node))
    tg_cache_invalidate(&((TgOperation *)operation)->cache, NULL);
}

static void watch(GeglNode *node, GCallback follow, GeglOperation *operation)
{
  if (!g_signal_handler_find(node, G_SIGNAL_MATCH_FUNC | G_SIGNAL_MATCH_DATA, 0, 0, NULL,
                             (gpointer)follow, operation))
    g_signal_connect_object(node, "invalidated", follow, operation, G_CONNECT_SWAPPED);
}

static void prepare(GeglOperation *operation)
{
  configure(operation);
  g_autoptr(TgRender) render = render_of(operation);
  TgGimpGraph graph = tg_gimp_graph(operation);
  gboolean is_identity = render->strategy == TG_STRATEGY_IDENTITY;
  gegl_operation_set_format(operation, "input", is_identity ? render->spec.source : render->format);
  gegl_operation_set_format(
      operation, "output",
      is_identity ? render->spec.source
                  : tg_output_format(&graph, render->format, render->footprint.dithers));

  TgOperation *earlier = earlier_effect(operation);
  if (earlier && !earlier->has_later_effect) {
    earlier->has_later_effect = TRUE;
    configure(GEGL_OPERATION(earlier));
  }
  GeglNode *uncropped = graph.uncropped_source;
  if (uncropped && uncropped != gegl_operation_get_source_node(operation, "input"))
    watch(uncropped, G_CALLBACK(follow_uncropped_change), operation);
  watch(operation->node, G_CALLBACK(follow_bypassed_change), operation);
}

static bool report_progress(void *user, double fraction)
{
  const Call *call = user;
  gegl_node_progress(GEGL_OPERATION(call->self)->node, fraction, "");
  return true;
}

/* The buffer has the grid of tiles of `like`, so that it shares the drawable's tiles instead of
 * copying them. */
static GeglBuffer *blit_new(GeglNode *source, const Babl *format, GeglBuffer *like,
                            const GeglRectangle *area)
{
  int x = 0, y = 0;
  if (like)
    g_object_get(like, "shift-x", &x, "shift-y", &y, NULL);
  g_autoptr(GeglBuffer) storage =
      gegl_buffer_new(GEGL_RECTANGLE(area->x + x, area->y + y, area->width, area->height),
                      format ? format : babl_format("RGBA float"));
  GeglBuffer *pixels =
      g_object_new(GEGL_TYPE_BUFFER, "source", storage, "shift-x", x, "shift-y", y, "x", area->x,
                   "y", area->y, "width", area->width, "height", area->height, NULL);
  if (source && !gegl_rectangle_is_empty(area))
    gegl_node_blit_buffer(source, pixels, area, 0, GEGL_ABYSS_NONE);
  return pixels;
}

/* Takes what GEGL has put on the pad, or else renders the source. That is needed for pixels beyond
 * GIMP's crop, to fill a hole, and after a change that came later than GEGL's request. */
static GeglBuffer *fetch(void *user, gboolean aux, const GeglRectangle *area)
{
  const Call *call = user;
  GeglOperation *operation = GEGL_OPERATION(call->self);
  if (aux && call->render->spec.aux == TG_AUX_SELECTION)
    return blit_new(tg_selection_of_merge(&call->graph), babl_format("Y float"), NULL, area);
  const char *pad = aux ? "aux" : "input";
  GeglBuffer *on_pad = GEGL_BUFFER(gegl_operation_context_get_object(call->context, pad));
  const GeglRectangle *bounds =
      aux ? gegl_operation_source_get_bounding_box(operation, pad) : &call->extents.visible;
  GeglRectangle needed = {0}, at_hand = call->self->requested[aux];
  if (bounds)
    gegl_rectangle_intersect(&needed, area, bounds);
  if (!aux)
    gegl_rectangle_intersect(&at_hand, &at_hand, &call->extents.handed);
  if (on_pad && gegl_rectangle_contains(&at_hand, &needed) &&
      !tg_cache_is_request_outdated(&call->self->cache))
    return g_object_ref(on_pad);
  GeglNode *source =
      aux ? gegl_operation_get_source_node(operation, pad) : call->graph.uncropped_source;
  return blit_new(source, gegl_operation_get_source_format(operation, pad), on_pad, &needed);
}

static void report_failure(TgOperation *self, const TgError *error)
{
  g_mutex_lock(&self->cache.lock);
  int run = self->options.run;
  g_mutex_unlock(&self->cache.lock);
  g_autofree char *message = tg_describe_error(error);
  tg_report_failure(run, _(self->filter->title), message);
}

/* A new reference to a buffer with the filter's result in `area`, or NULL. */
static GeglBuffer *filter_area(Call *call, const GeglRectangle *area, int level)
{
  GeglOperation *operation = GEGL_OPERATION(call->self);
  /* For a filter that is rendered chunk by chunk, GIMP shows the progress itself. */
  gboolean shows_progress = call->render->block_side == TG_MAX_SIDE;
  TgRenderIo io = {.fetch = fetch,
                   .progress = shows_progress ? report_progress : NULL,
                   .user = call,
                   .level = level};
  TgError error;
  GeglBuffer *result = tg_cache_run(&call->self->cache, &io,
                                    gegl_operation_get_format(operation, "output"), area, &error);
  if (error.status != TG_OK && !result) {
    report_failure(call->self, &error);
    if (shows_progress)
      gegl_node_progress(operation->node, 1, "");
  }
  return result;
}

static gboolean process(GeglOperation *operation, GeglOperationContext *context, const char *pad,
                        const GeglRectangle *area, int level)
{
  g_autoptr(TgRender) render = render_of(operation);
  Call call = {(TgOperation *)operation, context, extents_of((TgOperation *)operation),
               tg_gimp_graph(operation), render};
  tg_warn_if_unrecognized(&call.graph);
  GeglRectangle inside;
  gboolean filters = render->strategy != TG_STRATEGY_IDENTITY &&
                     gegl_rectangle_intersect(&inside, area, &render->filtered);
  GeglBuffer *output = filters ? filter_area(&call, &inside, level) : NULL;
  gboolean has_failed = filters && !output;

  /* GIMP takes whatever comes out, so a failure has to hand back the input. */
  if (!output) {
    output = fetch(&call, FALSE, area);
  } else if (passes_on(render, area)) {
    g_autoptr(GeglBuffer) result = output;
    g_autoptr(GeglBuffer) input = fetch(&call, FALSE, area);
    output = gegl_buffer_new(area, gegl_buffer_get_format(result));
    gegl_buffer_copy(input, area, GEGL_ABYSS_NONE, output, area);
    tg_copy_at_level(result, output, &inside, level);
  }
  gegl_operation_context_take_object(context, pad, G_OBJECT(output));
  return !has_failed;
}

void tg_install_processing(GeglOperationClass *klass)
{
  klass->prepare = prepare;
  klass->get_bounding_box = get_bounding_box;
  klass->get_required_for_output = get_required_for_output;
  klass->get_invalidated_by_change = get_invalidated_by_change;
  klass->process = process;
  klass->threaded = FALSE;
}
