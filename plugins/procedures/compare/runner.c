#include "runner.h"

#include "gimp-blur.h"
#include "operations/conversion.h"
#include "operations/render-run.h"

void tg_runner_init(TgRunner *runner, const TgCandidate *candidate, const TgConditions *conditions,
                    GCancellable *cancellable)
{
  TgBlurSettings settings = tg_candidate_settings(candidate, conditions);
  *runner = (TgRunner){TG_SUBJECT_INIT, tg_blur_params(&settings), tg_run_options()};
  runner->options.progress = tg_is_not_cancelled;
  runner->options.user = cancellable;
  runner->subject.params = &runner->params;
  runner->subject.options = &runner->options;
  if (candidate->method == TG_CANDIDATE_GIMP)
    runner->subject.blur = tg_blur_as_gimp;
  if (candidate->method == TG_CANDIDATE_EXACT) {
    runner->subject.blur = tg_blur_exactly;
    /* The reference ignores this, but tg_blur_reach() needs it. */
    runner->params.tolerance = TG_MIN_TOLERANCE;
  }
}

bool tg_runner_blur(const TgRunner *runner, const TgImage *source, const TgImage *target,
                    TgError *error)
{
  return runner->subject.blur(NULL, &runner->params, source, &target->view, &runner->options,
                              error);
}

size_t tg_image_set_bytes(const Babl *stored, const GeglRectangle *area,
                          const TgConditions *conditions, int results)
{
  size_t pixel = babl_format_get_bytes_per_pixel(tg_working_format(stored, conditions->space));
  return (1 + results) * pixel * area->width * area->height;
}

bool tg_image_set_read(TgImageSet *images, GeglBuffer *buffer, const GeglRectangle *area,
                       const TgConditions *conditions, int results, TgError *error)
{
  const Babl *stored = gegl_buffer_get_format(buffer);
  const Babl *format = tg_working_format(stored, conditions->space);
  *images =
      (TgImageSet){format, .compared_format = tg_working_format(stored, conditions->compared_in)};
  ptrdiff_t stride = (ptrdiff_t)area->width * babl_format_get_bytes_per_pixel(format);
  size_t size = (size_t)stride * area->height;
  size_t needed = tg_image_set_bytes(stored, area, conditions, results);
  size_t limit = tg_run_options().memory_limit;
  char *pixels = limit == 0 || needed <= limit ? tg_alloc(needed) : NULL;
  if (!pixels) {
    *error = (TgError){.status = TG_ERROR_MEMORY, .bytes_needed = needed};
    return false;
  }

  images->source = (TgImage){tg_layout_of(format, area),
                             babl_format_has_alpha(format) ? TG_ALPHA_BLUR : TG_ALPHA_NONE,
                             {pixels, stride}};
  for (int i = 0; i < results; i++) {
    images->results[i] = images->source;
    images->results[i].view.pixels = pixels + (1 + i) * size;
  }
  TgConversion decoding = tg_decoding(stored, format);
  tg_read_decoded(&decoding, buffer, area, 1, GEGL_ABYSS_NONE, &images->source.view);
  return true;
}

void tg_image_set_clear(TgImageSet *images)
{
  g_clear_pointer(&images->source.view.pixels, tg_free);
}

void tg_image_set_encode(const TgImageSet *images, const TgImage *result)
{
  int stride = (int)result->view.stride;
  if (images->working_format != images->compared_format)
    babl_process_rows(babl_fish(images->working_format, images->compared_format),
                      result->view.pixels, stride, result->view.pixels, stride,
                      result->layout.width, result->layout.height);
}

TgImage tg_image_part(const TgImage *image, const GeglRectangle *part)
{
  size_t sample = image->layout.type == TG_FLOAT ? sizeof(float) : sizeof(double);
  TgImage cut = *image;
  cut.layout.width = part->width;
  cut.layout.height = part->height;
  cut.view.pixels = (char *)image->view.pixels + part->y * image->view.stride +
                    part->x * sample * image->layout.channels;
  return cut;
}

GeglRectangle tg_middle_of(const GeglRectangle *area, int width, int height)
{
  width = MIN(width, area->width);
  height = MIN(height, area->height);
  return (GeglRectangle){area->x + (area->width - width) / 2, area->y + (area->height - height) / 2,
                         width, height};
}
