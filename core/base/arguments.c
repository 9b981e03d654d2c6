#include "arguments.h"

#include <string.h>

bool tg_check_range(const char *name, double value, double low, double high, TgError *error)
{
  return (value >= low && value <= high) ||
         tg_fail(error, TG_ERROR_ARGUMENT, "%s must be from %g to %g, not %g", name, low, high,
                 value);
}

bool tg_adopt(void *defaults, const void *given, const char *name, TgError *error)
{
  if (!given)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s is NULL", name);
  size_t known = *(const size_t *)defaults;
  size_t size = *(const size_t *)given;
  if (size <= sizeof(size_t) || size > known)
    return tg_fail(error, TG_ERROR_ARGUMENT,
                   "the %s has struct_size %zu: it is uninitialized, or of a later release", name,
                   size);
  memcpy(defaults, given, size);
  *(size_t *)defaults = known;
  return true;
}
