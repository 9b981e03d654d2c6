#include "auto-gain.h"

#include "application-arguments.h"
#include "measuring-row.h"
#include "operations/analytic.h"
#include "operations/render.h"

#include <math.h>

/* The last digit that the slider shows. */
#define GAIN_STEP 1e-3

typedef struct {
  const TgFilter *filter;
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
  return self->filter->run(self->settings, &watched, &(TgPlace){.whole = self->whole}, options,
                           error);
}

static const char *set_gain(const TgFilterDialog *dialog, const void *data)
{
  const AutoGain *self = data;
  if (self->peak * TG_MAX_GAIN < GAIN_STEP)
    return _("The result is flat.");
  double gain = GAIN_STEP * floor(self->allowed_peak / self->peak / GAIN_STEP);
  g_object_set(dialog->config, tg_name_for(&self->filter->list, TG_ROLE_GAIN),
               CLAMP(gain, GAIN_STEP, TG_MAX_GAIN), NULL);
  return NULL;
}

static void prepare(const TgFilterDialog *dialog, TgMeasureRequest *request)
{
  AutoGain *self = request->data = g_new0(AutoGain, 1);
  const TgFilter *filter = self->filter = dialog->layout->filter;
  g_mutex_init(&self->lock);
  TgApplication application = tg_application_from_config(filter, dialog->config);
  g_autofree void *settings = (void *)application.settings;
  self->settings = tg_settings_for_drawable(&application, tg_source_drawable(dialog->source));
  self->allowed_peak = dialog->layout->remove_gain(self->settings);

  const TgPixels *pixels = tg_source_pixels(dialog->source);
  const GeglRectangle *input = application.surroundings ? &pixels->bounds : &pixels->selected;
  g_autoptr(TgRender) render = tg_render_new(&(TgRenderSpec){
      filter, self->settings, gegl_buffer_get_format(pixels->buffer), .input = *input});
  GeglRectangle window = tg_intersection(tg_render_window(render, &pixels->selected), *input);
  self->whole = (TgRect){input->x - window.x, input->y - window.y, input->width, input->height};
  self->selected = pixels->selected;
  self->selected.x -= window.x;
  self->selected.y -= window.y;
  request->area = window;
  request->space = render->footprint.space;
}

static void free_auto_gain(void *data)
{
  AutoGain *self = data;
  g_mutex_clear(&self->lock);
  g_free(self->settings);
  g_free(self);
}

void tg_add_auto_gain(TgFilterDialog *dialog)
{
  static const TgMeasuringButton button = {
      N_("A_uto Gain"), N_("Find the highest gain at which nothing in the layer clips"),
      prepare,          measure,
      set_gain,         free_auto_gain};
  GtkWidget *row = tg_measuring_row_new(dialog, &button);
  gtk_container_add(GTK_CONTAINER(dialog->controls), row);
  g_hash_table_insert(dialog->rows, "auto-gain", row);
}
