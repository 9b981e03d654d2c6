/* Fills a picture's missing pixels with a smooth continuation of the present ones. The result does
 * not depend on which window of the whole the picture is. */
#pragma once

#include "base/context.h"
#include "subimage.h"

/* Makes `filled` a copy of the picture's area `holes` in which no pixel is missing. One whose
 * opacity is present keeps that. The copy is in the context's memory. */
bool tg_fill(const TgPicture *picture, TgRect holes, TgSubimage *filled, TgPhase phase);

/* The most bytes that this takes besides the copy. */
size_t tg_fill_memory(const TgPicture *picture, int threads);
