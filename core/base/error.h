/* Fills in a caller's TgError, which may be NULL. All return false, so that a function that fails
 * can return their result. */
#pragma once

#include "truegauss.h"

#include <stdio.h>

/* mingw-w64 has a printf of its own, which unlike Microsoft's knows %zu. */
#ifdef __MINGW_PRINTF_FORMAT
#define TG_PRINTF __MINGW_PRINTF_FORMAT
#else
#define TG_PRINTF printf
#endif

/* The catalogs collect `format`, so it has to be a literal. */
bool tg_fail(TgError *error, TgStatus status, const char *format, ...)
    __attribute__((format(TG_PRINTF, 3, 4)));
bool tg_fail_memory(TgError *error, size_t bytes_needed);
