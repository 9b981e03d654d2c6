/* Looks at a part of a buffer as a filter would see it, and writes nothing. */
#pragma once

#include "filter.h"

/* The picture's `write` must not be called. */
typedef bool TgMeasureFunc(void *data, const TgPicture *picture, const TgRunOptions *options,
                           TgError *error);

typedef struct {
  GeglBuffer *buffer;
  GeglRectangle area; /* not empty */
  TgSpace space;
  /* Optional: returning false cancels. */
  bool (*progress)(void *user, double fraction);
  void *user;
} TgMeasuredArea;

bool tg_measure(const TgMeasuredArea *sample, TgMeasureFunc *measure, void *data, TgError *error);
