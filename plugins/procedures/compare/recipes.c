#include "recipes.h"

#include "operations/conversion.h"
#include "operations/render-run.h"
#include "runner.h"
#include "ui/filter-recipe.h"
#include "ui/replace.h"

#include <math.h>

/* A picture is made in square chunks, to bound the memory. A chunk is several times as wide as the
 * blur's reach, so that its margins add little work. */
#define MIN_CHUNK_SIDE 768
#define CHUNK_SIDE_PER_REACH 6
/* Up to this side each thread takes chunks of its own, since GEGL converts on one thread alone. */
#define MAX_SIDE_IN_PARALLEL 1536
/* GIMP's recursive blur is negligible beyond 10 σ. Ten blurs add up to nearly a Gaussian of σ√10,
 * whatever the shape of each, which is negligible beyond 6 times that. */
#define GIMP_REACH_IN_SIGMAS 10
#define REPEATED_REACH_IN_SIGMAS 6

typedef struct {
  TgRecipe recipe;
  TgPictureSpec spec;
  GeglRectangle selected;
} SpecRecipe;

gboolean tg_picture_spec_equal(const TgPictureSpec *a, const TgPictureSpec *b)
{
  return a->content == b->content && tg_conditions_equal(&a->conditions, &b->conditions) &&
         tg_candidate_equal(&a->candidates[0], &b->candidates[0]) &&
         tg_candidate_equal(&a->candidates[1], &b->candidates[1]);
}

static int candidate_count(const TgPictureSpec *spec)
{
  return spec->content == TG_CONTENT_DIFFERENCE || spec->content == TG_CONTENT_BRIGHTNESS ? 2 : 1;
}

static TgFootprint footprint_of(const void *settings)
{
  const TgPictureSpec *spec = settings;
  double sigma = spec->conditions.sigma, reach = 0;
  for (int i = 0; i < candidate_count(spec); i++) {
    TgRunner runner;
    int own, unused;
    tg_runner_init(&runner, &spec->candidates[i], &spec->conditions, NULL);
    tg_blur_reach(&runner.params, &own, &unused);
    gboolean is_gimp = spec->candidates[i].method == TG_CANDIDATE_GIMP;
    reach = fmax(reach, is_gimp ? GIMP_REACH_IN_SIGMAS * sigma : own);
  }
  if (spec->content == TG_CONTENT_SEMIGROUP)
    reach = sqrt(TG_SEMIGROUP_STEPS) * fmax(reach, REPEATED_REACH_IN_SIGMAS * sigma);
  int whole = (int)fmin(ceil(reach), TG_MAX_SIDE);
  return (TgFootprint){whole, whole, .wraps = spec->conditions.boundary == TG_BOUNDARY_WRAP};
}

/* It only says which pixels are needed, since a picture here may be no filter's result. */
static TgRender *render_for(const TgPictureSpec *spec, const GeglRectangle *selected)
{
  static const TgParameter *const none[] = {NULL};
  static const TgFilter comparing = {.list = {none, sizeof *spec}, .footprint = footprint_of};
  return tg_render_new(
      &(TgRenderSpec){&comparing, spec, babl_format("RGBA float"), .input = *selected});
}

static GeglRectangle needs(const TgRecipe *recipe, const GeglRectangle *area)
{
  const SpecRecipe *self = (const SpecRecipe *)recipe;
  g_autoptr(TgRender) render = render_for(&self->spec, &self->selected);
  GeglRectangle needed = tg_render_window(render, area);
  gegl_rectangle_bounding_box(&needed, &needed, area);
  return needed;
}

static bool blur_window(const TgPictureSpec *spec, const TgImageSet *images, const TgRect *whole,
                        GCancellable *cancellable, TgError *error)
{
  const TgImage *source = &images->source, *results = images->results;
  bool done = true;
  for (int i = 0; done && i < candidate_count(spec); i++) {
    TgRunner runner;
    tg_runner_init(&runner, &spec->candidates[i], &spec->conditions, cancellable);
    runner.params.whole = *whole;
    done = spec->content == TG_CONTENT_SEMIGROUP
               ? tg_measure_semigroup(&runner.subject, source, &results[1].view, &results[0].view,
                                      error)
               : tg_runner_blur(&runner, source, &results[i], error);
  }
  return done;
}

static void write_result(const TgImageSet *images, const TgImage *result, const TgPixels *pixels,
                         const GeglRectangle *chunk, GeglBuffer *picture)
{
  gboolean mixes = tg_replace_mixes(pixels, FALSE);
  g_autoptr(GeglBuffer) target =
      mixes ? gegl_buffer_new(chunk, images->working_format) : g_object_ref(picture);
  TgConversion encoding =
      tg_encoding(gegl_buffer_get_format(target), images->working_format, FALSE);
  for (int y = 0; y < chunk->height; y++)
    tg_encode_row(&encoding, (char *)result->view.pixels + y * result->view.stride, chunk->width, 0,
                  0);
  gegl_buffer_set(target, chunk, 0, encoding.format, result->view.pixels, (int)result->view.stride);
  if (mixes)
    tg_replace(pixels, target, FALSE, picture, chunk);
}

static void write_difference(const TgImageSet *images, const TgImage rows[2], float *values)
{
  tg_image_set_encode(images, &rows[0]);
  tg_image_set_encode(images, &rows[1]);
  tg_measure_difference_map(&rows[1], &rows[0], values, NULL);
}

static void write_brightness(const TgImageSet *images, const TgImage rows[2], float *values)
{
  gsize width = rows[0].layout.width;
  const Babl *fish = babl_fish(images->working_format, babl_format("Y'aA float"));
  g_autofree float *gray = g_new(float, 2 * width);
  for (int i = 0; i < 2; i++) {
    babl_process(fish, rows[i].view.pixels, gray, (long)width);
    for (gsize x = 0; x < width; x++)
      values[3 * x + i] = gray[2 * x];
  }
}

static void write_numbers(TgContent content, const TgImageSet *images, GeglRectangle part,
                          const GeglRectangle *chunk, GeglBuffer *picture)
{
  const Babl *format = gegl_buffer_get_format(picture);
  g_autofree float *values = g_malloc0_n(chunk->width, babl_format_get_bytes_per_pixel(format));
  part.height = 1;
  for (int y = 0; y < chunk->height; y++, part.y++) {
    TgImage rows[] = {tg_image_part(&images->results[0], &part),
                      tg_image_part(&images->results[1], &part)};
    if (content == TG_CONTENT_BRIGHTNESS)
      write_brightness(images, rows, values);
    else
      write_difference(images, rows, values);
    gegl_buffer_set(picture, GEGL_RECTANGLE(chunk->x, chunk->y + y, chunk->width, 1), 0, format,
                    values, GEGL_AUTO_ROWSTRIDE);
  }
}

static bool render_chunk(const TgRender *render, const TgPixels *pixels, const GeglRectangle *chunk,
                         GeglBuffer *picture, GCancellable *cancellable, TgError *cause)
{
  const GeglRectangle *selected = &pixels->selected;
  const TgPictureSpec *spec = render->spec.settings;
  GeglRectangle window = tg_render_window(render, chunk);
  TgRect whole = {selected->x - window.x, selected->y - window.y, selected->width,
                  selected->height};
  gboolean is_result = spec->content == TG_CONTENT_RESULT;
  g_auto(TgImageSet) images = {0};
  if (!tg_image_set_read(&images, pixels->buffer, &window, &spec->conditions, is_result ? 1 : 2,
                         cause) ||
      !blur_window(spec, &images, &whole, cancellable, cause))
    return false;

  GeglRectangle part = {chunk->x - window.x, chunk->y - window.y, chunk->width, chunk->height};
  if (is_result) {
    TgImage result = tg_image_part(&images.results[0], &part);
    write_result(&images, &result, pixels, chunk, picture);
  } else {
    write_numbers(spec->content, &images, part, chunk, picture);
  }
  return true;
}

typedef struct {
  const TgRender *render;
  const TgPixels *pixels;
  GeglBuffer *picture;
  GCancellable *cancellable;
  GeglRectangle area;
  int side, columns, count;
  int next, has_failed; /* atomic */
  TgError cause;        /* of the first failure */
} Chunks;

static void render_chunks(int thread, int threads, gpointer data)
{
  (void)thread, (void)threads;
  Chunks *chunks = data;
  int index, side = chunks->side;
  while (!g_atomic_int_get(&chunks->has_failed) &&
         (index = g_atomic_int_add(&chunks->next, 1)) < chunks->count) {
    GeglRectangle square = {chunks->area.x + index % chunks->columns * side,
                            chunks->area.y + index / chunks->columns * side, side, side};
    GeglRectangle chunk = tg_intersection(square, chunks->area);
    TgError cause;
    if (!render_chunk(chunks->render, chunks->pixels, &chunk, chunks->picture, chunks->cancellable,
                      &cause) &&
        g_atomic_int_compare_and_exchange(&chunks->has_failed, FALSE, TRUE))
      chunks->cause = cause;
  }
}

static const Babl *format_of(TgContent content, const TgPixels *pixels)
{
  if (content == TG_CONTENT_RESULT)
    return gegl_buffer_get_format(pixels->buffer);
  return babl_format(content == TG_CONTENT_BRIGHTNESS ? "R'G'B' float" : "Y float");
}

static GeglBuffer *render_area(const TgRecipe *recipe, const TgPixels *pixels,
                               const GeglRectangle *area, GCancellable *cancellable, GError **error)
{
  TgPictureSpec spec = ((const SpecRecipe *)recipe)->spec;
  spec.conditions.sigma *= pixels->scale;
  const GeglRectangle *selected = &pixels->selected;
  g_autoptr(TgRender) render = render_for(&spec, selected);
  GeglRectangle window = tg_render_window(render, area);
  /* If everything has to be blurred, keep it all, so that panning needs no new run. */
  if (gegl_rectangle_equal(&window, selected) && gegl_rectangle_contains(selected, area))
    area = selected;

  g_autoptr(GeglBuffer) picture = gegl_buffer_new(area, format_of(spec.content, pixels));
  if (spec.content == TG_CONTENT_RESULT && !gegl_rectangle_contains(selected, area))
    gegl_buffer_copy(pixels->buffer, area, GEGL_ABYSS_NONE, picture, area);
  GeglRectangle made = tg_intersection(*area, *selected);
  int side = render->footprint.wraps
                 ? TG_MAX_SIDE
                 : MAX(MIN_CHUNK_SIDE, CHUNK_SIDE_PER_REACH * render->footprint.reach_y);
  int columns = (made.width + side - 1) / side, rows = (made.height + side - 1) / side;
  Chunks chunks = {render, pixels, picture, cancellable,
                   made,   side,   columns, .count = columns * rows};
  /* With few chunks, a thread would be left idle for long. */
  if (side <= MAX_SIDE_IN_PARALLEL && chunks.count >= 2 * tg_run_options().threads)
    gegl_parallel_distribute(-1, render_chunks, &chunks);
  else
    render_chunks(0, 1, &chunks);
  if (!chunks.has_failed)
    return g_steal_pointer(&picture);
  tg_propagate_failure(&chunks.cause, chunks.cause.status == TG_ERROR_CANCELLED ? NULL : error);
  return NULL;
}

TgRecipe *tg_spec_recipe_new(const TgPictureSpec *spec, const TgPixels *pixels)
{
  if (spec->content == TG_CONTENT_NONE)
    return NULL;
  gboolean is_result = spec->content == TG_CONTENT_RESULT;
  if (is_result && spec->candidates[0].method >= 0) {
    TgBlurSettings settings = tg_candidate_settings(&spec->candidates[0], &spec->conditions);
    return tg_filter_recipe_new(pixels, &tg_blur_filter, &settings, (TgRecipeWay){0});
  }
  /* Only results are drafted: at a draft's smaller σ the methods would differ in other ways. */
  SpecRecipe *self = g_atomic_rc_box_new0(SpecRecipe);
  *self = (SpecRecipe){{is_result ? pixels->bounds : pixels->selected, .can_draft = is_result,
                        .needs = needs, .render = render_area},
                       *spec,
                       pixels->selected};
  return &self->recipe;
}
