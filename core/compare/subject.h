/* Checks and runs a subject: the blur that a caller wants measured. */
#pragma once

#include "base/context.h"
#include "base/samples.h"
#include "truegauss-measure.h"

/* A checked subject, with a copy of its parameters that a measurement may change. */
typedef struct {
  TgSubject subject;
  TgBlurParams params;
  TgContext *context; /* holds the test signals, and notes why a blur has failed */
} TgTrial;

/* Begins `context` with the subject's options. */
bool tg_trial_begin(const TgSubject *subject, TgContext *context, TgTrial *trial, TgError *error);
/* The subject gets what the context has left of the memory limit. */
bool tg_trial_blur(const TgTrial *trial, const TgImage *source, const TgView *target);

bool tg_check_image(const TgImage *image, TgError *error);
bool tg_check_source_and_target(const TgImage *source, const TgView *target, TgError *error);

static inline void *tg_image_pixel(const TgImage *image, int x, int y)
{
  return (char *)image->view.pixels + y * image->view.stride + x * tg_pixel_size(&image->layout);
}
