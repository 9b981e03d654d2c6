/* The controls for a blur method and its K. They are bound as those of rows.h are. */
#pragma once

#include "rows.h"

/* A menu of the parameter's choices, under the headings of their groups. A choice whose nick names
 * no method of the core goes under "Other". Picking a method whose K means something else sets
 * `k_property`, which may be NULL, back to 0. */
GtkWidget *tg_method_row_new(const TgParameter *method, gpointer object, const char *property,
                             const char *k_property);

/* A slider that is labeled, ranged and enabled for the method in `method_property`. It shows a K
 * of 0 as the number that it stands for, and replaces a K that the method lacks by 0. */
GtkWidget *tg_k_row_new(gpointer object, const char *property, const char *method_property);

/* The same for one method. */
GtkWidget *tg_fixed_k_row_new(gpointer object, const char *property, TgMethod method);

/* Sets the number that a K of 0 is shown as. With 0 it is the method's own default. */
void tg_k_row_set_default(GtkWidget *row, int k);
