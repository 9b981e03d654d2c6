#include "estimate-row.h"

#include "../measuring-row.h"
#include "operations/sharpen/sharpen.h"

#include <math.h>

/* The slider shows σ to two decimals. */
#define STEPS_IN_A_PIXEL 100

static void prepare(const TgFilterDialog *dialog, TgMeasureRequest *request)
{
  (void)dialog;
  request->data = g_new0(double, 1);
  request->space = TG_SPACE_PERCEPTUAL;
}

static bool measure(void *sigma, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  return tg_estimate_blur(picture, options, sigma, error);
}

static const char *set_sigma(const TgFilterDialog *dialog, const void *data)
{
  double sigma = *(const double *)data;
  if (sigma == 0)
    return _("There are no edges to measure.");
  g_object_set(dialog->config, "sigma", round(STEPS_IN_A_PIXEL * sigma) / STEPS_IN_A_PIXEL, NULL);
  return NULL;
}

GtkWidget *tg_estimate_row_new(TgFilterDialog *dialog)
{
  static const TgMeasuringButton button = {
      N_("Es_timate σ"),
      N_("Measure the blur of the sharpest edges in the layer, or in the selection’s rectangle"),
      prepare,
      measure,
      set_sigma,
      g_free};
  return tg_measuring_row_new(dialog, &button);
}
