#include "auto-gain.h"

#include "application-arguments.h"
#include "measurement.h"
#include "operations/analytic.h"
#include "operations/render.h"
#include "ui/rows.h"

#include <math.h>

/* The last digit that the slider shows. */
#define GAIN_STEP 1e-3

typedef struct {
  TgFilterDialog *dialog;
  TgPlainFunc *make_plain;
  GtkWidget *spinner, *note;

  TgMeasurement *measurement;
  void *settings;
  double allowed_peak;
  GeglRectangle selected; /* in the picture that is measured */
  TgRect whole;

  TgPicture picture;
  GMutex lock;
  double peak;
} AutoGain;

static bool read_picture(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgStream *stream = &((const AutoGain *)user)->picture.stream;
  return stream->read(stream->user, area, pixels, stride);
}

static double sample_of(const void *row, TgSampleType type, int index)
{
  return type == TG_FLOAT ? ((const float *)row)[index] : ((const double *)row)[index];
}

static bool note_peak(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  AutoGain *self = user;
  TgSampleType type = self->picture.layout.type;
  int channels = self->picture.layout.channels;
  int colors = channels - (self->picture.alpha != TG_ALPHA_NONE);
  double peak = 0;
  GeglRectangle part =
      tg_intersection((GeglRectangle){area->x, area->y, area->width, area->height}, self->selected);
  for (int y = 0; y < part.height; y++) {
    const void *row = (char *)pixels + (part.y - area->y + y) * stride;
    int first = (part.x - area->x) * channels;
    for (int i = first; i < first + part.width * channels; i += channels) {
      gboolean is_visible = colors == channels || sample_of(row, type, i + colors) > 0;
      for (int c = 0; c < colors && is_visible; c++)
        peak = MAX(peak, fabs(sample_of(row, type, i + c)));
    }
  }
  g_mutex_lock(&self->lock);
  self->peak = MAX(self->peak, peak);
  g_mutex_unlock(&self->lock);
  return true;
}

static bool measure(void *data, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  AutoGain *self = data;
  TgPicture watched = self->picture = *picture;
  watched.stream = (TgStream){read_picture, note_peak, self};
  return self->dialog->layout->filter->run(self->settings, &watched,
                                           &(TgPlace){.whole = self->whole}, options, error);
}

static void show_note(const AutoGain *self, const char *note)
{
  gtk_label_set_text(GTK_LABEL(self->note), note);
  gtk_widget_set_tooltip_text(self->note, note);
}

static void forget(AutoGain *self)
{
  g_clear_pointer(&self->measurement, tg_measurement_free);
  g_clear_pointer(&self->settings, g_free);
}

/* Also called whenever a setting changes, since the gain would then be for the old settings. */
static void stop(AutoGain *self)
{
  forget(self);
  gtk_spinner_stop(GTK_SPINNER(self->spinner));
  show_note(self, NULL);
}

static void set_gain(void *data, const TgError *error)
{
  AutoGain *self = data;
  stop(self);
  if (error) {
    g_autofree char *message = tg_describe_error(error);
    show_note(self, message);
  } else if (self->peak * TG_MAX_GAIN < GAIN_STEP) {
    show_note(self, _("The result is flat."));
  } else {
    double gain = GAIN_STEP * floor(self->allowed_peak / self->peak / GAIN_STEP);
    g_object_set(self->dialog->config, "gain", CLAMP(gain, GAIN_STEP, TG_MAX_GAIN), NULL);
  }
}

static void start(AutoGain *self)
{
  const TgFilterDialog *dialog = self->dialog;
  const TgFilter *filter = dialog->layout->filter;
  stop(self);
  TgApplication application = tg_application_from_config(filter, dialog->config);
  g_autofree void *settings = (void *)application.settings;
  self->settings = tg_settings_for_drawable(&application, tg_source_drawable(dialog->source));
  self->allowed_peak = self->make_plain(self->settings);
  self->peak = 0;

  const TgPixels *pixels = tg_source_pixels(dialog->source);
  const GeglRectangle *input = application.surroundings ? &pixels->bounds : &pixels->selected;
  TgFootprint footprint = filter->footprint(self->settings);
  GeglRectangle window = tg_footprint_window(&footprint, input, &pixels->selected);
  self->whole = (TgRect){input->x - window.x, input->y - window.y, input->width, input->height};
  self->selected = pixels->selected;
  self->selected.x -= window.x;
  self->selected.y -= window.y;
  gtk_spinner_start(GTK_SPINNER(self->spinner));
  self->measurement =
      tg_measurement_new(dialog->source, &window, footprint.space, measure, set_gain, self);
}

static void destroy(AutoGain *self)
{
  forget(self);
  g_signal_handlers_disconnect_by_data(self->dialog->config, self);
}

void tg_add_auto_gain(TgFilterDialog *dialog, TgPlainFunc *make_plain)
{
  AutoGain *self = g_new(AutoGain, 1);
  *self = (AutoGain){dialog, make_plain, gtk_spinner_new(),
                     .note = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                          PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL)};
  GtkWidget *button = gtk_button_new_with_mnemonic(_("A_uto Gain"));
  gtk_widget_set_tooltip_text(button,
                              _("Find the highest gain at which nothing in the layer clips"));
  gtk_widget_set_sensitive(button,
                           !gegl_rectangle_is_empty(&tg_source_pixels(dialog->source)->selected));

  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  gtk_box_pack_start(GTK_BOX(row), button, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(row), self->spinner, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(row), self->note, TRUE, TRUE, 0);
  gtk_container_add(GTK_CONTAINER(dialog->controls), row);
  g_hash_table_insert(dialog->rows, "auto-gain", row);

  g_object_set_data_full(G_OBJECT(row), "truegauss-auto-gain", self, g_free);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(start), self);
  g_signal_connect_swapped(dialog->config, "notify", G_CALLBACK(stop), self);
  g_signal_connect_swapped(row, "destroy", G_CALLBACK(destroy), self);
}
