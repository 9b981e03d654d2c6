#include "estimate-row.h"

#include "../measuring-row.h"
#include "operations/sharpen/sharpen.h"

#include <math.h>

/* Of the slider. */
#define STEPS_IN_A_PIXEL 100

typedef struct {
  TgFilterDialog *dialog;
  GtkWidget *row;
  double sigma;
} Estimate;

static bool measure(void *data, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  return tg_estimate_blur(picture, options, &((Estimate *)data)->sigma, error);
}

static const char *set_sigma(void *data)
{
  const Estimate *self = data;
  if (self->sigma == 0)
    return _("There are no edges to measure.");
  g_object_set(self->dialog->config, "sigma",
               round(STEPS_IN_A_PIXEL * self->sigma) / STEPS_IN_A_PIXEL, NULL);
  return NULL;
}

static void start(void *data)
{
  Estimate *self = data;
  tg_measuring_row_start(self->row, &tg_source_pixels(self->dialog->source)->selected,
                         TG_SPACE_PERCEPTUAL);
}

GtkWidget *tg_estimate_row_new(TgFilterDialog *dialog)
{
  static const TgMeasuringWay way = {
      N_("Es_timate σ"),
      N_("Measure the blur of the sharpest edges in the layer, or in the selection’s rectangle"),
      start,
      measure,
      set_sigma,
      g_free};
  Estimate *self = g_new(Estimate, 1);
  *self = (Estimate){dialog, .row = tg_measuring_row_new(dialog, &way, self)};
  return self->row;
}
