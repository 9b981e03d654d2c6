#include "error.h"

#include "sizes.h"

#include <stdarg.h>
#include <stdio.h>

bool tg_fail(TgError *error, TgStatus status, const char *format, ...)
{
  if (error) {
    va_list arguments;
    va_start(arguments, format);
    *error = (TgError){.status = status};
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
  }
  return false;
}

bool tg_fail_memory(TgError *error, size_t bytes_needed)
{
  tg_fail(error, TG_ERROR_MEMORY, "out of memory: %zu bytes are needed", bytes_needed);
  if (error)
    error->bytes_needed = bytes_needed;
  return false;
}

bool tg_fail_holding(TgError *error, size_t held)
{
  if (error && error->status == TG_ERROR_MEMORY)
    tg_fail_memory(error, tg_size_add(error->bytes_needed, held));
  return false;
}
