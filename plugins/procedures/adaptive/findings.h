/* A label that tells what adaptive smoothing finds in a source: its noise, and the share of its
 * pixels that the sparse representation keeps. They are measured on a thread of their own. */
#pragma once

#include "operations/adaptive/adaptive.h"
#include "ui/source.h"

#include <gtk/gtk.h>

/* The source has to outlive it. */
GtkWidget *tg_findings_new(TgSource *source);

/* The settings are copied. */
void tg_findings_show(GtkWidget *findings, const TgAdaptiveSettings *settings, gboolean with_kept);
