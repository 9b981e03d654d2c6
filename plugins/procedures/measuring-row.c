#include "measuring-row.h"

#include "ui/rows.h"

#define KEY "truegauss-measuring-row"

typedef struct {
  TgFilterDialog *dialog;
  const TgMeasuringButton *button;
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

static void finish(gpointer row, gpointer data, const GError *error)
{
  Row *self = row;
  stop(self);
  show_remark(self, error ? error->message : self->button->apply(self->dialog, data));
}

static void click(Row *self)
{
  const TgMeasuringButton *button = self->button;
  TgSource *source = self->dialog->source;
  TgMeasureRequest request = {tg_source_pixels(source)->selected, .measure = button->measure,
                              .finish = finish, .free_data = button->free_data};
  stop(self);
  button->prepare(self->dialog, &request);
  gtk_spinner_start(GTK_SPINNER(self->spinner));
  self->measurement = tg_measurement_new(source, &request, self);
}

static void destroy(Row *self)
{
  g_clear_pointer(&self->measurement, tg_measurement_free);
  g_signal_handlers_disconnect_by_data(self->dialog->config, self);
}

GtkWidget *tg_measuring_row_new(TgFilterDialog *dialog, const TgMeasuringButton *button)
{
  Row *self = g_new(Row, 1);
  *self = (Row){dialog, button, gtk_spinner_new(),
                .remark = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                       PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL)};
  GtkWidget *widget = gtk_button_new_with_mnemonic(_(button->label));
  gtk_widget_set_tooltip_text(widget, _(button->tooltip));
  gtk_widget_set_sensitive(widget,
                           !gegl_rectangle_is_empty(&tg_source_pixels(dialog->source)->selected));

  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, TG_SPACING);
  gtk_box_pack_start(GTK_BOX(row), widget, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(row), self->spinner, FALSE, FALSE, 0);
  gtk_box_pack_start(GTK_BOX(row), self->remark, TRUE, TRUE, 0);

  g_object_set_data_full(G_OBJECT(row), KEY, self, g_free);
  g_signal_connect_swapped(widget, "clicked", G_CALLBACK(click), self);
  g_signal_connect_swapped(dialog->config, "notify", G_CALLBACK(stop), self);
  g_signal_connect_swapped(row, "destroy", G_CALLBACK(destroy), self);
  return row;
}
