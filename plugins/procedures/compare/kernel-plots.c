#include "kernel-plots.h"

#include "plots/level-lines.h"
#include "views.h"

#include <math.h>

#define CURVE_POINTS 401
/* Up to this radius each sample gets a dot. */
#define MAX_DOTTED_RADIUS 14
/* A Gaussian of a smaller σ looks like the same spike, and is drawn with this σ. */
#define MIN_DRAWN_SIGMA 0.02
#define HEADROOM 1.08
#define LOWEST_GAIN 1e-7
#define CONTOURS 3
#define GLOW 0.5

static void draw_legend(TgPlot *plot, gboolean with_gaussian)
{
  const TgKey keys[] = {{_(tg_sides[TG_SIDE_A].letter), TG_MARK_LINE, tg_side_ink(TG_SIDE_A)},
                        {_(tg_sides[TG_SIDE_B].letter), TG_MARK_LINE, tg_side_ink(TG_SIDE_B)},
                        {_("True Gaussian"), TG_MARK_DASHES, plot->ink}};
  tg_plot_legend(plot, keys, with_gaussian ? 3 : 2);
}

static TgAxis offsets(const char *label, double radius)
{
  return (TgAxis){label, -radius, radius, FALSE};
}

/* The vertical axis spans the samples, and at least 0 to `least_high`. */
static void draw_samples(TgPlot *plot, const char *label, double *const samples[TG_SIDES],
                         int radius, double least_high)
{
  double low = 0, high = least_high;
  for (TgSide side = 0; side < TG_SIDES; side++) {
    for (int i = 0; i <= 2 * radius; i++) {
      low = fmin(low, samples[side][i]);
      high = fmax(high, samples[side][i]);
    }
  }
  double margin = (HEADROOM - 1) * (high - low);
  tg_plot_axes(plot, offsets(_("Offset (pixels)"), radius),
               (TgAxis){label, low - margin / 2, high + margin, FALSE});
  for (TgSide side = 0; side < TG_SIDES; side++)
    tg_plot_curve(plot, samples[side], 2 * radius + 1,
                  radius <= MAX_DOTTED_RADIUS ? TG_MARK_DOT : TG_MARK_LINE, tg_side_ink(side));
}

void tg_plot_impulses(TgPlot *plot, const TgImpulses *impulses)
{
  double sigma = fmax(impulses->sigma, MIN_DRAWN_SIGMA), peak = 1 / (sqrt(2 * G_PI) * sigma);
  double gaussian[CURVE_POINTS];
  for (int i = 0; i < CURVE_POINTS; i++) {
    double x = impulses->radius * (2.0 * i / (CURVE_POINTS - 1) - 1) / sigma;
    gaussian[i] = peak * exp(-x * x / 2);
  }
  draw_legend(plot, TRUE);
  draw_samples(plot, _("Weight"), impulses->responses, impulses->radius, fmin(peak, 1.5));
  tg_plot_curve(plot, gaussian, CURVE_POINTS, TG_MARK_DASHES, plot->ink);
}

void tg_plot_errors(TgPlot *plot, const TgImpulses *impulses)
{
  draw_legend(plot, FALSE);
  draw_samples(plot, _("Weight − exact weight"), impulses->errors, impulses->radius, 1e-15);
}

void tg_plot_gains(TgPlot *plot, const TgImpulses *impulses)
{
  double gaussian[CURVE_POINTS];
  for (int i = 0; i < CURVE_POINTS; i++) {
    double angle =
        2 * G_PI * impulses->sigma * impulses->highest_frequency * i / (CURVE_POINTS - 1);
    gaussian[i] = exp(-angle * angle / 2);
  }
  draw_legend(plot, TRUE);
  tg_plot_axes(plot,
               (TgAxis){_("Frequency (cycles per pixel)"), 0, impulses->highest_frequency, FALSE},
               (TgAxis){_("Gain"), fmax(LOWEST_GAIN, gaussian[CURVE_POINTS - 1] / 30), 2, TRUE});
  for (TgSide side = 0; side < TG_SIDES; side++)
    tg_plot_curve(plot, impulses->gains[side], TG_FREQUENCIES, TG_MARK_LINE, tg_side_ink(side));
  tg_plot_curve(plot, gaussian, CURVE_POINTS, TG_MARK_DASHES, plot->ink);
}

/* Turns each weight w into the distance, in σ, at which the true Gaussian has that weight:
 * r² = −2 ln(2πσ²w). For a Gaussian r² is a quadratic, on which the interpolation is exact, so its
 * contours are circles however coarse the grid. */
static TgHeightMap distances_of(const double *weights, int radius, double sigma, int factor)
{
  int side = 2 * radius + 1;
  g_autofree float *squared = g_new(float, (gsize)side *side);
  for (int y = -radius, i = 0; y <= radius; y++) {
    for (int x = -radius; x <= radius; x++, i++) {
      /* A weight of 0 or less has no finite distance, and would distort the last contour. */
      double furthest = fmax((x * x + y * y) / (sigma * sigma), (CONTOURS + 1) * (CONTOURS + 1));
      squared[i] = (float)fmin(-2 * log(2 * G_PI * sigma * sigma * weights[i]), furthest);
    }
  }
  TgHeightMap map = tg_height_map_enlarge(&(TgHeightMap){side, side, squared}, 1, factor);
  for (int i = 0; i < map.width * map.height; i++)
    map.values[i] = sqrtf(fmaxf(map.values[i], 0));
  return map;
}

static cairo_surface_t *contour_surface_new(const TgImpulses *impulses, TgSide side, int factor,
                                            double line_width)
{
  const double *weights = impulses->responses_2d[side];
  int radius = impulses->radius_2d, samples = 2 * radius + 1, size = factor * samples;
  TgHeightMap map =
      distances_of(weights, radius, fmax(impulses->sigma_2d, MIN_DRAWN_SIGMA), factor);
  g_autofree float *lines = tg_level_lines_new(&map, 1, CONTOURS, line_width);
  g_free(map.values);

  double peak = weights[samples * samples / 2];
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, size, size);
  guint32 *pixels = (guint32 *)cairo_image_surface_get_data(surface);
  for (int i = 0; pixels && i < size * size; i++) {
    double share = weights[i / size / factor * samples + i % size / factor] / peak;
    double glow = GLOW * sqrt(fmin(fmax(share, 0), 1));
    pixels[i] = tg_ink_pixel(tg_mix_inks(TG_INK_DARK, tg_side_ink(side), fmax(glow, lines[i])));
  }
  cairo_surface_mark_dirty(surface);
  return surface;
}

static void draw_contours(TgPlot *plot, const TgImpulses *impulses, TgSide side)
{
  g_autofree char *contours = impulses->sigma_2d < impulses->sigma
                                  ? g_strdup_printf(_("At σ = %g"), impulses->sigma_2d)
                                  : g_strdup(_("Contours"));
  const TgKey keys[] = {{contours, TG_MARK_LINE, tg_side_ink(side)},
                        {_("1, 2, 3 σ"), TG_MARK_DASHES, plot->ink}};
  tg_plot_legend(plot, keys, G_N_ELEMENTS(keys));
  double extent = impulses->radius_2d + 0.5, device;
  plot->is_square = TRUE;
  tg_plot_axes(plot, offsets(_("x (pixels)"), extent), offsets(_("y (pixels)"), extent));

  cairo_t *cr = plot->cr;
  cairo_surface_get_device_scale(cairo_get_target(cr), &device, NULL);
  double sample_size = plot->box.width / (2 * extent);
  int factor = (int)ceil(device * sample_size);
  cairo_surface_t *surface =
      contour_surface_new(impulses, side, factor, 2.5 * factor / sample_size);
  cairo_surface_set_device_scale(surface, factor / sample_size, factor / sample_size);
  cairo_set_source_surface(cr, surface, plot->box.x, plot->box.y);
  cairo_paint(cr);
  cairo_surface_destroy(surface);

  for (int i = 1; i <= CONTOURS; i++) {
    cairo_new_sub_path(cr);
    cairo_arc(cr, tg_plot_x(plot, 0), tg_plot_y(plot, 0), i * impulses->sigma_2d * sample_size, 0,
              2 * G_PI);
  }
  tg_plot_stroke(plot, TG_MARK_DASHES, TG_INK_WHITE);
}

void tg_plot_contours_a(TgPlot *plot, const TgImpulses *impulses)
{
  draw_contours(plot, impulses, TG_SIDE_A);
}

void tg_plot_contours_b(TgPlot *plot, const TgImpulses *impulses)
{
  draw_contours(plot, impulses, TG_SIDE_B);
}
