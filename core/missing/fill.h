/* Fills a picture's missing pixels with a smooth continuation of the present ones. The result does
 * not depend on which window of the whole the picture is. */
#pragma once

#include "excerpt.h"

/* Makes `filled` a copy of the picture's area `holes` in which no pixel is missing. One whose
 * opacity is present keeps that. `held` bytes of the memory limit are already taken. The caller
 * frees the copy's pixels, after a failure too. */
bool tg_fill(const TgPicture *picture, TgRect holes, const TgRunOptions *options, size_t held,
             TgExcerpt *filled, TgError *error);
