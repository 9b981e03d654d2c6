#include "replace.h"

#include "gimp-graph.h"
#include "status.h"

#include <glib/gi18n-lib.h>

typedef struct {
  GeglOperationComposer parent;
  int run;
} Replace;

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  (void)id, (void)pspec;
  g_value_set_int(value, ((Replace *)object)->run);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  (void)id, (void)pspec;
  ((Replace *)object)->run = g_value_get_int(value);
}

static const char *pad_to_pass(GeglOperation *operation)
{
  return gegl_operation_get_source_node(operation, "aux") ? "aux" : "input";
}

static void prepare(GeglOperation *operation)
{
  const Babl *format = gegl_operation_get_source_format(operation, pad_to_pass(operation));
  gegl_operation_set_format(operation, "output", format ? format : babl_format("RGBA float"));
  TgGimpGraph graph = tg_gimp_graph(operation);
  if (((Replace *)operation)->run && !tg_take_over_mixing(&graph) && graph.is_merging)
    tg_warn_if_unrecognized(&(TgGimpGraph){.is_unrecognized = TRUE});
}

static gboolean process(GeglOperation *operation, GeglOperationContext *context, const char *pad,
                        const GeglRectangle *area, int level)
{
  (void)area, (void)level;
  gegl_operation_context_set_object(
      context, pad, gegl_operation_context_get_object(context, pad_to_pass(operation)));
  return TRUE;
}

static void init_class(gpointer klass, gpointer data)
{
  (void)data;
  G_OBJECT_CLASS(klass)->get_property = get_property;
  G_OBJECT_CLASS(klass)->set_property = set_property;
  GEGL_OPERATION_CLASS(klass)->prepare = prepare;
  GEGL_OPERATION_CLASS(klass)->process = process;
  g_object_class_install_property(klass, 1, tg_run_property_new());
  gegl_operation_class_set_keys(klass, "name", TG_REPLACE_OPERATION, "title",
                                _("TrueGauss Replace (internal)"), "description",
                                _("Puts a finished result of a TrueGauss filter into a layer"),
                                "categories", "misc", "license", "GPL3+", NULL);
}

void tg_register_replace_operation(GTypeModule *module)
{
  GTypeInfo info = {.class_size = sizeof(GeglOperationComposerClass),
                    .class_init = init_class,
                    .instance_size = sizeof(Replace)};
  g_type_module_register_type(module, GEGL_TYPE_OPERATION_COMPOSER, "GeglOptruegauss_replace",
                              &info, 0);
}
