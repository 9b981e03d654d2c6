#include "gimp-graph.h"

static gboolean runs(GeglNode *node, const char *operation)
{
  return node && g_strcmp0(gegl_node_get_operation(node), operation) == 0;
}

static GeglNode *source_of(GeglNode *node)
{
  GeglOperation *operation = gegl_node_get_gegl_operation(node);
  return operation ? gegl_operation_get_source_node(operation, "input") : NULL;
}

static GeglNode *parent_of(GeglOperation *operation)
{
  return operation->node ? gegl_node_get_parent(operation->node) : NULL;
}

static GeglNode *sibling_that_runs(GeglOperation *operation, const char *name)
{
  GeglNode *parent = parent_of(operation);
  g_autoptr(GSList) siblings = parent ? gegl_node_get_children(parent) : NULL;
  for (const GSList *sibling = siblings; sibling; sibling = sibling->next)
    if (runs(sibling->data, name))
      return sibling->data;
  return NULL;
}

/* GIMP puts a gimp:mask-components node, which protects locked channels, beside every filter that
 * it runs on a drawable. */
gboolean tg_is_in_gimp(GeglOperation *operation)
{
  return sibling_that_runs(operation, "gimp:mask-components") != NULL;
}

GeglNode *tg_uncropped_source(GeglOperation *operation)
{
  GeglNode *source = source_of(operation->node);
  return runs(source, "gegl:crop") && tg_is_in_gimp(operation) ? source_of(source) : source;
}

const Babl *tg_source_format(GeglOperation *operation)
{
  const Babl *format = gegl_operation_get_source_format(operation, "input");
  return format ? format : babl_format("RGBA float");
}

static GeglNode *first_before(GeglNode *node)
{
  while (source_of(node))
    node = source_of(node);
  return node;
}

const Babl *tg_stored_format(GeglOperation *operation)
{
  const Babl *format = NULL;
  if (tg_is_in_gimp(operation)) {
    GeglOperation *origin = gegl_node_get_gegl_operation(first_before(operation->node));
    format = origin && origin != operation ? gegl_operation_get_format(origin, "output") : NULL;
  }
  return format ? format : tg_source_format(operation);
}

GeglRectangle tg_drawable_bounds(GeglOperation *operation, const GeglRectangle *uncropped)
{
  GeglNode *translation = tg_is_in_gimp(operation) ? source_of(operation->node) : NULL;
  while (translation && !runs(translation, "gegl:translate"))
    translation = source_of(translation);
  if (!translation || !source_of(translation))
    return *uncropped;
  double x = 0, y = 0;
  gegl_node_get(translation, "x", &x, "y", &y, NULL);
  GeglRectangle bounds = gegl_node_get_bounding_box(first_before(translation));
  /* A pass-through group has no pixels of its own. */
  if (gegl_rectangle_is_empty(&bounds))
    return *uncropped;
  return (GeglRectangle){bounds.x + (int)x, bounds.y + (int)y, bounds.width, bounds.height};
}

/* GIMP links this node to the filter for as long as a merge takes. */
static GeglNode *merging_writer(GeglOperation *operation)
{
  g_autofree GeglNode **consumers = NULL;
  int count = tg_is_in_gimp(operation)
                  ? gegl_node_get_consumers(parent_of(operation), "output", &consumers, NULL)
                  : 0;
  for (int i = 0; i < count; i++)
    if (runs(consumers[i], "gegl:write-buffer"))
      return consumers[i];
  return NULL;
}

gboolean tg_is_merging(GeglOperation *operation)
{
  return merging_writer(operation) != NULL;
}

const Babl *tg_merged_format(GeglOperation *operation)
{
  GeglNode *writer = merging_writer(operation);
  GeglNode *mixer = sibling_that_runs(operation, "gimp:replace");
  if (!writer || !mixer || gegl_node_get_producer(mixer, "aux2", NULL))
    return NULL;
  double opacity = 0;
  g_autoptr(GeglBuffer) buffer = NULL;
  gegl_node_get(mixer, "opacity", &opacity, NULL);
  gegl_node_get(writer, "buffer", &buffer, NULL);
  const Babl *format = buffer && opacity == 1 ? gegl_buffer_get_format(buffer) : NULL;
  return format && !babl_format_is_palette(format) ? format : NULL;
}
