/* The coarse levels of a whole picture's pyramid (pyramid.h), from which wide holes are filled. */
#pragma once

#include "base/context.h"
#include "pyramid.h"

struct TgOverview {
  TgLevel level; /* all of level TG_OVERVIEW_LEVEL, complete */
};

/* Reads the whole picture, once. The overview is charged to the context, but outlives it. */
TgOverview *tg_overview_new(const TgPicture *picture, const TgWholePicture *whole, TgPhase phase);

size_t tg_overview_bytes(const TgWholePicture *whole);

/* Tells the caller, through `prepare`, that the part of `area` inside the whole picture will be
 * read. */
bool tg_whole_prepare(const TgWholePicture *whole, TgRect area);
