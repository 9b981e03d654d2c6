/* A label that tells what adaptive smoothing finds in a source: its noise, and the share of its
 * pixels that the sparse representation keeps. They are measured in the background. */
#pragma once

#include "operations/adaptive/adaptive.h"
#include "ui/source.h"

#include <gtk/gtk.h>

/* The source has to outlive it. */
GtkWidget *tg_noise_label_new(TgSource *source);

/* The settings are copied. */
void tg_noise_label_show(GtkWidget *label, const TgAdaptiveSettings *settings, gboolean with_kept);
