/* The coarse levels of a whole picture's pyramid (pyramid.h), from which wide holes are filled. */
#pragma once

#include "pyramid.h"

struct TgOverview {
  TgLevel level; /* all of level TG_TOWER_TOP, complete */
  size_t bytes;
};

/* Reads the whole picture, once. `held` bytes of the memory limit are already taken. */
TgOverview *tg_overview_new(const TgPicture *picture, const TgWholePicture *whole,
                            const TgRunOptions *options, size_t held, TgError *error);

/* Tells the caller, through `prepare`, that the part of `area` inside the whole picture will be
 * read. */
bool tg_whole_prepare(const TgWholePicture *whole, TgRect area, TgError *error);
