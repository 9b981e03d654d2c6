#include "operation.h"

#include "properties.h"
#include "render.h"
#include "status.h"

#include <gegl-plugin.h>

/* On an infinite plane an endless kernel has to be cut somewhere: at this many times the filter's
 * largest length, and a margin. */
#define PLANE_REACH_FACTOR 16
#define PLANE_REACH_MARGIN 256

/* After those of the filter, which count from 1. */
enum {
  PROPERTY_WEIGHTS_X = 1000,
  PROPERTY_WEIGHTS_Y
};

typedef struct {
  GeglOperationAreaFilter parent;
  void *settings;
  int weights_x, weights_y;
  /* Rendering everything has failed. Were a later chunk to try again and succeed, GIMP would keep
   * a result that is half filtered. */
  gboolean gave_up;
} TgOperation;

typedef struct {
  GeglOperationAreaFilterClass parent;
  const TgFilter *filter;
} TgOperationClass;

static const TgFilter *filter_of(gconstpointer operation)
{
  return ((const TgOperationClass *)G_OBJECT_GET_CLASS(operation))->filter;
}

static gpointer parent_class(void)
{
  return g_type_class_peek(GEGL_TYPE_OPERATION_AREA_FILTER);
}

static GeglRectangle input_bounds(GeglOperation *operation)
{
  const GeglRectangle *bounds = gegl_operation_source_get_bounding_box(operation, "input");
  return bounds ? *bounds : (GeglRectangle){0};
}

static TgFootprint footprint_of(GeglOperation *operation)
{
  const TgFilter *filter = filter_of(operation);
  const void *settings = ((TgOperation *)operation)->settings;
  TgFootprint footprint = filter->footprint(settings);
  GeglRectangle input = input_bounds(operation);
  if (gegl_rectangle_is_infinite_plane(&input)) {
    double length = 0;
    for (const TgParameter *const *p = filter->list.parameters; *p; p++)
      length = MAX(length, (*p)->is_length ? tg_parameter_get(*p, settings) : 0);
    int reach = PLANE_REACH_MARGIN + (int)(PLANE_REACH_FACTOR * length);
    footprint.reach_x = MIN(footprint.reach_x, reach);
    footprint.reach_y = MIN(footprint.reach_y, reach);
  }
  return footprint;
}

static void prepare(GeglOperation *operation)
{
  TgFootprint footprint = footprint_of(operation);
  const Babl *source = gegl_operation_get_source_format(operation, "input");
  const Babl *format =
      footprint.is_identity && source ? source : tg_working_format(source, footprint.space);
  gegl_operation_set_format(operation, "input", format);
  gegl_operation_set_format(operation, "output", format);
}

static GeglRectangle get_bounding_box(GeglOperation *operation)
{
  TgFootprint footprint = footprint_of(operation);
  GeglRectangle input = input_bounds(operation);
  return tg_footprint_bounds(&footprint, &input);
}

static GeglRectangle window_of(GeglOperation *operation, const GeglRectangle *area)
{
  TgFootprint footprint = footprint_of(operation);
  GeglRectangle input = input_bounds(operation), bounds = tg_footprint_bounds(&footprint, &input);
  return tg_footprint_window(&footprint, &bounds, area);
}

static GeglRectangle get_required_for_output(GeglOperation *operation, const char *pad,
                                             const GeglRectangle *area)
{
  GeglRectangle window = window_of(operation, area);
  if (g_str_equal(pad, "aux")) {
    window.x += ((TgOperation *)operation)->weights_x;
    window.y += ((TgOperation *)operation)->weights_y;
  }
  return window;
}

static GeglRectangle get_invalidated_by_change(GeglOperation *operation, const char *pad,
                                               const GeglRectangle *area)
{
  GeglRectangle bounds = get_bounding_box(operation);
  ((TgOperation *)operation)->gave_up = FALSE;
  /* A change at or past the bounds may be one of the bounds themselves. */
  if (g_str_equal(pad, "aux") || !gegl_rectangle_contains(&bounds, area)) {
    gegl_rectangle_bounding_box(&bounds, &bounds, area);
    return bounds;
  }
  return window_of(operation, area);
}

static gboolean renders_everything(GeglOperation *operation)
{
  TgFootprint footprint = footprint_of(operation);
  GeglRectangle input = input_bounds(operation);
  return tg_footprint_is_global(&footprint) && !gegl_rectangle_is_infinite_plane(&input);
}

static GeglRectangle get_cached_region(GeglOperation *operation, const GeglRectangle *area)
{
  return renders_everything(operation) ? get_bounding_box(operation) : *area;
}

static bool report_progress(void *operation, double fraction)
{
  gegl_node_progress(GEGL_OPERATION(operation)->node, fraction, "");
  return true;
}

/* Only a result that is dear to make again goes into the node's cache, which is never freed. */
static GeglBuffer *new_output(GeglOperation *operation, GeglOperationContext *context,
                              const TgRender *render, const GeglRectangle *area)
{
  if (renders_everything(operation))
    return gegl_operation_context_get_target(context, "output");
  GeglBuffer *output = tg_render_new_output(render, area);
  gegl_operation_context_take_object(context, "output", G_OBJECT(output));
  return output;
}

static gboolean process(GeglOperation *operation, GeglOperationContext *context, const char *pad,
                        const GeglRectangle *area, int level)
{
  TgOperation *self = (TgOperation *)operation;
  GObject *input = gegl_operation_context_get_object(context, "input");
  TgRender render = {
      .filter = filter_of(operation),
      .settings = self->settings,
      .footprint = footprint_of(operation),
      .format = gegl_operation_get_format(operation, "output"),
      .bounds = get_bounding_box(operation),
      .level = level,
      .input = GEGL_BUFFER(input),
      .input_bounds = input_bounds(operation),
      .weights = GEGL_BUFFER(gegl_operation_context_get_object(context, "aux")),
      .weights_x = self->weights_x,
      .weights_y = self->weights_y,
      /* GIMP counts the chunks of a local filter itself. */
      .progress = renders_everything(operation) ? report_progress : NULL,
      .user = operation,
  };
  if (self->gave_up || render.footprint.is_identity ||
      gegl_rectangle_is_empty(&render.input_bounds)) {
    gegl_operation_context_set_object(context, pad, input);
    return TRUE;
  }

  render.output = new_output(operation, context, &render, area);
  TgError error;
  if (tg_render(&render, area, &error))
    return TRUE;

  /* GIMP takes whatever comes out, so a failure has to hand back the input. */
  gegl_operation_context_set_object(context, pad, input);
  g_autofree char *message = tg_describe_error(&error);
  tg_report_failure(_(render.filter->title), message);
  self->gave_up = renders_everything(operation);
  if (self->gave_up)
    gegl_node_progress(operation->node, 1, "");
  return FALSE;
}

static void attach_with_weights(GeglOperation *operation)
{
  GEGL_OPERATION_CLASS(parent_class())->attach(operation);
  GParamSpec *pad = g_param_spec_object("aux", _("Weights"), _("How much each pixel counts"),
                                        GEGL_TYPE_BUFFER, G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT);
  gegl_operation_create_pad(operation, pad);
  g_param_spec_sink(pad);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  (void)pspec;
  const TgOperation *self = (TgOperation *)object;
  if (id >= PROPERTY_WEIGHTS_X)
    g_value_set_int(value, id == PROPERTY_WEIGHTS_X ? self->weights_x : self->weights_y);
  else
    tg_property_get(filter_of(self)->list.parameters[id - 1], self->settings, value);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  (void)pspec;
  TgOperation *self = (TgOperation *)object;
  self->gave_up = FALSE;
  if (id >= PROPERTY_WEIGHTS_X)
    *(id == PROPERTY_WEIGHTS_X ? &self->weights_x : &self->weights_y) = g_value_get_int(value);
  else
    tg_property_set(filter_of(self)->list.parameters[id - 1], self->settings, value);
}

static void finalize(GObject *object)
{
  g_free(((TgOperation *)object)->settings);
  G_OBJECT_CLASS(parent_class())->finalize(object);
}

static void init_instance(GTypeInstance *instance, gpointer klass)
{
  ((TgOperation *)instance)->settings = tg_settings_new(&((TgOperationClass *)klass)->filter->list);
}

static void init_class(gpointer klass, const TgFilter *filter, const char *name, const char *title)
{
  ((TgOperationClass *)klass)->filter = filter;

  GObjectClass *object_class = klass;
  object_class->get_property = get_property;
  object_class->set_property = set_property;
  object_class->finalize = finalize;
  for (guint i = 0; filter->list.parameters[i]; i++)
    g_object_class_install_property(klass, i + 1, tg_property_new(filter->list.parameters[i]));

  GeglOperationClass *operation_class = klass;
  operation_class->prepare = prepare;
  operation_class->get_bounding_box = get_bounding_box;
  operation_class->get_required_for_output = get_required_for_output;
  operation_class->get_invalidated_by_change = get_invalidated_by_change;
  operation_class->get_cached_region = get_cached_region;
  operation_class->process = process;
  operation_class->threaded = FALSE;
  /* No "op-version": GIMP drops a saved effect whose version differs from the installed one. */
  gegl_operation_class_set_keys(klass, "name", name, "title", title, "description",
                                _(filter->description), "categories", "blur", "license", "GPL3+",
                                NULL);
}

static void init_plain_class(gpointer klass, gpointer data)
{
  const TgFilter *filter = data;
  init_class(klass, filter, filter->operation, _(filter->title));
}

static void init_weighted_class(gpointer klass, gpointer data)
{
  const TgFilter *filter = data;
  g_autofree char *title = g_strdup_printf(_("%s, Weighted"), _(filter->title));
  init_class(klass, filter, filter->weighted_operation, title);
  GEGL_OPERATION_CLASS(klass)->attach = attach_with_weights;

  const char *blurb = _("Where the input’s origin lies on the weights");
  GParamFlags flags = G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT;
  g_object_class_install_property(
      klass, PROPERTY_WEIGHTS_X,
      g_param_spec_int("weights-x", _("Weights X"), blurb, -G_MAXINT / 4, G_MAXINT / 4, 0, flags));
  g_object_class_install_property(
      klass, PROPERTY_WEIGHTS_Y,
      g_param_spec_int("weights-y", _("Weights Y"), blurb, -G_MAXINT / 4, G_MAXINT / 4, 0, flags));
}

static void register_type(GTypeModule *module, const TgFilter *filter, const char *operation,
                          GClassInitFunc init)
{
  GTypeInfo info = {.class_size = sizeof(TgOperationClass),
                    .class_init = init,
                    .class_data = filter,
                    .instance_size = sizeof(TgOperation),
                    .instance_init = init_instance};
  g_autofree char *name = g_strdelimit(g_strconcat("GeglOp", operation, NULL), ":", '_');
  g_type_module_register_type(module, GEGL_TYPE_OPERATION_AREA_FILTER, name, &info, 0);
}

void tg_register_operations(GTypeModule *module)
{
  for (const TgFilter *const *filter = tg_filters; *filter; filter++) {
    register_type(module, *filter, (*filter)->operation, init_plain_class);
    if ((*filter)->weighted_operation)
      register_type(module, *filter, (*filter)->weighted_operation, init_weighted_class);
  }
  tg_register_status_operation(module);
}
