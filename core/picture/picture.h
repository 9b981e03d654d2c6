#pragma once

#include "engines/kernel.h"
#include "truegauss.h"

/* Checks a caller's picture, and copies it to `picture` in this release's form. */
bool tg_picture_adopt(const TgPicture *given, TgPicture *picture, TgError *error);

/* The part of the picture that has to be written. */
TgRect tg_picture_wanted(const TgPicture *picture);

/* Does what tg_blur_picture() does, with any design whose weights add up to 1. Of `params` it reads
 * only `boundary` and `whole`. */
bool tg_smooth_picture(const TgDesign *design, const TgBlurParams *params, const TgPicture *picture,
                       const TgRunOptions *options, TgError *error);
