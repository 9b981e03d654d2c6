#include "score.h"

#include "operations/memory-limit.h"
#include "plots/diverging.h"

#include <math.h>

/* A blur is timed three times for TIMING_SECONDS, between the other measurements, and its quickest
 * run counts, so a busy moment does not spoil the figure. Past SLOW_SECONDS it is timed once. */
#define TIMING_SECONDS 0.008
#define SLOW_SECONDS 0.3

/* What each of the image set's results holds. */
enum {
  REFERENCE,
  RESULT,
  SPARE,
  RESULTS
};

gboolean tg_scoring_fits(const Babl *stored, const GeglRectangle *region,
                         const TgConditions *conditions, GError **error)
{
  size_t limit = tg_memory_limit(),
         needed = tg_image_set_bytes(stored, region, conditions, RESULTS);
  return limit == 0 || needed <= limit ||
         tg_propagate_failure(&(TgError){TG_ERROR_MEMORY, .bytes_needed = needed}, error);
}

static bool prepare(TgScoring *self, GCancellable *cancellable, TgError *error)
{
  TgImageSet *images = &self->images;
  TgRunner exact;
  tg_runner_init(&exact, &(TgCandidate){.method = TG_CANDIDATE_EXACT}, &self->conditions,
                 cancellable);
  if (!tg_image_set_read(images, self->buffer, &self->region, &self->conditions, RESULTS, error) ||
      !tg_runner_blur(&exact, &images->source, &images->results[REFERENCE], error)) {
    tg_image_set_clear(images);
    return false;
  }
  tg_image_set_encode(images, &images->results[REFERENCE]);
  return true;
}

static bool score_kernel(TgScore *score, const TgRunner *runner, TgError *error)
{
  return tg_measure_operator_error(&runner->subject, &score->figures[TG_FIGURE_OPERATOR_ERROR],
                                   error) &&
         tg_measure_sigma(&runner->subject, &score->figures[TG_FIGURE_SIGMA], error);
}

static bool score_semigroup(TgScore *score, const TgRunner *runner, const TgImageSet *images,
                            TgError *error)
{
  const TgImage *iterated = &images->results[RESULT], *direct = &images->results[SPARE];
  if (!tg_measure_semigroup(&runner->subject, &images->source, &iterated->view, &direct->view,
                            error))
    return false;
  tg_image_set_encode(images, iterated);
  tg_image_set_encode(images, direct);
  TgDifference difference = {0};
  bool done = tg_measure_difference(iterated, direct, &difference, error);
  score->figures[TG_FIGURE_SEMIGROUP_RMSE] = 255 * difference.rmse;
  return done;
}

static bool score_time(TgScore *score, const TgRunner *runner, const TgImageSet *images,
                       TgError *error)
{
  double *quickest = &score->figures[TG_FIGURE_MILLISECONDS];
  if (*quickest > 1000 * SLOW_SECONDS)
    return true;
  TgBlurParams params = runner->params;
  TgSubject subject = runner->subject;
  subject.params = &params;
  /* GIMP's blur is timed without the margins that we add to give it other edges. */
  if (score->candidate.method == TG_CANDIDATE_GIMP)
    params.boundary = TG_BOUNDARY_CLAMP;
  double seconds = 0;
  bool done = tg_measure_time(&subject, &images->source, &images->results[SPARE].view,
                              TIMING_SECONDS, &seconds, error);
  *quickest = fmin(*quickest, 1000 * seconds);
  return done;
}

static cairo_surface_t *surface_of(const TgImage *image, const Babl *format)
{
  int width = image->layout.width, height = image->layout.height;
  /* Converting to 8 bits first clips values above 1, which cairo could not composite. */
  const Babl *bytes = babl_format("R'G'B'A u8");
  g_autofree guint32 *pixels = g_new(guint32, (gsize)width * height);
  babl_process_rows(babl_fish(format, bytes), image->view.pixels, (int)image->view.stride, pixels,
                    4 * width, width, height);
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
  babl_process(babl_fish(bytes, babl_format("cairo-ARGB32")), pixels,
               cairo_image_surface_get_data(surface), (long)width * height);
  cairo_surface_mark_dirty(surface);
  return surface;
}

static void make_thumbnails(TgScore *score, const TgImageSet *images)
{
  const TgLayout *layout = &images->source.layout;
  GeglRectangle part = tg_middle_of(GEGL_RECTANGLE(0, 0, layout->width, layout->height),
                                    TG_THUMBNAIL_SIDE, TG_THUMBNAIL_SIDE);
  TgImage result = tg_image_part(&images->results[RESULT], &part);
  TgImage reference = tg_image_part(&images->results[REFERENCE], &part);
  gsize count = (gsize)part.width * part.height;
  g_autofree float *map = g_new0(float, count);
  tg_measure_difference_map(&result, &reference, map, NULL);
  score->thumbnail = surface_of(&result, images->compared_format);
  score->difference_range = tg_diverging_range(map, count);
  score->difference =
      tg_diverging_surface_new(map, part.width, part.height, score->difference_range);
}

static bool score_result(TgScore *score, const TgRunner *runner, const TgImageSet *images,
                         TgError *error)
{
  const TgImage *result = &images->results[RESULT];
  if (!tg_runner_blur(runner, &images->source, result, error))
    return false;
  tg_image_set_encode(images, result);
  TgDifference difference = {0};
  bool done = tg_measure_difference(result, &images->results[REFERENCE], &difference, error);
  score->figures[TG_FIGURE_PSNR] = difference.psnr;
  score->figures[TG_FIGURE_MAX_ERROR] = 255 * difference.largest;
  make_thumbnails(score, images);
  return done;
}

void tg_scoring_run(gpointer data, GCancellable *cancellable, GError **error)
{
  TgScoring *self = data;
  const TgImageSet *images = &self->images;
  TgRunner runner;
  tg_runner_init(&runner, &self->candidate, &self->conditions, cancellable);
  TgScore *score = self->score = g_new0(TgScore, 1);
  score->candidate = self->candidate;
  score->figures[TG_FIGURE_MILLISECONDS] = NAN;
  TgError cause;
  bool done = (images->source.view.pixels || prepare(self, cancellable, &cause)) &&
              score_semigroup(score, &runner, images, &cause) &&
              score_time(score, &runner, images, &cause) && score_kernel(score, &runner, &cause) &&
              score_time(score, &runner, images, &cause) &&
              score_result(score, &runner, images, &cause) &&
              score_time(score, &runner, images, &cause);
  if (!done)
    tg_propagate_failure(&cause, error);
}

void tg_scoring_clear(TgScoring *scoring)
{
  g_clear_object(&scoring->buffer);
  tg_image_set_clear(&scoring->images);
  g_clear_pointer(&scoring->score, tg_score_free);
}

void tg_score_free(gpointer score)
{
  cairo_surface_destroy(((TgScore *)score)->thumbnail);
  cairo_surface_destroy(((TgScore *)score)->difference);
  g_free(score);
}
