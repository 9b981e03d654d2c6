/* Checks subjects and images, and offers the library's own blurs as subjects. */
#include "subject.h"

#include "base/arguments.h"
#include "blur/blur.h"
#include "driver/plan.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  TgImage source, target;
  TgSampleType working_type;
} Transfer;

static void convert(const void *from, TgSampleType from_type, void *to, TgSampleType to_type,
                    size_t count)
{
  if (from_type == to_type)
    memcpy(to, from, count * tg_sample_size(to_type));
  else
    for (size_t i = 0; i < count; i++)
      tg_set_sample(to, to_type, i, tg_get_sample(from, from_type, i));
}

static bool read_source(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Transfer *transfer = user;
  const TgLayout *layout = &transfer->source.layout;
  for (int y = 0; y < area->height; y++)
    convert(tg_image_pixel(&transfer->source, area->x, area->y + y), layout->type,
            (char *)pixels + y * stride, transfer->working_type,
            (size_t)area->width * layout->channels);
  return true;
}

static bool write_target(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Transfer *transfer = user;
  const TgLayout *layout = &transfer->source.layout;
  for (int y = 0; y < area->height; y++)
    convert((char *)pixels + y * stride, transfer->working_type,
            tg_image_pixel(&transfer->target, area->x, area->y + y), layout->type,
            (size_t)area->width * layout->channels);
  return true;
}

bool tg_check_image(const TgImage *image, TgError *error)
{
  if (!image)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the TgImage is NULL");
  const TgLayout *layout = &image->layout;
  if (!tg_check_layout(layout, error))
    return false;
  size_t row = layout->width * tg_pixel_size(layout);
  if (row == 0 || layout->height == 0)
    return true;
  if (!image->view.pixels)
    return tg_fail(error, TG_ERROR_ARGUMENT, "an image has no pixels");
  return layout->height == 1 || (size_t)llabs(image->view.stride) >= row ||
         tg_fail(error, TG_ERROR_ARGUMENT, "a stride of %td is too short for rows of %zu bytes",
                 image->view.stride, row);
}

bool tg_check_source_and_target(const TgImage *source, const TgView *target, TgError *error)
{
  return tg_check_image(source, error) &&
         tg_check_image(&(TgImage){source->layout, source->alpha, target ? *target : (TgView){0}},
                        error);
}

static bool blur_in(TgSampleType type, const TgBlurParams *params, const TgImage *source,
                    const TgView *target, const TgRunOptions *options, TgError *error)
{
  Transfer transfer = {*source, {source->layout, source->alpha, *target}, type};
  TgPicture picture = TG_PICTURE_INIT;
  picture.layout = source->layout;
  picture.layout.type = type;
  picture.alpha = source->alpha;
  picture.stream = (TgStream){read_source, write_target, &transfer};
  return tg_blur_picture(params, &picture, options, error);
}

bool tg_blur_by_method(void *user, const TgBlurParams *params, const TgImage *source,
                       const TgView *target, const TgRunOptions *options, TgError *error)
{
  (void)user;
  return tg_check_source_and_target(source, target, error) &&
         blur_in(source->layout.type, params, source, target, options, error);
}

bool tg_blur_exactly(void *user, const TgBlurParams *params, const TgImage *source,
                     const TgView *target, const TgRunOptions *options, TgError *error)
{
  (void)user;
  TgBlurParams exact;
  if (!tg_blur_adopt(params, &exact, error) || !tg_check_source_and_target(source, target, error))
    return false;
  exact.method = TG_METHOD_FIR;
  exact.tolerance = TG_MIN_TOLERANCE;
  return blur_in(TG_DOUBLE, &exact, source, target, options, error);
}

bool tg_trial_begin(const TgSubject *subject, TgContext *context, TgTrial *trial, TgError *error)
{
  trial->context = context;
  trial->subject = (TgSubject)TG_SUBJECT_INIT;
  return tg_adopt(&trial->subject, subject, "TgSubject", error) &&
         (trial->subject.blur || tg_fail(error, TG_ERROR_ARGUMENT, "the subject has no blur")) &&
         tg_blur_adopt(trial->subject.params, &trial->params, error) &&
         tg_context_begin(context, trial->subject.options, error);
}

bool tg_trial_blur(const TgTrial *trial, const TgImage *source, const TgView *target)
{
  const TgSubject *subject = &trial->subject;
  TgContext *context = trial->context;
  TgRunOptions options = context->options;
  /* A function that was built with a shorter struct may copy it, and pass that on. */
  if (subject->options) {
    if (subject->options->struct_size < sizeof options)
      options.struct_size = subject->options->struct_size;
    options.threads = subject->options->threads;
  }
  /* A limit of 0 would be none, so at least one byte is left. */
  if (options.memory_limit > 0)
    options.memory_limit = tg_size_max(options.memory_limit - context->memory.bytes, 1);
  TgError *failure = &context->failure;
  if (tg_check_source_and_target(source, target, failure) &&
      subject->blur(subject->user, &trial->params, source, target,
                    subject->options ? &options : NULL, failure))
    return true;
  return failure->status == TG_ERROR_MEMORY && tg_context_refuse(context, failure->bytes_needed);
}
