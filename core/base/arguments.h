/* Checks the arguments of public functions. */
#pragma once

#include "error.h"

/* NaN is out of every range. */
bool tg_check_range(const char *name, double value, double low, double high, TgError *error);

/* Copies a caller's struct over `defaults`. Both begin with their `struct_size`, so the struct of
 * an older release, which is shorter, leaves the newer members at their defaults. */
bool tg_adopt(void *defaults, const void *given, const char *name, TgError *error);
