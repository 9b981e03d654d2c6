#include "gimp-graph.h"

#include "status.h"

#include <glib/gi18n-lib.h>

#define CHANNEL_MARK "truegauss-is-channel"
#define SELECTION_KEY "truegauss-selection"

/* GIMP's flags for red, green, blue and alpha. */
#define ALL_COMPONENTS 0xf

static gboolean runs(GeglNode *node, const char *operation)
{
  return node && g_strcmp0(gegl_node_get_operation(node), operation) == 0;
}

static gboolean is_gimps_own(GeglNode *node)
{
  const char *operation = gegl_node_get_operation(node);
  return operation && g_str_has_prefix(operation, "gimp:");
}

static GeglNode *source_of(GeglNode *node)
{
  GeglOperation *operation = node ? gegl_node_get_gegl_operation(node) : NULL;
  return operation ? gegl_operation_get_source_node(operation, "input") : NULL;
}

static GeglNode *origin_of(GeglNode *node)
{
  while (source_of(node))
    node = source_of(node);
  return node;
}

static GeglBuffer *buffer_of(GeglNode *node)
{
  GeglBuffer *buffer = NULL;
  if (gegl_node_find_property(node, "buffer"))
    gegl_node_get(node, "buffer", &buffer, NULL);
  return buffer;
}

static gboolean mark_if_channel(GSignalInvocationHint *hint, guint count, const GValue *values,
                                gpointer channel_class)
{
  (void)hint, (void)count;
  GObject *drawable = g_value_get_object(values);
  g_autoptr(GObject) buffer = NULL;
  if (G_TYPE_CHECK_INSTANCE_TYPE(drawable, G_TYPE_FROM_CLASS(channel_class)))
    g_object_get(drawable, "buffer", &buffer, NULL);
  if (buffer)
    g_object_set_data(buffer, CHANNEL_MARK, GINT_TO_POINTER(TRUE));
  return TRUE;
}

/* A channel has the same format and the same nodes as a gray layer. But GIMP has a drawable emit
 * `update` after it has prepared a new filter and before it runs it, and whenever it replaces the
 * buffer. So a hook on that signal marks the buffers of channels. Returns whether there is one. */
static gboolean watch_channels(void)
{
  static GMutex lock;
  static gulong hook;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  GType type = hook ? 0 : g_type_from_name("GimpChannel");
  gpointer channel_class = type ? g_type_class_peek(type) : NULL;
  guint signal = channel_class ? g_signal_lookup("update", type) : 0;
  if (signal && g_object_class_find_property(channel_class, "buffer"))
    hook = g_signal_add_emission_hook(signal, 0, mark_if_channel, channel_class, NULL);
  return hook != 0;
}

static void find_drawable(TgGimpGraph *graph, GeglNode *source)
{
  GeglNode *origin = origin_of(source), *translation = source_of(source);
  const Babl *format = gegl_operation_get_format(gegl_node_get_gegl_operation(origin), "output");
  graph->stored_format = format ? format : graph->source_format;
  g_autoptr(GObject) buffer = (GObject *)buffer_of(origin);
  graph->is_channel = buffer && g_object_get_data(buffer, CHANNEL_MARK);
  if (is_gimps_own(origin) && !gegl_node_has_pad(origin, "input"))
    graph->is_unrecognized = !watch_channels() || !buffer;

  if (runs(source, "gegl:crop"))
    graph->uncropped_source = translation;
  else if (!runs(source, "gegl:nop"))
    graph->is_unrecognized = TRUE;
  if (!runs(translation, "gegl:translate")) {
    graph->is_unrecognized = TRUE;
    return;
  }
  double x = 0, y = 0;
  gegl_node_get(translation, "x", &x, "y", &y, NULL);
  graph->drawable = gegl_node_get_bounding_box(origin);
  graph->drawable.x += (int)x;
  graph->drawable.y += (int)y;
}

/* `mixer` is NULL unless the filter has the mode Replace. */
static void find_mixing(TgGimpGraph *graph, GeglNode *mixer, GeglNode *locks)
{
  double opacity = 0;
  guint components = ALL_COMPONENTS;
  if (mixer)
    gegl_node_get(mixer, "opacity", &opacity, NULL);
  if (locks && gegl_node_find_property(locks, "mask"))
    gegl_node_get(locks, "mask", &components, NULL);
  graph->is_mixed = opacity != 1 || gegl_node_get_producer(mixer, "aux2", NULL);
  graph->has_locks = components != ALL_COMPONENTS;
}

/* GIMP links a gegl:write-buffer to the filter for as long as a merge takes. */
static void find_merge(TgGimpGraph *graph, GeglNode *filter, GeglNode *mixer)
{
  g_autofree GeglNode **consumers = NULL;
  GeglNode *writer = NULL;
  int count = gegl_node_has_pad(filter, "output")
                  ? gegl_node_get_consumers(filter, "output", &consumers, NULL)
                  : 0;
  for (int i = 0; i < count; i++)
    writer = runs(consumers[i], "gegl:write-buffer") ? consumers[i] : writer;
  graph->is_merging = writer != NULL;
  graph->mixer = writer ? mixer : NULL;
  g_autoptr(GeglBuffer) buffer = writer && !graph->is_mixed ? buffer_of(writer) : NULL;
  if (buffer && !babl_format_is_palette(gegl_buffer_get_format(buffer)))
    graph->merged_format = gegl_buffer_get_format(buffer);
}

TgGimpGraph tg_gimp_graph(GeglOperation *operation)
{
  GeglNode *source = source_of(operation->node);
  const Babl *format = source ? gegl_operation_get_source_format(operation, "input") : NULL;
  format = format ? format : babl_format("RGBA float");
  TgGimpGraph graph = {
      .uncropped_source = source, .source_format = format, .stored_format = format};

  /* A filter is a plain graph in which GIMP's own operations mix the result into the drawable. A
   * parent that has an operation is a chain that the user wrote. */
  GeglNode *filter = operation->node ? gegl_node_get_parent(operation->node) : NULL;
  GeglNode *mixer = NULL, *locks = NULL;
  g_autoptr(GSList) siblings =
      filter && !gegl_node_get_gegl_operation(filter) ? gegl_node_get_children(filter) : NULL;
  for (const GSList *sibling = siblings; sibling; sibling = sibling->next) {
    graph.is_in_gimp |= is_gimps_own(sibling->data);
    mixer = runs(sibling->data, "gimp:replace") ? sibling->data : mixer;
    locks = runs(sibling->data, "gimp:mask-components") ? sibling->data : locks;
  }
  if (graph.is_in_gimp && source) {
    find_drawable(&graph, source);
    find_mixing(&graph, mixer, locks);
    find_merge(&graph, filter, mixer);
  }
  return graph;
}

gboolean tg_take_over_mixing(const TgGimpGraph *graph)
{
  if (!graph->mixer || !gegl_node_has_pad(graph->mixer, "aux2"))
    return FALSE;
  GeglNode *selection = gegl_node_get_producer(graph->mixer, "aux2", NULL);
  if (selection) {
    g_object_set_data_full(G_OBJECT(graph->mixer), SELECTION_KEY, g_object_ref(selection),
                           g_object_unref);
    gegl_node_disconnect(graph->mixer, "aux2");
  }
  return TRUE;
}

GeglNode *tg_selection_of_merge(const TgGimpGraph *graph)
{
  if (!graph->mixer || !gegl_node_has_pad(graph->mixer, "aux2"))
    return NULL;
  GeglNode *linked = gegl_node_get_producer(graph->mixer, "aux2", NULL);
  return linked ? linked : g_object_get_data(G_OBJECT(graph->mixer), SELECTION_KEY);
}

void tg_warn_if_unrecognized(const TgGimpGraph *graph)
{
  static int has_warned;
  if (graph->is_unrecognized && g_atomic_int_compare_and_exchange(&has_warned, FALSE, TRUE))
    tg_show_message(_("TrueGauss does not recognize how this version of GIMP runs filters. Results "
                      "may be wrong in selections and on channels. Please update TrueGauss."));
}
