/* Running out of memory. For a test that has `failing`, the linker routes the core's
 * one allocating call through failing.c. */
#pragma once

#include "pictures.h"

typedef bool PictureFilter(const Picture *picture, const void *params, TgError *error);

/* Runs the filter once for each allocation that it makes, with that one failing. */
void fail_each_allocation(PictureFilter *filter, const Picture *picture, const void *params,
                          const char *description);
