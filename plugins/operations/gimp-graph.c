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

/* GIMP puts a gimp:mask-components node, which protects locked channels, beside every filter that
 * it runs on a drawable. */
gboolean tg_is_in_gimp(GeglOperation *operation)
{
  GeglNode *parent = operation->node ? gegl_node_get_parent(operation->node) : NULL;
  g_autoptr(GSList) siblings = parent ? gegl_node_get_children(parent) : NULL;
  for (const GSList *sibling = siblings; sibling; sibling = sibling->next)
    if (runs(sibling->data, "gimp:mask-components"))
      return TRUE;
  return FALSE;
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

const Babl *tg_stored_format(GeglOperation *operation)
{
  const Babl *format = NULL;
  if (tg_is_in_gimp(operation)) {
    GeglNode *first = operation->node;
    while (source_of(first))
      first = source_of(first);
    GeglOperation *origin = gegl_node_get_gegl_operation(first);
    format = origin && origin != operation ? gegl_operation_get_format(origin, "output") : NULL;
  }
  return format ? format : tg_source_format(operation);
}
