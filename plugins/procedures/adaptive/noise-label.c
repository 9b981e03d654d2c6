#include "noise-label.h"

#include "../measurement.h"

#define KEY "truegauss-noise-label"

typedef struct {
  TgAdaptiveSettings settings;
  gboolean with_kept;
  double brightness, color, kept;
} Estimate;

typedef struct {
  GtkLabel *label;
  TgSource *source;
  TgMeasurement *measurement;
  Estimate asked; /* its figures are not set */
} NoiseLabel;

static bool measure(void *estimate, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  Estimate *self = estimate;
  TgAdaptiveParams params = tg_adaptive_params(&self->settings);
  TgNoiseProfile profile;
  if (!tg_adaptive_profile(&params, picture, options, &profile, error) ||
      !tg_noise_profile_levels(&profile, &self->brightness, &self->color, error))
    return false;
  params.profile = &profile;
  return !self->with_kept ||
         tg_adaptive_measure(&params, picture, options, &(double){0}, &self->kept, error);
}

/* Always two lines, so that the dialog keeps its size. */
static void set_lines(const NoiseLabel *self, const char *first, const char *second)
{
  g_autofree char *text = g_strconcat(first, "\n", second, NULL);
  gtk_label_set_text(self->label, text);
}

static char *describe_noise(const Estimate *self, GimpDrawable *drawable)
{
  if (self->settings.noise > 0)
    return g_strdup_printf(_("Given noise: %.4f (%.1f of 255)"), self->settings.noise,
                           255 * self->settings.noise);
  if (gimp_drawable_is_rgb(drawable))
    return g_strdup_printf(_("Estimated noise: %.4f in brightness, %.4f in color"),
                           self->brightness, self->color);
  return g_strdup_printf(_("Estimated noise: %.4f (%.1f of 255)"), self->brightness,
                         255 * self->brightness);
}

static void report(gpointer owner, gpointer data, const GError *error)
{
  const NoiseLabel *self = owner;
  const Estimate *estimate = data;
  /* A failure leaves the lines empty, since the preview shows the same error. */
  if (error) {
    set_lines(self, "", "");
    return;
  }
  g_autofree char *noise = describe_noise(estimate, tg_source_drawable(self->source));
  g_autofree char *kept =
      g_strdup_printf(_("Pixels kept as features: %.1f%%"), 100 * estimate->kept);
  set_lines(self, noise, estimate->with_kept ? kept : "");
}

static void stop(NoiseLabel *self)
{
  g_clear_pointer(&self->measurement, tg_measurement_free);
}

GtkWidget *tg_noise_label_new(TgSource *source)
{
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", "\n", "xalign", 0.0, "ellipsize",
                                  PANGO_ELLIPSIZE_END, NULL);
  NoiseLabel *self = g_new(NoiseLabel, 1);
  *self = (NoiseLabel){GTK_LABEL(label), .source = source};
  g_object_set_data_full(G_OBJECT(label), KEY, self, g_free);
  g_signal_connect_swapped(label, "destroy", G_CALLBACK(stop), self);
  return label;
}

void tg_noise_label_show(GtkWidget *label, const TgAdaptiveSettings *settings, gboolean with_kept)
{
  NoiseLabel *self = g_object_get_data(G_OBJECT(label), KEY);
  const TgAdaptiveSettings *old = &self->asked.settings;
  gboolean is_current = self->measurement && !with_kept && !self->asked.with_kept &&
                        settings->noise == old->noise && settings->space == old->space &&
                        settings->boundary == old->boundary;
  if (is_current || gegl_rectangle_is_empty(&tg_source_pixels(self->source)->selected))
    return;
  stop(self);
  self->asked = (Estimate){*settings, .with_kept = with_kept};
  set_lines(self, _("Measuring…"), "");
  TgMeasureRequest request = {
      tg_source_pixels(self->source)->selected,   settings->space, measure, report, g_free,
      g_memdup2(&self->asked, sizeof self->asked)};
  self->measurement = tg_measurement_new(self->source, &request, self);
}
