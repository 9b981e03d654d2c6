/* The zoom controls under a preview. */
#pragma once

#include "viewport.h"

#include <gtk/gtk.h>

/* Buttons that zoom the viewport, and the zoom as a percentage. */
GtkWidget *tg_zoom_bar_new(TgViewport *viewport);
