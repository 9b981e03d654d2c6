#include "sheet.h"

#include "plots/diverging.h"
#include "report.h"

#include <math.h>

#define MARGIN 24
#define GAP 4
#define CELL_WIDTH (2 * TG_THUMBNAIL_SIDE + GAP)
#define MAX_COLUMNS 5

typedef struct {
  cairo_t *cr;
  PangoLayout *name, *text;
  int line_height, picture_height;
} Sheet;

static PangoLayout *layout_new(const char *font)
{
  PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  PangoLayout *layout = pango_layout_new(context);
  g_object_unref(context);
  g_autoptr(PangoFontDescription) description = pango_font_description_from_string(font);
  pango_layout_set_font_description(layout, description);
  pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_width(layout, CELL_WIDTH * PANGO_SCALE);
  return layout;
}

static char *figures_text(const TgScore *score, TgFigure first, TgFigure second)
{
  GString *text = g_string_new(NULL);
  for (int i = 0; i < 2; i++) {
    TgFigure figure = i == 0 ? first : second;
    const TgFigureInfo *info = &tg_figures[figure];
    g_autofree char *value = tg_format_figure(figure, score->figures[figure]);
    g_string_append_printf(text, "%s%s %s %s", i == 0 ? "" : "\n", _(info->label), value,
                           _(info->unit));
  }
  return g_string_free(text, FALSE);
}

static void draw_cell(const Sheet *sheet, const TgScore *score, int x, int y)
{
  cairo_t *cr = sheet->cr;
  g_autofree char *title = tg_candidate_title(&score->candidate);
  tg_use_ink(cr, TG_INK_WHITE, 1);
  tg_draw_text(cr, sheet->name, title, x, y, 0, 0);

  y += sheet->line_height + 2 * GAP;
  int right = x + TG_THUMBNAIL_SIDE + GAP;
  cairo_set_source_surface(cr, score->thumbnail, x, y);
  cairo_paint(cr);
  cairo_set_source_surface(cr, score->difference, right, y);
  cairo_paint(cr);

  y += sheet->picture_height + GAP;
  g_autofree char *figures = figures_text(score, TG_FIGURE_MAX_ERROR, TG_FIGURE_PSNR);
  tg_use_ink(cr, TG_INK_WHITE, 0.8);
  tg_draw_text(cr, sheet->text, figures, x, y, 0, 0);
  tg_draw_diverging_legend(cr, sheet->text, score->difference_range, right, y, TG_THUMBNAIL_SIDE);
}

static char *heading_of(const TgConditions *conditions, const char *region)
{
  const char *edges = tg_boundary_choices()[conditions->boundary].label;
  const char *space = tg_space_choices()[conditions->space].label;
  return g_strdup_printf("%s\n%s\n%s · %s%s%s",
                         _("Left: the result. Right: its error in 8-bit levels, each on its own "
                           "scale."),
                         region, _(edges), _(space), conditions->published ? " · " : "",
                         conditions->published ? _("As published") : "");
}

static cairo_surface_t *draw_sheet(const GPtrArray *scores, const TgConditions *conditions,
                                   const char *region)
{
  g_autoptr(PangoLayout) title = layout_new("Sans Bold 22px");
  g_autoptr(PangoLayout) name = layout_new("Sans Bold 14px");
  g_autoptr(PangoLayout) text = layout_new("Sans 12px");
  Sheet sheet = {NULL, name, text, tg_measure_text(text, "0").height,
                 cairo_image_surface_get_height(((TgScore *)scores->pdata[0])->thumbnail)};

  g_autofree char *caption = g_strdup_printf(_("Blur methods at σ = %g"), conditions->sigma);
  g_autofree char *heading = heading_of(conditions, region);
  int count = (int)scores->len, columns = MIN((int)ceil(sqrt(count)), MAX_COLUMNS);
  int heading_top = MARGIN + tg_measure_text(title, caption).height + GAP;
  int top = heading_top + tg_measure_text(text, heading).height + MARGIN;
  int cell_height = sheet.picture_height + 3 * (sheet.line_height + GAP) + MARGIN;
  cairo_surface_t *surface =
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, MARGIN + columns * (CELL_WIDTH + MARGIN),
                                 top + (count + columns - 1) / columns * cell_height);

  cairo_t *cr = sheet.cr = cairo_create(surface);
  cairo_set_source_rgb(cr, 0.16, 0.16, 0.17);
  cairo_paint(cr);
  tg_use_ink(cr, TG_INK_WHITE, 1);
  tg_draw_text(cr, title, caption, MARGIN, MARGIN, 0, 0);
  tg_use_ink(cr, TG_INK_WHITE, 0.8);
  tg_draw_text(cr, text, heading, MARGIN, heading_top, 0, 0);
  for (int i = 0; i < count; i++)
    draw_cell(&sheet, scores->pdata[i], MARGIN + i % columns * (CELL_WIDTH + MARGIN),
              top + i / columns * cell_height);
  cairo_destroy(cr);
  return surface;
}

GimpImage *tg_contact_sheet_new(const GPtrArray *scores, const TgConditions *conditions,
                                const char *region, GError **error)
{
  cairo_surface_t *surface = draw_sheet(scores, conditions, region);
  GimpImage *image = NULL;
  if (cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS) {
    image = gimp_image_new(cairo_image_surface_get_width(surface),
                           cairo_image_surface_get_height(surface), GIMP_RGB);
    gimp_image_undo_disable(image);
    gimp_image_insert_layer(
        image, gimp_layer_new_from_surface(image, _("Contact Sheet"), surface, 0, 0), NULL, 0);
    gimp_image_undo_enable(image);
  } else {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                _("A contact sheet of %u methods is too large."), scores->len);
  }
  cairo_surface_destroy(surface);
  return image;
}
