/* Checks the arguments of public functions. */
#pragma once

#include "error.h"

/* NaN is out of every range. */
bool tg_check_range(const char *name, double value, double low, double high, TgError *error);

/* Overlays a caller's struct, which may be of an older, shorter release, on `defaults`. */
bool tg_adopt(void *defaults, const void *given, const char *name, TgError *error);
