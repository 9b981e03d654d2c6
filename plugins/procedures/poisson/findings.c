#include "findings.h"

#include "operations/render.h"

#define KEY "truegauss-findings"

typedef struct {
  GtkLabel *label;
  TgSource *source;
  gboolean is_wanted; /* a measurement is yet to start */
  /* While there is a thread, the rest is its own. */
  GThread *thread;
  gint cancelled;
  TgAdaptiveSettings settings;
  gboolean with_kept, succeeded;
  double noise, kept;
} Findings;

/* To tg_render(), measuring is a filter that writes nothing and whose settings are this. */
typedef struct {
  Findings *findings;
} Request;

static bool run(const void *request, const TgPicture *picture, const TgRect *whole,
                const TgRunOptions *options, TgError *error)
{
  (void)whole;
  Findings *self = ((const Request *)request)->findings;
  TgAdaptiveParams params = tg_adaptive_params(&self->settings);
  return tg_adaptive_measure(&params, picture, options, &self->noise,
                             self->with_kept ? &self->kept : NULL, error);
}

static bool goes_on(void *findings, double fraction)
{
  (void)fraction;
  return !g_atomic_int_get(&((Findings *)findings)->cancelled);
}

/* Always two lines, so that the dialog keeps its size. */
static void set_lines(const Findings *self, const char *noise, const char *kept)
{
  g_autofree char *text = g_strconcat(noise, "\n", self->with_kept ? kept : "", NULL);
  gtk_label_set_text(self->label, text);
}

static gboolean report(gpointer findings)
{
  Findings *self = findings;
  g_autofree char *noise =
      g_strdup_printf(self->settings.noise > 0 ? _("Given noise: %.4f (%.1f of 255)")
                                               : _("Estimated noise: %.4f (%.1f of 255)"),
                      self->noise, 255 * self->noise);
  /* xgettext:c-format */
  g_autofree char *kept = g_strdup_printf(_("Pixels kept as features: %.1f%%"), 100 * self->kept);
  /* The preview tells of a failure. */
  set_lines(self, self->succeeded ? noise : "", self->succeeded ? kept : "");
  return G_SOURCE_REMOVE;
}

static gpointer measure(gpointer findings)
{
  static const TgParameter *const none[] = {NULL};
  static const TgFilter measuring = {.list = {none, sizeof(Request)}, .run = run};
  Findings *self = findings;
  const TgPixels *pixels = tg_source_pixels(self->source);
  TgRender render = {
      .filter = &measuring,
      .settings = &(Request){self},
      .footprint = {.reach_x = TG_MAX_SIDE, .reach_y = TG_MAX_SIDE},
      .format = tg_working_format(gegl_buffer_get_format(pixels->buffer), self->settings.space),
      .bounds = pixels->selected,
      .input = pixels->buffer,
      .input_bounds = pixels->selected,
      .progress = goes_on,
      .user = self,
  };
  TgError error;
  self->succeeded = tg_render(&render, &pixels->selected, &error);
  g_idle_add(report, self);
  return NULL;
}

static void start_if_ready(Findings *self)
{
  const GeglRectangle *selected = &tg_source_pixels(self->source)->selected;
  if (self->is_wanted && tg_source_request(self->source, selected)) {
    self->is_wanted = FALSE;
    self->cancelled = FALSE;
    self->thread = g_thread_try_new("findings", measure, self, NULL);
  }
}

static void stop(Findings *self)
{
  g_atomic_int_set(&self->cancelled, TRUE);
  g_clear_pointer(&self->thread, g_thread_join);
  g_idle_remove_by_data(self);
}

static void destroy(Findings *self)
{
  stop(self);
  g_signal_handlers_disconnect_by_data(self->source, self);
  g_signal_handlers_disconnect_by_data(self->label, self);
  g_object_unref(self->source);
}

GtkWidget *tg_findings_new(TgSource *source)
{
  Findings *self = g_new0(Findings, 1);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", "\n", "xalign", 0.0, "ellipsize",
                                  PANGO_ELLIPSIZE_END, NULL);
  self->label = GTK_LABEL(label);
  self->source = g_object_ref(source);
  g_object_set_data_full(G_OBJECT(label), KEY, self, g_free);
  g_signal_connect_swapped(source, "loaded", G_CALLBACK(start_if_ready), self);
  g_signal_connect_swapped(label, "destroy", G_CALLBACK(destroy), self);
  return label;
}

void tg_findings_show(GtkWidget *findings, const TgAdaptiveSettings *settings, gboolean with_kept)
{
  Findings *self = g_object_get_data(G_OBJECT(findings), KEY);
  const TgAdaptiveSettings *old = &self->settings;
  gboolean is_current = self->thread && !with_kept && !self->with_kept &&
                        settings->noise == old->noise && settings->space == old->space &&
                        settings->boundary == old->boundary;
  if (is_current || gegl_rectangle_is_empty(&tg_source_pixels(self->source)->selected))
    return;
  stop(self);
  self->settings = *settings;
  self->with_kept = with_kept;
  self->is_wanted = TRUE;
  set_lines(self, _("Measuring…"), "");
  start_if_ready(self);
}
