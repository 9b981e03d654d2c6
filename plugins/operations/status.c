#include "status.h"

#include "errors.h"

#include <gegl-plugin.h>
#include <glib/gi18n-lib.h>

/* A canvas is drawn in many chunks, each of which may fail in the same way. */
#define QUIET_MICROSECONDS ((gint64)10 * G_USEC_PER_SEC)

/* A procedure asks at once, so only a few can be waiting. */
#define MAX_FAILED_RUNS 16

enum {
  PROPERTY_FAILURES = 1,
  PROPERTY_LAST_FAILURE,
  PROPERTY_VERSION,
  PROPERTY_FAILED_RUNS,
  PROPERTY_RUN,
  PROPERTY_RESERVE,
};

typedef struct {
  GeglOperationFilter parent;
  int run, reserve;
} Status;

static GMutex lock;
static int failures;
static char *last_failure;
static char *failed_runs[MAX_FAILED_RUNS + 1]; /* the latest first, up to NULL */
static gint64 last_shown;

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

void tg_report_failure(int run, const char *title, const char *message)
{
  g_mutex_lock(&lock);
  gint64 now = g_get_monotonic_time();
  gboolean is_news = !run && (!last_shown || now - last_shown > QUIET_MICROSECONDS);
  failures++;
  g_free(last_failure);
  last_failure = g_strdup(message);
  if (run) {
    g_free(failed_runs[MAX_FAILED_RUNS - 1]);
    memmove((void *)(failed_runs + 1), (void *)failed_runs,
            (MAX_FAILED_RUNS - 1) * sizeof *failed_runs);
    failed_runs[0] = g_strdup_printf("%d %s", run, message);
  } else {
    last_shown = now;
  }
  g_mutex_unlock(&lock);

  g_autofree char *text = g_strdup_printf("%s: %s", title, message);
  if (is_news)
    tg_show_message(text);
}

char *tg_failure_of_run(const char *text, int run)
{
  g_auto(GStrv) lines = g_strsplit(text ? text : "", "\n", 0);
  g_autofree char *prefix = g_strdup_printf("%d ", run);
  for (char **line = lines; *line; line++)
    if (g_str_has_prefix(*line, prefix))
      return g_strdup(*line + strlen(prefix));
  return NULL;
}

GParamSpec *tg_run_property_new(void)
{
  GParamSpec *run =
      g_param_spec_int("run", _("Run"), _("The number by which a procedure knows its own run"), 0,
                       G_MAXINT, 0, G_PARAM_READWRITE);
  gegl_param_spec_set_property_key(run, "visible", "0");
  return run;
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  (void)pspec;
  const Status *self = (Status *)object;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  if (id == PROPERTY_FAILURES)
    g_value_set_int(value, failures);
  else if (id == PROPERTY_LAST_FAILURE)
    g_value_set_string(value, last_failure ? last_failure : "");
  else if (id == PROPERTY_VERSION)
    g_value_set_static_string(value, TG_VERSION);
  else if (id == PROPERTY_FAILED_RUNS)
    g_value_take_string(value, g_strjoinv("\n", failed_runs));
  else
    g_value_set_int(value, id == PROPERTY_RUN ? self->run : self->reserve);
}

static void try_to_reserve(const Status *self)
{
  TgError error = {TG_ERROR_MEMORY,
                   .bytes_needed = (size_t)MIN((guint64)self->reserve << 20, G_MAXSIZE)};
  void *memory = tg_alloc(error.bytes_needed);
  g_autofree char *message = memory ? NULL : tg_describe_error(&error);
  tg_free(memory);
  if (message)
    tg_report_failure(self->run, "", message);
}

/* The other properties only claim to be writable, since libgimp could not read them otherwise. */
static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  (void)pspec;
  Status *self = (Status *)object;
  if (id == PROPERTY_RUN)
    self->run = g_value_get_int(value);
  if (id == PROPERTY_RESERVE)
    self->reserve = g_value_get_int(value);
  if (id == PROPERTY_RESERVE && self->run && self->reserve)
    try_to_reserve(self);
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
  g_object_class_install_property(
      klass, PROPERTY_FAILED_RUNS,
      g_param_spec_string("failed-runs", _("Failed runs"),
                          _("The number of each run that has failed lately, and why"), "",
                          G_PARAM_READWRITE));
  g_object_class_install_property(klass, PROPERTY_RUN, tg_run_property_new());
  g_object_class_install_property(
      klass, PROPERTY_RESERVE,
      g_param_spec_int("reserve", _("Reserve"),
                       _("Fail the run unless this many MiB can be allocated"), 0, G_MAXINT, 0,
                       G_PARAM_READWRITE));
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
                    .instance_size = sizeof(Status)};
  g_type_module_register_type(module, GEGL_TYPE_OPERATION_FILTER, "GeglOptruegauss_status", &info,
                              0);
}
