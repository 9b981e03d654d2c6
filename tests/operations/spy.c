#include "spy.h"

#include "graphs.h"

#include <gegl-plugin.h>

static void prepare(GeglOperation *operation)
{
  const Babl *format = gegl_operation_get_source_format(operation, "input");
  gegl_operation_set_format(operation, "input", format);
  gegl_operation_set_format(operation, "output", format);
}

/* It puts out a copy of the area alone, so that reading any more than was asked for shows. */
static gboolean process(GeglOperation *operation, GeglOperationContext *context, const char *pad,
                        const GeglRectangle *area, int level)
{
  (void)level;
  GeglBuffer *input = GEGL_BUFFER(gegl_operation_context_get_object(context, "input"));
  GeglBuffer *output = gegl_buffer_new(area, gegl_operation_get_format(operation, "output"));
  gegl_buffer_copy(input, area, GEGL_ABYSS_NONE, output, area);
  gegl_operation_context_take_object(context, pad, G_OBJECT(output));

  Spy *spy = g_object_get_data(G_OBJECT(operation->node), "spy");
  spy->pixels += (double)area->width * area->height;
  if (spy->on_request)
    spy->on_request(spy->user, area);
  return TRUE;
}

static void init_class(gpointer klass, gpointer data)
{
  (void)data;
  GEGL_OPERATION_CLASS(klass)->prepare = prepare;
  GEGL_OPERATION_CLASS(klass)->process = process;
  gegl_operation_class_set_keys(klass, "name", "test:spy", NULL);
}

GeglNode *spy_after(GeglNode *input, Spy *spy)
{
  if (!g_type_from_name("TestSpy"))
    g_type_class_ref(g_type_register_static_simple(GEGL_TYPE_OPERATION_FILTER, "TestSpy",
                                                   sizeof(GeglOperationFilterClass), init_class,
                                                   sizeof(GeglOperationFilter), NULL, 0));
  GeglNode *node = node_after(input, "test:spy", "%s", "");
  g_object_set_data(G_OBJECT(node), "spy", spy);
  return node;
}
