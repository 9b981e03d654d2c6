/* tg_blur_picture() on the harness' images. */
#pragma once

#include "harness.h"

typedef struct {
  Image source, target;
  Image weights; /* optional */
  TgAlpha alpha;
  TgSampleType type;
} Picture;

/* Valid as long as the picture. */
TgPicture streamed(const Picture *picture);

bool blur_picture(const Picture *picture, const TgBlurParams *params, const TgRunOptions *options,
                  TgError *error);
