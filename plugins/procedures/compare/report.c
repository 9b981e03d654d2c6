#include "report.h"

#include <math.h>

const TgFigureInfo tg_figures[TG_FIGURE_COUNT] = {
    {"operator_error", N_("Operator error"), NULL,
     N_("The largest error that the blur can make along one axis, on any signal within ±1")},
    {"measured_sigma", N_("Measured σ"), N_("px"),
     N_("The standard deviation of the blur’s response to a single pixel")},
    {"semigroup_rmse", N_("Semigroup RMSE"), N_("levels"),
     N_("How far ten blurs of σ are from one of σ√10 on this image, in 8-bit levels")},
    {"psnr", N_("PSNR"), N_("dB"),
     N_("How close the result is to the exact Gaussian on this image; higher is closer")},
    {"max_error", N_("Largest error"), N_("levels"),
     N_("The largest difference from the exact Gaussian on this image, in 8-bit levels")},
    {"ms", N_("Time"), N_("ms"), N_("The quickest of a few runs on these pixels, in memory")},
};

char *tg_format_figure(TgFigure figure, double value)
{
  if (!isfinite(value))
    return g_strdup(isnan(value) ? "–" : value < 0 ? "−∞" : "∞");
  if (figure == TG_FIGURE_PSNR || figure == TG_FIGURE_MILLISECONDS)
    return g_strdup_printf("%.*f", value < 10 ? 2 : 1, value);
  if (figure == TG_FIGURE_SIGMA)
    return g_strdup_printf("%.*f", value < 100 ? 3 : 1, value);
  if (figure == TG_FIGURE_OPERATOR_ERROR)
    return value == 0 ? g_strdup("0") : g_strdup_printf("%.2e", value);
  return g_strdup_printf("%s%.3f", value < 1e-3 ? "< " : "", fmax(value, 1e-3));
}

char *tg_report_csv(const GPtrArray *scores, const TgConditions *conditions)
{
  static const TgParameter spaces = {.type = TG_PARAMETER_CHOICE, .choices = tg_space_choices};
  GString *csv = g_string_new("method,k");
  for (int figure = 0; figure < TG_FIGURE_COUNT; figure++)
    g_string_append_printf(csv, ",%s", tg_figures[figure].column);
  g_string_append(csv, ",sigma,space");
  for (guint i = 0; i < scores->len; i++) {
    const TgScore *score = scores->pdata[i];
    g_string_append_printf(csv, "\n%s,%d", tg_candidate_info(score->candidate.method)->name,
                           score->candidate.k);
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    for (int figure = 0; figure < TG_FIGURE_COUNT; figure++)
      g_string_append_printf(
          csv, ",%s", g_ascii_formatd(number, sizeof number, "%.6g", score->figures[figure]));
    g_string_append_printf(csv, ",%s,%s",
                           g_ascii_formatd(number, sizeof number, "%.10g", conditions->sigma),
                           tg_choice_by_value(&spaces, conditions->space)->nick);
  }
  return g_string_free(g_string_append_c(csv, '\n'), FALSE);
}

char *tg_describe_region(const GeglRectangle *region, const GeglRectangle *bounds)
{
  if (gegl_rectangle_equal(region, bounds))
    return g_strdup_printf(_("Measured on all %d × %d pixels"), bounds->width, bounds->height);
  return g_strdup_printf(_("Measured on a region of %d × %d pixels at (%d, %d), out of %d × %d"),
                         region->width, region->height, region->x, region->y, bounds->width,
                         bounds->height);
}

gboolean tg_is_best_trade_off(const TgScore *score, const GPtrArray *scores)
{
  for (guint i = 0; i < scores->len; i++) {
    const double *other = ((const TgScore *)scores->pdata[i])->figures;
    if (other[TG_FIGURE_MILLISECONDS] < score->figures[TG_FIGURE_MILLISECONDS] &&
        other[TG_FIGURE_OPERATOR_ERROR] <=
            fmax(score->figures[TG_FIGURE_OPERATOR_ERROR], TG_SMALLEST_ERROR))
      return FALSE;
  }
  return TRUE;
}
