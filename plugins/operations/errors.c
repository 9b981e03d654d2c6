#include "errors.h"

#include "memory-limit.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MEBIBYTE ((size_t)1 << 20)

static const char *translate(const char *english)
{
  return _(english);
}

void tg_translate_core_errors(void)
{
  tg_set_translator(translate);
}

/* A size is shown to a tenth of its unit, and the limit is set in whole mebibytes. Rounding to the
 * nearest could name a need that does not suffice. */
static char *need_to_text(size_t bytes)
{
  double unit = MEBIBYTE;
  while ((double)bytes > 1023 * unit)
    unit *= 1024;
  double step = unit > MEBIBYTE ? unit / 10 : unit;
  return g_format_size_full((guint64)(ceil((double)bytes / step) * step), G_FORMAT_SIZE_IEC_UNITS);
}

char *tg_describe_error(const TgError *error)
{
  if (error->status != TG_ERROR_MEMORY)
    return g_strdup_printf(_("The filter failed: %s."), error->message);

  g_autofree char *needed = need_to_text(MIN(error->bytes_needed, (size_t)G_MAXSSIZE));
  g_autofree char *limit = g_format_size_full(tg_memory_limit(), G_FORMAT_SIZE_IEC_UNITS);
  if (tg_memory_limit() > 0 && error->bytes_needed > tg_memory_limit())
    return g_strdup_printf(_("Not enough memory: the filter needs %s, and its limit is %s."),
                           needed, limit);
  return g_strdup_printf(_("Not enough memory: the filter needs %s."), needed);
}

gboolean tg_propagate_failure(const TgError *cause, GError **error)
{
  g_autofree char *message = tg_describe_error(cause);
  g_set_error_literal(
      error, G_IO_ERROR,
      cause->status == TG_ERROR_CANCELLED ? G_IO_ERROR_CANCELLED : G_IO_ERROR_FAILED, message);
  return FALSE;
}

bool tg_is_not_cancelled(void *cancellable, double fraction)
{
  (void)fraction;
  return !g_cancellable_is_cancelled(cancellable);
}
