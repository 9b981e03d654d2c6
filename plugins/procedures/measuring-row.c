#include "measuring-row.h"

#include "operations/render.h"
#include "ui/rows.h"

#define KEY "truegauss-measuring-row"

typedef struct {
  TgFilterDialog *dialog;
  const TgMeasuringWay *way;
  void *data;
  GtkWidget *spinner, *remark;
  TgMeasurement *measurement;
} Row;

static void show_remark(const Row *self, const char *remark)
{
  gtk_label_set_text(GTK_LABEL(self->remark), remark);
  gtk_widget_set_tooltip_text(self->remark, remark);
}

static void stop(Row *self)
{
  g_clear_pointer(&self->measurement, tg_measurement_free);
  gtk_spinner_stop(GTK_SPINNER(self->spinner));
  show_remark(self, NULL);
}

static bool measure(void *row, const TgPicture *picture, const TgRunOptions *options,
                    TgError *error)
{
  const Row *self = row;
  return self->way->measure(self->data, picture, options, error);
}

static void finish(void *row, const TgError *error)
{
  Row *self = row;
  g_autofree char *message = error ? tg_describe_error(error) : NULL;
  stop(self);
  show_remark(self, message ? message : self->way->apply(self->data));
}

static void click(Row *self)
{
  stop(self);
  self->way->on_click(self->data);
}

void tg_measuring_row_start(GtkWidget *row, const GeglRectangle *area, TgSpace space)
{
  Row *self = g_object_get_data(G_OBJECT(row), KEY);
  gtk_spinner_start(GTK_SPINNER(self->spinner));
  self->measurement = tg_measurement_new(self->dialog->source, area, space, measure, finish, self);
}

static void destroy(Row *self)
{
  g_clear_pointer(&self->measurement, tg_measurement_free);
  g_clear_pointer(&self->data, self->way->free_data);
  g_signal_handlers_disconnect_by_data(self->dialog->config, self);
}

GtkWidget *tg_measuring_row_new(TgFilterDialog *dialog, const TgMeasuringWay *way, void *data)
{
  Row *self = g_new(Row, 1);
  *self = (Row){dialog, way, data, gtk_spinner_new(),
                .remark = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                       PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL)};
  GtkWidget *button = gtk_button_new_with_mnemonic(_(way->label));
  gtk_widget_set_tooltip_text(button, _(way->tooltip));
  gtk_widget_set_sensitive(button,
                           !gegl_rectangle_is_empty(&tg_source_pixels(dialog->source)->selected));

  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  gtk_box_pack_start(GTK_BOX(row), button, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(row), self->spinner, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(row), self->remark, TRUE, TRUE, 0);

  g_object_set_data_full(G_OBJECT(row), KEY, self, g_free);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(click), self);
  g_signal_connect_swapped(dialog->config, "notify", G_CALLBACK(stop), self);
  g_signal_connect_swapped(row, "destroy", G_CALLBACK(destroy), self);
  return row;
}
