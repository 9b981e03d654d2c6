/* Controls for parameters. Each is bound both ways to a property of `object`, such as a procedure's
 * config, that holds a double, an int, a boolean or the nick of a choice. A NULL `property` is the
 * parameter's own name. The names are not copied. */
#pragma once

#include "operations/parameters.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

/* The pixels between rows, and between a label and its control. */
#define TG_SPACING 6
/* Between the rows under Advanced, so that all fit a screen 768 pixels high. */
#define TG_ADVANCED_SPACING 1

GtkWidget *tg_row_new(const TgParameter *parameter, gpointer object, const char *property);

/* Two sliders and a chain, which closes when other code makes their values equal, and opens when
 * it makes them differ. */
GtkWidget *tg_chained_rows_new(const TgParameter *x, const TgParameter *y, gpointer object);

/* A check box for a boolean property that has its own label and description. */
GtkWidget *tg_check_row_new(gpointer object, const char *property);

/* A GimpSpinScale, bound to nothing, that shows when it is insensitive. */
GtkWidget *tg_spin_scale_new(GtkAdjustment *adjustment, const char *label, int digits);

/* A control with the parameter's label beside it, and its tooltip. */
GtkWidget *tg_labeled_row_new(const TgParameter *parameter, GtkWidget *control);

/* Lines up the row's control with those of the group's other rows, if it has a label beside it. */
void tg_row_align(GtkWidget *row, GtkSizeGroup *labels);

/* Calls `callback(data)` now, and whenever the property changes while the object `data` lives. */
void tg_follow_property(gpointer object, const char *property, GCallback callback, gpointer data);
