#include "error.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>

static TgTranslator *_Atomic chosen_translator;

void tg_set_translator(TgTranslator *translator)
{
  chosen_translator = translator;
}

__attribute__((format_arg(1))) static const char *translated(const char *format)
{
  TgTranslator *translator = chosen_translator;
  return translator ? translator(format) : format;
}

bool tg_fail(TgError *error, TgStatus status, const char *format, ...)
{
  if (error) {
    va_list arguments;
    va_start(arguments, format);
    *error = (TgError){.status = status};
    (void)vsnprintf(error->message, sizeof error->message, translated(format), arguments);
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
