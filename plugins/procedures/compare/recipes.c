#include "recipes.h"

#include "runner.h"
#include "ui/filter-recipe.h"
#include "ui/replace.h"

#include <math.h>

/* A picture is made in bands, to bound the memory. They are tall beside their margins. */
#define MIN_BAND_ROWS 512
#define BAND_IN_REACHES 6
/* Where GIMP's recursion has died away, and so have ten blurs, whatever the shape of each. */
#define GIMP_REACH_IN_SIGMAS 10
#define REPEATED_REACH_IN_SIGMAS 6

typedef struct {
  TgRecipe recipe;
  TgOrder order;
  GeglRectangle selected;
} OrderRecipe;

gboolean tg_order_equal(const TgOrder *a, const TgOrder *b)
{
  return a->content == b->content && tg_conditions_equal(&a->conditions, &b->conditions) &&
         tg_candidate_equal(&a->candidates[0], &b->candidates[0]) &&
         tg_candidate_equal(&a->candidates[1], &b->candidates[1]);
}

static int candidate_count(const TgOrder *order)
{
  return order->content == TG_CONTENT_DIFFERENCE || order->content == TG_CONTENT_BRIGHTNESS ? 2 : 1;
}

static TgFootprint footprint_of(const TgOrder *order)
{
  double sigma = order->conditions.sigma, reach = 0;
  for (int i = 0; i < candidate_count(order); i++) {
    TgRunner runner;
    int own, unused;
    tg_runner_init(&runner, &order->candidates[i], &order->conditions, NULL);
    tg_blur_reach(&runner.params, &own, &unused);
    gboolean is_gimp = order->candidates[i].method == TG_CANDIDATE_GIMP;
    reach = fmax(reach, is_gimp ? GIMP_REACH_IN_SIGMAS * sigma : own);
  }
  if (order->content == TG_CONTENT_SEMIGROUP)
    reach = sqrt(TG_SEMIGROUP_STEPS) * fmax(reach, REPEATED_REACH_IN_SIGMAS * sigma);
  int whole = (int)fmin(ceil(reach), TG_MAX_SIDE);
  return (TgFootprint){whole, whole, .wraps = order->conditions.boundary == TG_BOUNDARY_WRAP};
}

static GeglRectangle needs(const TgRecipe *recipe, const GeglRectangle *area)
{
  const OrderRecipe *self = (const OrderRecipe *)recipe;
  TgFootprint footprint = footprint_of(&self->order);
  GeglRectangle needed = tg_footprint_window(&footprint, &self->selected, area);
  gegl_rectangle_bounding_box(&needed, &needed, area);
  return needed;
}

static bool blur_window(const TgOrder *order, const TgSpecimen *specimen, const TgRect *whole,
                        GCancellable *cancellable, TgError *error)
{
  const TgImage *source = &specimen->source, *results = specimen->results;
  bool done = true;
  for (int i = 0; done && i < candidate_count(order); i++) {
    TgRunner runner;
    tg_runner_init(&runner, &order->candidates[i], &order->conditions, cancellable);
    runner.params.whole = *whole;
    done = order->content == TG_CONTENT_SEMIGROUP
               ? tg_measure_semigroup(&runner.subject, source, &results[1].view, &results[0].view,
                                      error)
               : tg_runner_blur(&runner, source, &results[i], error);
  }
  return done;
}

static void write_result(const TgSpecimen *specimen, const TgImage *result, const TgPixels *pixels,
                         const GeglRectangle *band, GeglBuffer *picture)
{
  g_autoptr(GeglBuffer) filtered = gegl_buffer_new(band, specimen->working_format);
  gegl_buffer_set(filtered, band, 0, specimen->working_format, result->view.pixels,
                  (int)result->view.stride);
  tg_replace(pixels, filtered, FALSE, picture, band);
}

static void write_difference(const TgSpecimen *specimen, const TgImage rows[2], float *values)
{
  tg_specimen_encode(specimen, &rows[0]);
  tg_specimen_encode(specimen, &rows[1]);
  tg_measure_difference_map(&rows[1], &rows[0], values, NULL);
}

static void write_brightness(const TgSpecimen *specimen, const TgImage rows[2], float *values)
{
  gsize width = rows[0].layout.width;
  const Babl *fish = babl_fish(specimen->working_format, babl_format("Y'aA float"));
  g_autofree float *gray = g_new(float, 2 * width);
  for (int i = 0; i < 2; i++) {
    babl_process(fish, rows[i].view.pixels, gray, (long)width);
    for (gsize x = 0; x < width; x++)
      values[3 * x + i] = gray[2 * x];
  }
}

static void write_numbers(TgContent content, const TgSpecimen *specimen, GeglRectangle part,
                          const GeglRectangle *band, GeglBuffer *picture)
{
  const Babl *format = gegl_buffer_get_format(picture);
  g_autofree float *values = g_malloc0_n(band->width, babl_format_get_bytes_per_pixel(format));
  part.height = 1;
  for (int y = 0; y < band->height; y++, part.y++) {
    TgImage rows[] = {tg_image_part(&specimen->results[0], &part),
                      tg_image_part(&specimen->results[1], &part)};
    if (content == TG_CONTENT_BRIGHTNESS)
      write_brightness(specimen, rows, values);
    else
      write_difference(specimen, rows, values);
    gegl_buffer_set(picture, GEGL_RECTANGLE(band->x, band->y + y, band->width, 1), 0, format,
                    values, GEGL_AUTO_ROWSTRIDE);
  }
}

static gboolean render_band(const TgOrder *order, const TgPixels *pixels, const GeglRectangle *band,
                            GeglBuffer *picture, GCancellable *cancellable, GError **error)
{
  const GeglRectangle *selected = &pixels->selected;
  TgFootprint footprint = footprint_of(order);
  GeglRectangle window = tg_footprint_window(&footprint, selected, band);
  TgRect whole = {selected->x - window.x, selected->y - window.y, selected->width,
                  selected->height};
  gboolean is_result = order->content == TG_CONTENT_RESULT;
  g_auto(TgSpecimen) specimen = {0};
  TgError cause;
  if (!tg_specimen_read(&specimen, pixels->buffer, &window, &order->conditions, is_result ? 1 : 2,
                        &cause) ||
      !blur_window(order, &specimen, &whole, cancellable, &cause))
    return tg_propagate_failure(&cause, cause.status == TG_ERROR_CANCELLED ? NULL : error);

  GeglRectangle part = {band->x - window.x, band->y - window.y, band->width, band->height};
  if (is_result) {
    TgImage result = tg_image_part(&specimen.results[0], &part);
    write_result(&specimen, &result, pixels, band, picture);
  } else {
    write_numbers(order->content, &specimen, part, band, picture);
  }
  return TRUE;
}

static const Babl *format_of(TgContent content, const TgPixels *pixels)
{
  if (content == TG_CONTENT_RESULT)
    return gegl_buffer_get_format(pixels->buffer);
  return babl_format(content == TG_CONTENT_BRIGHTNESS ? "R'G'B' float" : "Y float");
}

static GeglBuffer *render(const TgRecipe *recipe, const TgPixels *pixels, const GeglRectangle *area,
                          GCancellable *cancellable, GError **error)
{
  TgOrder order = ((const OrderRecipe *)recipe)->order;
  order.conditions.sigma *= pixels->scale;
  TgFootprint footprint = footprint_of(&order);
  const GeglRectangle *selected = &pixels->selected;
  GeglRectangle window = tg_footprint_window(&footprint, selected, area);
  /* If everything has to be blurred, keep everything. */
  if (gegl_rectangle_equal(&window, selected) && gegl_rectangle_contains(selected, area))
    area = selected;

  g_autoptr(GeglBuffer) picture = gegl_buffer_new(area, format_of(order.content, pixels));
  if (order.content == TG_CONTENT_RESULT && !gegl_rectangle_contains(selected, area))
    gegl_buffer_copy(pixels->buffer, area, GEGL_ABYSS_NONE, picture, area);
  GeglRectangle made = tg_intersection(*area, *selected);
  int rows =
      footprint.wraps ? made.height : MAX(MIN_BAND_ROWS, BAND_IN_REACHES * footprint.reach_y);
  for (int y = 0; y < made.height; y += rows) {
    GeglRectangle band = {made.x, made.y + y, made.width, MIN(rows, made.height - y)};
    if (!render_band(&order, pixels, &band, picture, cancellable, error))
      return NULL;
  }
  return g_steal_pointer(&picture);
}

TgRecipe *tg_order_recipe_new(const TgOrder *order, const TgPixels *pixels)
{
  if (order->content == TG_CONTENT_NONE)
    return NULL;
  gboolean is_result = order->content == TG_CONTENT_RESULT;
  if (is_result && order->candidates[0].method >= 0) {
    TgBlurSettings settings = tg_candidate_settings(&order->candidates[0], &order->conditions);
    return tg_filter_recipe_new(pixels, &tg_blur_filter, &settings, (TgRecipeWay){0});
  }
  /* A draft has a smaller σ, at which the methods differ in other ways. */
  OrderRecipe *self = g_atomic_rc_box_new0(OrderRecipe);
  *self = (OrderRecipe){{is_result ? pixels->bounds : pixels->selected, .can_draft = is_result,
                         .needs = needs, .render = render},
                        *order,
                        pixels->selected};
  return &self->recipe;
}
