#include "kernel-plots.h"

#include "plots/level-lines.h"
#include "views.h"

#include <math.h>

#define CURVE_POINTS 401
/* Up to this radius each sample gets a dot. */
#define MAX_DOTTED_RADIUS 14
/* A narrower Gaussian is a spike, and is drawn as this one. */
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

/* The vertical axis holds the samples, 0 and `least_high`. */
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
  draw_samples(plot, _("Weight"), impulses->lines, impulses->radius, fmin(peak, 1.5));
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

/* How far out, in σ, the true Gaussian has each weight. The square of that is a quadratic, which
 * interpolation keeps: so a Gaussian's contours are circles however coarse the grid. */
static TgField distances_of(const double *weights, int radius, double sigma, int factor)
{
  int side = 2 * radius + 1;
  g_autofree float *squares = g_new(float, (gsize)side *side);
  for (int y = -radius, i = 0; y <= radius; y++) {
    for (int x = -radius; x <= radius; x++, i++) {
      /* Where a kernel ends its weights are 0 or less, and must not pull at the last contour. */
      double furthest = fmax((x * x + y * y) / (sigma * sigma), (CONTOURS + 1) * (CONTOURS + 1));
      squares[i] = (float)fmin(-2 * log(2 * G_PI * sigma * sigma * weights[i]), furthest);
    }
  }
  TgField field = tg_field_enlarge(&(TgField){side, side, squares}, 1, factor);
  for (int i = 0; i < field.width * field.height; i++)
    field.values[i] = sqrtf(fmaxf(field.values[i], 0));
  return field;
}

static cairo_surface_t *plane_surface_new(const TgImpulses *impulses, TgSide side, int factor,
                                          double line_width)
{
  const double *weights = impulses->planes[side];
  int radius = impulses->plane_radius, samples = 2 * radius + 1, size = factor * samples;
  TgField field =
      distances_of(weights, radius, fmax(impulses->plane_sigma, MIN_DRAWN_SIGMA), factor);
  g_autofree float *lines = tg_level_lines_new(&field, 1, CONTOURS, line_width);
  g_free(field.values);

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

static void draw_plane(TgPlot *plot, const TgImpulses *impulses, TgSide side)
{
  g_autofree char *contours = impulses->plane_sigma < impulses->sigma
                                  ? g_strdup_printf(_("At σ = %g"), impulses->plane_sigma)
                                  : g_strdup(_("Contours"));
  const TgKey keys[] = {{contours, TG_MARK_LINE, tg_side_ink(side)},
                        {_("1, 2, 3 σ"), TG_MARK_DASHES, plot->ink}};
  tg_plot_legend(plot, keys, G_N_ELEMENTS(keys));
  double extent = impulses->plane_radius + 0.5, device;
  plot->is_square = TRUE;
  tg_plot_axes(plot, offsets(_("x (pixels)"), extent), offsets(_("y (pixels)"), extent));

  cairo_t *cr = plot->cr;
  cairo_surface_get_device_scale(cairo_get_target(cr), &device, NULL);
  double sample_size = plot->box.width / (2 * extent);
  int factor = (int)ceil(device * sample_size);
  cairo_surface_t *surface = plane_surface_new(impulses, side, factor, 2.5 * factor / sample_size);
  cairo_surface_set_device_scale(surface, factor / sample_size, factor / sample_size);
  cairo_set_source_surface(cr, surface, plot->box.x, plot->box.y);
  cairo_paint(cr);
  cairo_surface_destroy(surface);

  for (int i = 1; i <= CONTOURS; i++) {
    cairo_new_sub_path(cr);
    cairo_arc(cr, tg_plot_x(plot, 0), tg_plot_y(plot, 0), i * impulses->plane_sigma * sample_size,
              0, 2 * G_PI);
  }
  tg_plot_stroke(plot, TG_MARK_DASHES, TG_INK_WHITE);
}

void tg_plot_plane_a(TgPlot *plot, const TgImpulses *impulses)
{
  draw_plane(plot, impulses, TG_SIDE_A);
}

void tg_plot_plane_b(TgPlot *plot, const TgImpulses *impulses)
{
  draw_plane(plot, impulses, TG_SIDE_B);
}
