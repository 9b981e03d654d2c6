#include "status.h"

#include <gegl-plugin.h>
#include <glib/gi18n-lib.h>

/* A canvas is drawn in many chunks, each of which may fail in the same way. */
#define QUIET_MICROSECONDS ((gint64)10 * G_USEC_PER_SEC)

enum {
  PROPERTY_FAILURES = 1,
  PROPERTY_LAST_FAILURE,
  PROPERTY_VERSION
};

static GMutex lock;
static int failures;
static char *last_failure;
static gint64 last_time;

/* GIMP shows the messages of GEGL's log domain, but only its main thread may. */
static gboolean show(gpointer text)
{
  g_log("GEGL", G_LOG_LEVEL_MESSAGE, "%s", (const char *)text);
  return G_SOURCE_REMOVE;
}

void tg_show_message(const char *text)
{
  g_main_context_invoke_full(NULL, G_PRIORITY_DEFAULT, show, g_strdup(text), g_free);
}

void tg_report_failure(const char *title, const char *message)
{
  g_mutex_lock(&lock);
  gint64 now = g_get_monotonic_time();
  gboolean is_news = failures == 0 || now - last_time > QUIET_MICROSECONDS;
  failures++;
  last_time = now;
  g_free(last_failure);
  last_failure = g_strdup(message);
  g_mutex_unlock(&lock);

  g_autofree char *text = g_strdup_printf("%s: %s", title, message);
  if (is_news)
    tg_show_message(text);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  (void)object, (void)pspec;
  g_mutex_lock(&lock);
  if (id == PROPERTY_FAILURES)
    g_value_set_int(value, failures);
  else if (id == PROPERTY_LAST_FAILURE)
    g_value_set_string(value, last_failure ? last_failure : "");
  else
    g_value_set_static_string(value, TG_VERSION);
  g_mutex_unlock(&lock);
}

/* libgimp can only read properties that claim to be writable. */
static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  (void)object, (void)id, (void)value, (void)pspec;
}

static gboolean process(GeglOperation *operation, GeglOperationContext *context, const char *pad,
                        const GeglRectangle *area, int level)
{
  (void)operation, (void)area, (void)level;
  gegl_operation_context_set_object(context, pad,
                                    gegl_operation_context_get_object(context, "input"));
  return TRUE;
}

static void init_class(gpointer klass, gpointer data)
{
  (void)data;
  G_OBJECT_CLASS(klass)->get_property = get_property;
  G_OBJECT_CLASS(klass)->set_property = set_property;
  GEGL_OPERATION_CLASS(klass)->process = process;
  g_object_class_install_property(
      klass, PROPERTY_FAILURES,
      g_param_spec_int("failures", _("Failures"),
                       _("How many runs of TrueGauss filters have failed"), 0, G_MAXINT, 0,
                       G_PARAM_READWRITE));
  g_object_class_install_property(klass, PROPERTY_LAST_FAILURE,
                                  g_param_spec_string("last-failure", _("Last failure"),
                                                      _("Why the last one failed"), "",
                                                      G_PARAM_READWRITE));
  g_object_class_install_property(klass, PROPERTY_VERSION,
                                  g_param_spec_string("version", _("Version"),
                                                      _("The version of TrueGauss’s GEGL module"),
                                                      "", G_PARAM_READWRITE));
  /* Not in the category "hidden", which GIMP may refuse to procedures. */
  gegl_operation_class_set_keys(klass, "name", TG_STATUS_OPERATION, "title",
                                _("TrueGauss Status (internal)"), "description",
                                _("Changes nothing; reports failed TrueGauss filters"),
                                "categories", "misc", "license", "GPL3+", NULL);
}

void tg_register_status_operation(GTypeModule *module)
{
  GTypeInfo info = {.class_size = sizeof(GeglOperationFilterClass),
                    .class_init = init_class,
                    .instance_size = sizeof(GeglOperationFilter)};
  g_type_module_register_type(module, GEGL_TYPE_OPERATION_FILTER, "GeglOptruegauss_status", &info,
                              0);
}
