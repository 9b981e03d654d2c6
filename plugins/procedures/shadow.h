/* For a GIMP that lacks our GEGL module: filters in this process, through the shadow buffer. */
#pragma once

#include "task.h"

/* Progress goes from `from` to `to`. After an error the drawable is as it was. */
bool tg_merge_through_shadow(const TgTask *task, double from, double to, TgError *error);

/* Puts a part of `pixels` at (x, y) of the drawable, as far as the selection and locks allow. */
void tg_write_through_shadow(GeglBuffer *pixels, const GeglRectangle *from, GimpDrawable *drawable,
                             int x, int y);
