/* What the filters of pictures share: their checks, the frame of a run, and linear smoothing. */
#pragma once

#include "missing/holes.h"

/* Checks a caller's picture, and copies it to `picture` in this release's form. */
bool tg_picture_adopt(const TgPicture *given, TgPicture *picture, TgError *error);

/* The part of the picture that has to be written. */
TgRect tg_picture_wanted(const TgPicture *picture);

/* The most bytes that a TgPictureFunc takes, whatever the pixels are, but with missing ones only if
 * the options expect them. It calls no function of the picture's. */
typedef size_t TgPictureMemory(const void *data, const TgPicture *picture,
                               const TgRunOptions *options);

/* Runs a filter in a context of its own, with the caller's options. If memory runs out, the error
 * states what `memory` gives, which is enough for another call. */
bool tg_run_filter(TgPictureFunc *run, TgPictureMemory *memory, const void *data,
                   const TgPicture *picture, const TgRunOptions *options, TgError *error);

/* Fails if the limit has no room for all that. A slow filter begins with this, so that it is not
 * refused after most of its work. */
bool tg_check_memory(TgPictureMemory *memory, const void *data, const TgPicture *picture,
                     TgContext *context);

/* These do what tg_blur_picture() does. Their data is a TgConvolution with a design whose weights
 * add up to 1, a boundary and a `whole`. */
TgPictureFunc tg_smooth;
TgPictureMemory tg_smoothing_memory;

/* For the public functions that state a need of memory: makes a picture of the caller's layout, and
 * adopts the options. With 2 or 4 channels the picture keeps its opacity, which takes the most.
 * Returns false if an argument is bad or the picture is empty. */
bool tg_adopt_for_counting(const TgLayout *layout, const TgRunOptions *given, TgPicture *picture,
                           TgRunOptions *options);
