/* A candidate in the form that the core's measurements take, and images for it to work on. */
#pragma once

#include "candidate.h"
#include "ui/background.h"

/* It points into itself, so it is not to be copied. */
typedef struct {
  TgSubject subject;
  TgBlurParams params;
  TgRunOptions options;
} TgRunner;

/* `cancellable` may be NULL. */
void tg_runner_init(TgRunner *runner, const TgCandidate *candidate, const TgConditions *conditions,
                    GCancellable *cancellable);
bool tg_runner_blur(const TgRunner *runner, const TgImage *source, const TgImage *target,
                    TgError *error);

#define TG_MAX_RESULTS 3

/* An area of a drawable in memory, and room for results of its size. */
typedef struct {
  const Babl *working_format, *compared_format;
  TgImage source, results[TG_MAX_RESULTS];
} TgImageSet;

size_t tg_image_set_bytes(const Babl *stored, const GeglRectangle *area,
                          const TgConditions *conditions, int results);

/* Reads the area, with room for this many results. Clear the set even after a failure. */
bool tg_image_set_read(TgImageSet *images, GeglBuffer *buffer, const GeglRectangle *area,
                       const TgConditions *conditions, int results, TgError *error);
void tg_image_set_clear(TgImageSet *images);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TgImageSet, tg_image_set_clear)

/* Converts a result from the working format to that in which results are compared. */
void tg_image_set_encode(const TgImageSet *images, const TgImage *result);

TgImage tg_image_part(const TgImage *image, const GeglRectangle *part);

/* The middle of `area`, of at most this size. */
GeglRectangle tg_middle_of(const GeglRectangle *area, int width, int height);
