/* Registers an operation for each filter, with its properties. */
#include "operation.h"

#include "gimp-graph.h"
#include "operation-process.h"
#include "properties.h"
#include "replace.h"
#include "status.h"

/* Properties are listed in the order of their numbers, and new ones have to come last. A filter's
 * parameter has its index, plus FIRST_PARAMETER or FIRST_APPENDED_PARAMETER. */
enum {
  FIRST_PARAMETER = 1,
  PROPERTY_AUX_X = 1000,
  PROPERTY_AUX_Y = 1001,
  PROPERTY_RESULT = 1002,
  FIRST_OF_SCOPE = 1100,
  FIRST_APPENDED_PARAMETER = 2000,
  PROPERTY_AUX_IS_MASK = 3000,
  PROPERTY_RUN = 3001,
};

#define AUX_FLAGS (G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT)

typedef struct {
  GeglOperationAreaFilterClass parent;
  const TgFilter *filter;
} TgOperationClass;

static gpointer parent_class(void)
{
  return g_type_class_peek(GEGL_TYPE_OPERATION_AREA_FILTER);
}

static void attach_with_aux(GeglOperation *operation)
{
  GEGL_OPERATION_CLASS(parent_class())->attach(operation);
  gboolean is_map = ((TgOperation *)operation)->filter->takes_map;
  GParamSpec *pad =
      g_param_spec_object("aux", is_map ? _("Map") : _("Weights"),
                          is_map ? _("The gray values from which each pixel’s σ follows")
                                 : _("How much each pixel counts"),
                          GEGL_TYPE_BUFFER, G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT);
  gegl_operation_create_pad(operation, pad);
  g_param_spec_sink(pad);
}

static const TgParameter *output_of(const TgFilter *filter)
{
  return tg_parameter_for(&filter->list, TG_ROLE_OUTPUT);
}

/* The parameter behind a property, and the settings that hold its value. */
typedef struct {
  const TgParameter *parameter;
  void *settings;
} Setting;

static Setting setting_of(TgOperation *self, guint id)
{
  const TgParameter *const *parameters = self->filter->list.parameters;
  if (id >= FIRST_APPENDED_PARAMETER)
    return (Setting){parameters[id - FIRST_APPENDED_PARAMETER], self->settings};
  if (id >= FIRST_OF_SCOPE)
    return (Setting){tg_scope_parameters.parameters[id - FIRST_OF_SCOPE], &self->options.scope};
  return (Setting){id == PROPERTY_RESULT ? output_of(self->filter)
                                         : parameters[id - FIRST_PARAMETER],
                   self->settings};
}

static gboolean is_integer_option(guint id)
{
  return id == PROPERTY_AUX_X || id == PROPERTY_AUX_Y || id == PROPERTY_RUN;
}

static int *integer_of(TgOperation *self, guint id)
{
  TgOperationOptions *options = &self->options;
  return id == PROPERTY_AUX_X   ? &options->aux_x
         : id == PROPERTY_AUX_Y ? &options->aux_y
                                : &options->run;
}

static TgTwinName twin_name(guint id)
{
  return id == PROPERTY_RESULT ? TG_TWIN_RESULT : TG_TWIN_OUTPUT;
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  (void)pspec;
  TgOperation *self = (TgOperation *)object;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->cache.lock);
  if (is_integer_option(id)) {
    g_value_set_int(value, *integer_of(self, id));
    return;
  }
  if (id == PROPERTY_AUX_IS_MASK) {
    g_value_set_boolean(value, self->options.aux_is_mask);
    return;
  }
  Setting setting = setting_of(self, id);
  if (setting.parameter->role == TG_ROLE_OUTPUT)
    tg_twin_note_read(&self->twin, twin_name(id));
  tg_property_get(setting.parameter, setting.settings, value);
}

static void set_twins(TgOperation *self, const TgParameter *output, TgTwinName name, int value)
{
  gboolean is_in_gimp = tg_gimp_graph(GEGL_OPERATION(self)).is_in_gimp;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->cache.lock);
  if (!is_in_gimp)
    self->twin = tg_twin_at(value);
  else if (!tg_twin_note_write(&self->twin, name, value))
    return;
  tg_parameter_set(output, self->settings, value);
  g_clear_pointer(&locker, g_mutex_locker_free);
  g_object_notify(G_OBJECT(self), name == TG_TWIN_RESULT ? output->name : TG_TWIN_PROPERTY);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  (void)pspec;
  TgOperation *self = (TgOperation *)object;
  gboolean is_setting = !is_integer_option(id) && id != PROPERTY_AUX_IS_MASK;
  Setting setting = is_setting ? setting_of(self, id) : (Setting){0};
  if (is_setting && setting.parameter->role == TG_ROLE_OUTPUT) {
    set_twins(self, setting.parameter, twin_name(id), g_value_get_enum(value));
    return;
  }
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->cache.lock);
  if (is_setting)
    tg_property_set(setting.parameter, setting.settings, value);
  else if (id == PROPERTY_AUX_IS_MASK)
    self->options.aux_is_mask = g_value_get_boolean(value);
  else
    *integer_of(self, id) = g_value_get_int(value);
}

static void finalize(GObject *object)
{
  g_free(((TgOperation *)object)->settings);
  tg_cache_clear(&((TgOperation *)object)->cache);
  G_OBJECT_CLASS(parent_class())->finalize(object);
}

static void init_instance(GTypeInstance *instance, gpointer klass)
{
  TgOperation *self = (TgOperation *)instance;
  self->filter = ((TgOperationClass *)klass)->filter;
  self->settings = tg_settings_new(&self->filter->list);
  tg_cache_init(&self->cache);
}

static void install_properties(GObjectClass *klass, const TgFilter *filter)
{
  for (guint i = 0; filter->list.parameters[i]; i++) {
    const TgParameter *parameter = filter->list.parameters[i];
    guint first = parameter->is_appended ? FIRST_APPENDED_PARAMETER : FIRST_PARAMETER;
    g_object_class_install_property(klass, first + i, tg_property_new(parameter));
  }
  if (output_of(filter)) {
    TgParameter result = *output_of(filter);
    result.name = TG_TWIN_PROPERTY;
    g_object_class_install_property(klass, PROPERTY_RESULT, tg_property_new(&result));
  }
  for (guint i = 0; tg_scope_parameters.parameters[i]; i++)
    g_object_class_install_property(klass, FIRST_OF_SCOPE + i,
                                    tg_property_new(tg_scope_parameters.parameters[i]));
  g_object_class_install_property(klass, PROPERTY_RUN, tg_run_property_new());
}

static void init_class(gpointer klass, const TgFilter *filter, const char *name, const char *title,
                       const char *description)
{
  ((TgOperationClass *)klass)->filter = filter;

  GObjectClass *object_class = klass;
  object_class->get_property = get_property;
  object_class->set_property = set_property;
  object_class->finalize = finalize;
  install_properties(klass, filter);
  tg_install_processing(klass);
  /* No "op-version": GIMP drops a saved effect whose version differs from the installed one. */
  gegl_operation_class_set_keys(klass, "name", name, "title", title, "description", description,
                                "categories", "blur", "license", "GPL3+", NULL);
}

/* The pad, and the two properties of its offset. */
static void install_aux(gpointer klass, const char *const *names, const char *const *labels,
                        const char *blurb)
{
  GEGL_OPERATION_CLASS(klass)->attach = attach_with_aux;
  for (int i = 0; i < 2; i++)
    g_object_class_install_property(
        klass, PROPERTY_AUX_X + i,
        g_param_spec_int(names[i], labels[i], blurb, -G_MAXINT / 4, G_MAXINT / 4, 0, AUX_FLAGS));
}

static void init_plain_class(gpointer klass, gpointer data)
{
  const TgFilter *filter = data;
  /* The title has to stay the filter's: GIMP saves no name for an effect that has its operation's
   * title. So it is the description that tells the tool from our dialog in Search Actions. */
  g_autofree char *description =
      g_strdup_printf(_("On the canvas, in GIMP’s own tool: %s"), _(filter->description));
  init_class(klass, filter, filter->operation, _(filter->title), description);
  if (filter->takes_map)
    install_aux(klass, (const char *const[]){"map-x", "map-y"},
                (const char *const[]){_("Map X"), _("Map Y")},
                _("Where the input’s origin lies on the map"));
  if (filter->has_menu_entry) {
    /* Translators: a menu entry that opens this filter in GIMP's own tool. It has to look clearly
     * different from the filter's name alone, which opens our dialog. */
    g_autofree char *label = g_strdup_printf(_("On-Canvas %s…"), _(filter->title));
    gegl_operation_class_set_keys(klass, "gimp:menu-path", "<Image>/Filters/Blur",
                                  "gimp:menu-label", label, NULL);
  }
}

static void init_weighted_class(gpointer klass, gpointer data)
{
  const TgFilter *filter = data;
  g_autofree char *title = g_strdup_printf(_("%s, Weighted (internal)"), _(filter->title));
  init_class(klass, filter, filter->weighted_operation, title, _(filter->description));
  install_aux(klass, (const char *const[]){"weights-x", "weights-y"},
              (const char *const[]){_("Weights X"), _("Weights Y")},
              _("Where the input’s origin lies on the weights"));
  g_object_class_install_property(
      klass, PROPERTY_AUX_IS_MASK,
      g_param_spec_boolean("aux-is-mask", _("Use as a mask"),
                           _("All pixels count alike, and the weights say how much of the result "
                             "each of them takes"),
                           FALSE, AUX_FLAGS));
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
  tg_register_replace_operation(module);
}
