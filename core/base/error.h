/* Fills in a caller's TgError, which may be NULL. All return false, so that a function that fails
 * can return their result. */
#pragma once

#include "truegauss.h"

bool tg_fail(TgError *error, TgStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool tg_fail_memory(TgError *error, size_t bytes_needed);

/* Passes on the failure of a step. If it lacked memory, the `held` bytes that its caller had
 * already taken are added to what it needed. */
bool tg_fail_holding(TgError *error, size_t held);
